import * as three from "three";
import type { Glyph } from "./data.ts";

/** As shares of the model's size. */
const MARK = 0.009;
const ARROW = 0.16;
const COILS = 8;
const Y = new three.Vector3(0, 1, 0);

const COLOURS = { hinge: 0xf2a71b, clamp: 0x4a5568, force: 0xd6336c, moment: 0x8e44ad, link: 0x0c8f68 };

/** Each is drawn along y. A link is of unit length, and the others are for a model of unit size. */
function shapesOf(kind: Glyph["kind"]): three.BufferGeometry[] {
  if (kind === "hinge") return [new three.SphereGeometry(MARK, 14, 10)];
  if (kind === "clamp") return [new three.BoxGeometry(1.8 * MARK, 1.8 * MARK, 1.8 * MARK)];
  const head = (at: number): three.BufferGeometry => new three.ConeGeometry(1.3 * MARK, 4 * MARK).translate(0, at, 0);
  const shaft = new three.CylinderGeometry(MARK / 3, MARK / 3, ARROW).translate(0, ARROW / 2, 0);
  return kind === "force" ? [shaft, head(ARROW)] : [shaft, head(ARROW), head(ARROW - 3 * MARK)];
}

function objectOf({ kind }: Glyph): three.Object3D {
  const color = COLOURS[kind];
  if (kind === "link") {
    const sways = [0, 0, ...Array.from({ length: COILS }, (_, k) => (k % 2 ? 2 : -2) * MARK), 0, 0];
    const points = sways.map((sway, k) => new three.Vector3(sway, k / (sways.length - 1), 0));
    return new three.Line(new three.BufferGeometry().setFromPoints(points), new three.LineBasicMaterial({ color }));
  }
  // A joint often lies inside a body, so it is drawn over all else.
  const material = new three.MeshLambertMaterial({ color, depthTest: false, transparent: true });
  const meshes = shapesOf(kind).map((shape) => Object.assign(new three.Mesh(shape, material), { renderOrder: 2 }));
  return new three.Group().add(...meshes);
}

/** The joints and loads. The length of an arrow goes with its load, against the largest of its kind. */
export class Glyphs extends three.Group {
  private readonly glyphs: readonly Glyph[];
  private readonly peaks = new Map<string, number>();

  constructor(glyphs: readonly Glyph[], analysis: string, allLoads: readonly (readonly number[])[]) {
    super();
    this.glyphs = glyphs;
    glyphs.forEach((glyph, k) => {
      const sizes = allLoads.map((loads) => Math.hypot(...loads.slice(3 * k, 3 * k + 3)));
      this.peaks.set(glyph.kind, Math.max(this.peaks.get(glyph.kind) ?? 0, ...sizes));
      this.add(Object.assign(objectOf(glyph), { visible: glyph.during?.includes(analysis) ?? true }));
    });
  }

  /** The tips of the arrows, as they were last placed. */
  get tips(): three.Vector3[] {
    return this.children
      .filter(({ visible }, k) => visible && ["force", "moment"].includes(this.glyphs[k].kind))
      .map((arrow) => arrow.localToWorld(new three.Vector3(0, ARROW + 2 * MARK, 0)))
      .filter((tip) => Number.isFinite(tip.lengthSq()));
  }

  place(positions: Float32Array, loads: readonly number[], size: number): void {
    this.glyphs.forEach(({ kind, point, to }, k) => {
      const { position, scale, quaternion } = this.children[k];
      const along = new three.Vector3();
      position.fromArray(positions, 3 * point);
      if (to !== undefined)
        scale.set(
          size,
          along
            .fromArray(positions, 3 * to)
            .sub(position)
            .length(),
          size,
        );
      else if (kind === "force" || kind === "moment") {
        if (loads.length > 0) along.fromArray(loads, 3 * k);
        scale.setScalar((size * along.length()) / (this.peaks.get(kind) || 1));
      } else scale.setScalar(size);
      if (along.lengthSq() > 0) quaternion.setFromUnitVectors(Y, along.normalize());
    });
  }
}
