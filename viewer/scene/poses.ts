import type { Clip, Field, SceneMesh } from "./data.ts";
import { unpack, unpackVectors } from "./packing.ts";

/** A mode is shown at this many phases of its cycle. */
const PHASES = 40;
/** A static deflection below this share of the model's size is magnified, to at most `VISIBLE`. */
const INVISIBLE = 0.005;
const VISIBLE = 0.1;
/** The share of all values, in so many poses, that must lie within the colours. */
const USUAL = 0.99;
const SAMPLED_POSES = 12;
/** Rare negative values may take up this share of the colours. */
const LONE_TROUGH = 0.2;

const DISPLACEMENT: Field = { name: "displacement", unit: "m" };
/** The size of a mode has no meaning. */
const MODE_SHAPE: Field = { name: "relative displacement", unit: "" };

const lengthsOf = (vectors: Float64Array): Float64Array =>
  Float64Array.from({ length: vectors.length / 3 }, (_, k) =>
    Math.hypot(vectors[3 * k], vectors[3 * k + 1], vectors[3 * k + 2]),
  );
const largest = (values: Float64Array): number => values.reduce((most, value) => (value > most ? value : most), 0);

export interface ColourRange {
  readonly low: number;
  readonly high: number;
  readonly trough: number;
  readonly peak: number;
}

/** Something to play: the frames of a clip, or the cycle of one mode. */
export interface Poses {
  readonly count: number;
  readonly fields: readonly Field[];
  /** The displacement of each point, magnified. */
  moved(index: number, scale: number): Float64Array;
  values(index: number, field: number): Float64Array;
  /** Over all poses. */
  range(field: number): readonly [number, number];
  loads(index: number): readonly number[];
}

export function framePoses(mesh: SceneMesh, { frames }: Clip): Poses {
  const points = mesh.reference.length / 3;
  const moved = (index: number, scale: number): Float64Array =>
    unpackVectors(frames[index]?.displacement ?? [], points).map((value) => scale * value);
  const values = (index: number, field: number): Float64Array =>
    field < mesh.fields.length ? unpack(frames[index].fields[field], points) : lengthsOf(moved(index, 1));
  const range = (field: number): [number, number] => {
    if (field === mesh.fields.length) return [0, Math.max(0, ...frames.map((_, k) => largest(values(k, field))))];
    const { states } = mesh.fields[field];
    const ends = frames.flatMap(({ fields }) => [fields[field].low ?? [], fields[field].high ?? []].flat());
    if (states) return [0, states.length - 1];
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  };
  const fields = frames.length > 0 ? [...mesh.fields, DISPLACEMENT] : [];
  const loads = (index: number): readonly number[] => frames[index]?.loads ?? [];
  return { count: Math.max(1, frames.length), fields, moved, values, range, loads };
}

export function modePoses(mesh: SceneMesh, { modes }: Clip, mode: number): Poses {
  const packed = [modes[mode].about, modes[mode].real, modes[mode].imaginary ?? []];
  const [about, real, imaginary] = packed.map((vectors) => unpackVectors(vectors, mesh.reference.length / 3));
  const sizes = lengthsOf(real.map((value, k) => Math.hypot(value, imaginary[k])));
  const peak = largest(sizes) || 1;
  return {
    count: PHASES,
    fields: [MODE_SHAPE],
    moved: (index, scale) => {
      const phase = (2 * Math.PI * index) / PHASES;
      return about.map((value, k) => value + scale * (Math.cos(phase) * real[k] - Math.sin(phase) * imaginary[k]));
    },
    values: () => sizes.map((size) => size / peak),
    range: () => [0, 1],
    loads: () => [],
  };
}

/** The values that the colours span. A lone peak, as under a point load, is left beyond them, or all else would be blue. */
export function colourRange(poses: Poses, field: number): ColourRange {
  const [trough, peak] = poses.range(field);
  if (poses.fields[field].states) return { low: trough, high: peak, trough, peak };
  const stride = Math.ceil(poses.count / SAMPLED_POSES);
  const sampled = Array.from({ length: Math.ceil(poses.count / stride) }, (_, k) =>
    Array.from(poses.values(poses.count - 1 - k * stride, field).filter(Number.isFinite)),
  );
  const sorted = Float64Array.from(sampled.flat()).toSorted();
  const [least, most] = [1 - USUAL, USUAL].map((share) => sorted[Math.floor(share * sorted.length)]);
  const high = most > trough && peak - trough > 2 * (most - trough) ? most : peak;
  const isLone = trough < 0 && least < high && least - trough > LONE_TROUGH * (high - trough);
  return { low: isLone ? least : trough, high, trough, peak };
}

/** A round factor that makes a small deflection visible. Below a billionth of the size it is taken for round-off. */
export function magnification(poses: Poses, size: number): number {
  const share = poses.range(poses.fields.length - 1)[1] / size;
  if (!(share > 1e-9 && share < INVISIBLE)) return 1;
  const decade = 10 ** Math.floor(Math.log10(VISIBLE / share));
  return decade * ([5, 2].find((digit) => digit * decade * share <= VISIBLE) ?? 1);
}
