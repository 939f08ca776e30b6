import * as three from "three";
import { scaleTexture } from "./colours.ts";
import type { Field, Finish, SceneMesh, Surface } from "./data.ts";
import type { ColourRange } from "./poses.ts";
import { Skin } from "./skin.ts";

const FINISHES: Record<Finish, { readonly colour: number; readonly opacity: number; readonly edges: number }> = {
  rigid: { colour: 0xb4bfce, opacity: 1, edges: 0.3 },
  flexible: { colour: 0x4a90d9, opacity: 1, edges: 0.6 },
  liquid: { colour: 0x3aa5e0, opacity: 1, edges: 0.6 },
  glass: { colour: 0x9db8d2, opacity: 0.14, edges: 0.5 },
};

type Painted = three.MeshLambertMaterial | three.LineBasicMaterial | three.PointsMaterial;

/** The bodies, which share one array of points. */
export class Bodies extends three.Group {
  readonly positions: Float32Array;
  private readonly points: three.BufferAttribute;
  /** Where each point lies in the texture of the scale. */
  private readonly uv: three.BufferAttribute;
  private readonly paints: { material: Painted; finish: Finish; shade: number }[] = [];
  private readonly skins: Skin[] = [];
  private texture: three.Texture | null = null;

  constructor({ reference, surfaces }: SceneMesh) {
    super();
    this.positions = new Float32Array(reference.length);
    this.points = new three.BufferAttribute(this.positions, 3);
    this.uv = new three.BufferAttribute(new Float32Array((2 * reference.length) / 3), 2);
    for (const surface of surfaces) this.addSurface(surface, reference);
  }

  /** Undefined gives each body its plain colour. */
  paintBy(field: Field | undefined): void {
    this.texture?.dispose();
    this.texture = field ? scaleTexture(field.states?.length) : null;
    for (const { material, finish, shade } of this.paints) {
      material.map = finish === "glass" ? null : this.texture;
      material.color.set(material.map ? 0xffffff : FINISHES[finish].colour).multiplyScalar(shade);
      material.needsUpdate = true;
    }
  }

  /** Call it after writing `positions`. */
  update(values: Float64Array | undefined, { low, high }: ColourRange): void {
    values?.forEach((value, k) => {
      if (Number.isNaN(value)) this.uv.setXY(k, 0, 0.75);
      else this.uv.setXY(k, (value - low) / (high - low || 1), 0.25);
    });
    this.points.needsUpdate = this.uv.needsUpdate = true;
    for (const skin of this.skins) skin.follow(this.points, this.uv);
  }

  private addSurface({ finish, triangles, edges, dots }: Surface, reference: readonly number[]): void {
    const { opacity, edges: shade } = FINISHES[finish];
    const over = (points: number[]): three.BufferGeometry =>
      new three.BufferGeometry().setAttribute("position", this.points).setAttribute("uv", this.uv).setIndex(points);
    const skin = new three.MeshLambertMaterial({
      side: three.DoubleSide,
      opacity,
      transparent: opacity < 1,
      depthWrite: opacity === 1,
      // Edges win over the faces that they lie on.
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 1,
    });
    const [line, dot] = [new three.LineBasicMaterial(), new three.PointsMaterial({ size: 8, sizeAttenuation: false })];
    this.paints.push({ material: skin, finish, shade: 1 }, { material: line, finish, shade });
    this.paints.push({ material: dot, finish, shade });
    const faces = new Skin(triangles, reference);
    this.skins.push(faces);
    const objects = [
      new three.Mesh(faces, skin),
      new three.LineSegments(over(edges), line),
      new three.Points(over(dots), dot),
    ];
    for (const object of objects) {
      if (object.geometry.index!.count > 0) this.add(Object.assign(object, { frustumCulled: false }));
    }
  }
}
