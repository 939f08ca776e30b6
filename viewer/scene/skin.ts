import * as three from "three";

/** Triangles that meet at up to 45 degrees are shaded as one curved surface. */
const SMOOTH = 0.7;

/** Triangles with smooth shading. A point on a crease has a vertex for each side, so that the crease stays sharp. */
export class Skin extends three.BufferGeometry {
  /** For each vertex, its point. */
  private readonly sources: number[] = [];

  constructor(triangles: readonly number[], reference: readonly number[]) {
    super();
    const sidesOf = new Map<number, { vertex: number; normal: three.Vector3 }[]>();
    const vertices: number[] = [];
    for (let k = 0; k < triangles.length; k += 3) {
      const corners = triangles.slice(k, k + 3);
      const [a, b, c] = corners.map((point) => new three.Vector3().fromArray(reference, 3 * point));
      const normal = b.sub(a).cross(c.sub(a)).normalize();
      for (const point of corners) {
        const sides = sidesOf.get(point) ?? [];
        const met = sides.find((side) => side.normal.dot(normal) > SMOOTH);
        const vertex = met?.vertex ?? this.sources.push(point) - 1;
        if (!met) sidesOf.set(point, [...sides, { vertex, normal }]);
        vertices.push(vertex);
      }
    }
    this.setIndex(vertices);
    this.setAttribute("position", new three.BufferAttribute(new Float32Array(3 * this.sources.length), 3));
    this.setAttribute("uv", new three.BufferAttribute(new Float32Array(2 * this.sources.length), 2));
  }

  /** Takes the places and colours of the points. */
  follow(points: three.BufferAttribute, colours: three.BufferAttribute): void {
    const { position, uv } = this.attributes;
    this.sources.forEach((point, k) => {
      position.setXYZ(k, points.getX(point), points.getY(point), points.getZ(point));
      uv.setXY(k, colours.getX(point), colours.getY(point));
    });
    position.needsUpdate = uv.needsUpdate = true;
    this.computeVertexNormals();
  }
}
