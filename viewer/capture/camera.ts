import {
  type Body,
  type Drawing,
  type Frame,
  type Model,
  type ModeShape,
  type PlaceReference,
  type Simulation,
  vec,
} from "../../core/index.ts";
import { formatNumber } from "../format.ts";
import type { PackedVectors, SceneFrame, SceneMesh, SceneMode } from "../scene/data.ts";
import { BYTES_PER_NUMBER, pack } from "../scene/packing.ts";
import { castOf, redrawn } from "./cast.ts";
import { type Reading, readingsOf, valuesOf } from "./fields.ts";
import { Marks } from "./marks.ts";
import { type Look, surfacesOf } from "./surfaces.ts";

/** What a frame takes in a page beyond its numbers, and what a glyph adds to that. */
const FRAME_BYTES = 800;
const GLYPH_BYTES = 40;

const rounded = (value: number, digits: number): number =>
  Number.isFinite(value) ? Number(value.toPrecision(digits)) : 0;

function looksOf(bodies: readonly Body[], { declarations }: Model): Look[] {
  const containers = declarations.filter(({ kind, type }) => kind === "contact" && type === "container");
  const tanks = new Set(
    containers.flatMap(({ values }) => [values.to].flat()).map((to) => (to as PlaceReference)?.body),
  );
  return bodies.map(({ name, solid, center, whole, beam }) => {
    const finish = solid?.liquid ? "liquid" : tanks.has(name) ? "glass" : center && !whole ? "rigid" : "flexible";
    return { finish, isBeam: beam !== undefined };
  });
}

function labelOf({ frequency, factor }: ModeShape["values"], number: number): string {
  if (frequency !== undefined) return `mode ${number}: ${formatNumber(frequency, 4)} Hz`;
  return factor === undefined ? `mode ${number}` : `mode ${number}: factor ${formatNumber(factor, 4)}`;
}

/** Takes stills of a simulation that was built with `{ drawing: true }`. Its `mesh` alone shows the undeformed model. */
export class Camera {
  readonly mesh: SceneMesh;
  /** What has been left out, for the reader. */
  readonly notes: string[] = [];
  private readonly drawing: Drawing;
  /** The points of the drawing that can be seen. */
  private readonly kept: readonly number[];
  private readonly readings: readonly Reading[];
  private readonly values: Float64Array;

  constructor(simulation: Simulation) {
    const { model } = simulation;
    let marks = new Marks([]);
    let looks: Look[] = [];
    const drawing = (this.drawing = simulation.drawAs((all, profiles) => {
      const { bodies, notes } = castOf(all);
      [marks, looks] = [new Marks(all), looksOf(bodies, model)];
      this.notes.push(...notes);
      const marking = redrawn(all[0], (pen) => {
        marks.drawGlyphs(pen, model);
        marks.drawProbes(pen, profiles);
      });
      return [...bodies, marking];
    }));
    const numbers = new Map<number, number>();
    const keep = (point: number): number => numbers.get(point) ?? numbers.set(point, numbers.size).size - 1;
    const surfaces = surfacesOf(drawing, looks).map(({ finish, triangles, edges, dots }) => ({
      finish,
      triangles: triangles.map(keep),
      edges: edges.map(keep),
      dots: dots.map(keep),
    }));
    const glyphs = marks.glyphs.map(({ point, to, ...glyph }) => ({
      ...glyph,
      point: keep(point),
      to: to === undefined ? undefined : keep(to),
    }));
    this.kept = [...numbers.keys()];
    this.values = new Float64Array(this.kept.length);
    this.readings = readingsOf(drawing, drawing.frame(), this.kept, looks, marks.probes);
    this.mesh = {
      isPlanar: model.space === "planar",
      up: vec.norm(model.gravity) > 0 ? vec.unit(vec.neg(model.gravity)) : vec.Z,
      reference: this.kept.flatMap((point) => [0, 1, 2].map((k) => rounded(drawing.reference[3 * point + k], 8))),
      surfaces,
      glyphs,
      fields: this.readings.map(({ field }) => field),
    };
  }

  /** How many points a frame must work out. */
  get points(): number {
    return this.drawing.reference.length / 3;
  }

  get frameBytes(): number {
    const numbers = this.kept.length * (3 + this.readings.length);
    return FRAME_BYTES + GLYPH_BYTES * this.mesh.glyphs.length + BYTES_PER_NUMBER * numbers;
  }

  get modeBytes(): number {
    return FRAME_BYTES + BYTES_PER_NUMBER * 9 * this.kept.length;
  }

  /** The state now. Loads are drawn as written, times `loadFactor`. */
  frame(at: number, loadFactor: number): SceneFrame {
    const frame = this.drawing.frame();
    const load = valuesOf(frame, "load");
    const loads = this.mesh.glyphs.flatMap(({ point }) =>
      [0, 1, 2].map((k) => rounded(loadFactor * (load?.[3 * this.kept[point] + k] ?? 0), 3)),
    );
    const fields = this.readings.map(({ source, points, value }) => {
      const values = valuesOf(frame, source)!;
      points.forEach((point, k) => (this.values[k] = point < 0 ? NaN : value(values, point)));
      return pack(this.values);
    });
    return { at, displacement: this.packed(valuesOf(frame, "displacement")!), fields, loads };
  }

  mode(shape: ModeShape, number: number): SceneMode {
    const frame: Frame = this.drawing.modeFrame(shape);
    const [real, imaginary] = [valuesOf(frame, "displacement")!, valuesOf(frame, "displacement_imaginary")];
    return {
      label: labelOf(shape.values, number),
      about: this.packed(frame.positions.map((position, k) => position - real[k] - this.drawing.reference[k])),
      real: this.packed(real),
      imaginary: imaginary && this.packed(imaginary),
    };
  }

  private packed(vectors: Float64Array): PackedVectors {
    return [0, 1, 2].map((axis) => {
      this.kept.forEach((point, k) => (this.values[k] = vectors[3 * point + axis]));
      return pack(this.values);
    });
  }
}
