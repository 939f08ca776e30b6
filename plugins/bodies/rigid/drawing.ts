import { mat, type Matrix3, type Pen, type Shape, type Site, vec, type Vector3 } from "../../../core/index.ts";
import { ringsOf } from "../../common/cylinder.ts";

/** Points about the centroid, and faces that go counter-clockwise as seen from outside. */
interface Skin {
  readonly points: readonly Vector3[];
  readonly faces: readonly (readonly number[])[];
}

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);

/** Rings of equal count, stacked along the axis that they go round, and closed at both ends. */
function stacked(rings: readonly (readonly Vector3[])[]): Skin {
  const sides = rings[0].length;
  const at = (ring: number, k: number): number => ring * sides + (k % sides);
  const walls = range(rings.length - 1).flatMap((ring) =>
    range(sides).map((k) => [at(ring, k), at(ring, k + 1), at(ring + 1, k + 1), at(ring + 1, k)]),
  );
  const ends = [range(sides).toReversed(), range(sides).map((k) => at(rings.length - 1, k))];
  return { points: rings.flat(), faces: [...walls, ...ends] };
}

function circle(axis: Vector3, along: number, radius: number, sides: number): Vector3[] {
  const [first] = vec.normalsOf(axis);
  const second = vec.cross(axis, first);
  return range(sides).map((k) => {
    const angle = (2 * Math.PI * k) / sides;
    const outwards = vec.add(vec.scale(Math.cos(angle), first), vec.scale(Math.sin(angle), second));
    return vec.add(vec.scale(along, axis), vec.scale(radius, outwards));
  });
}

function welded(triangles: Float64Array): Skin {
  const numbers = new Map<string, number>();
  const points: Vector3[] = [];
  const numberOf = (corner: number): number => {
    const point = vec.from([...triangles.subarray(3 * corner, 3 * corner + 3)]);
    if (!numbers.has(point.join())) numbers.set(point.join(), points.push(point) - 1);
    return numbers.get(point.join())!;
  };
  return { points, faces: range(triangles.length / 9).map((t) => range(3).map((k) => numberOf(3 * t + k))) };
}

function skinOf(geometry: Shape["geometry"], detail: number): Skin {
  if (geometry.type === "mesh") return welded(geometry.triangles);
  if (geometry.type === "box") {
    const [x, y, z] = vec.scale(0.5, geometry.size);
    return stacked(
      [-z, z].map((level) => [
        [-x, -y, level],
        [x, -y, level],
        [x, y, level],
        [-x, y, level],
      ]),
    );
  }
  const { radius } = geometry;
  const quarter = Math.max(2, Math.round(12 * Math.sqrt(detail)));
  if (geometry.type === "cylinder") {
    const rings = ringsOf(geometry, quarter);
    return stacked(rings.map((ring) => circle(geometry.axis, ring.along, ring.radius, 4 * quarter)));
  }
  const bands = 2 * Math.ceil(quarter / 2) + 1;
  const latitudes = range(bands).map((k) => Math.PI * ((k + 0.5) / bands - 0.5));
  return stacked(latitudes.map((up) => circle(vec.Z, radius * Math.sin(up), radius * Math.cos(up), 2 * bands - 2)));
}

export function drawRigid(pen: Pen, center: Site, { geometry }: Shape, orientation: Matrix3): void {
  const skin = skinOf(geometry, pen.detail);
  const offsets = skin.points.map((point) => mat.apply(orientation, point));
  const points = offsets.map((offset) => pen.point(vec.add(center.reference, offset)));
  for (const face of skin.faces) {
    const shape = face.length === 3 ? "triangle" : face.length === 4 ? "quad" : "polygon";
    pen.cell(
      shape,
      face.map((k) => points[k]),
    );
  }
  pen.describeAll(points, offsets, (data) => {
    const swing = vec.sub(mat.apply(center.rotation!, vec.from(data)), vec.from(data));
    return { displacement: vec.add(vec.sub(center.position, center.reference), swing) };
  });
}
