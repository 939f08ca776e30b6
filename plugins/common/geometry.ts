import { mat, type Scalar, substitute, time, vec, type Vec3, type Vector3 } from "../../core/index.ts";

/** Directions that differ by less than this many radians are the same. */
export const SAME_DIRECTION = 1e-6;

const ROUND_OFF = 1e-13;

/** Zeroes the components that are round-off beside `scale`, so that they fold away in formulas. */
export function snap(vector: Vector3, scale = 1): Vector3 {
  return vec.from(vector.map((component) => (Math.abs(component) <= ROUND_OFF * scale ? 0 : component)));
}

/** The vector between two points, without the round-off of their coordinates. */
export function offsetBetween(from: Vector3, to: Vector3): Vector3 {
  return snap(vec.sub(to, from), Math.max(vec.norm(from), vec.norm(to)));
}

export const distanceBetween = (a: Vector3, b: Vector3): number => vec.norm(offsetBetween(a, b));
export const isZero = (vector: Vec3): boolean => vector.every((component) => component === 0);
export const areParallel = (a: Vector3, b: Vector3): boolean => vec.norm(vec.cross(a, b)) < SAME_DIRECTION;

export function turned(axis: Vector3, angle: number, vector: Vector3): Vector3 {
  return snap(mat.apply(mat.rotation(axis, angle), vector), vec.norm(vector));
}

const PROBE_TIMES = [0, ...Array.from({ length: 24 }, (_, i) => 1e-6 * Math.E ** i)];

/** Whether `part` of a vector that may depend on time is round-off beside the whole, at times from 1 µs to hours. */
export function isNegligible(part: Vec3, whole: Vec3): boolean {
  const sizes: Scalar[] = [vec.norm(part), vec.norm(whole)];
  return PROBE_TIMES.every((t) => {
    const [small, large] = substitute(sizes, new Map([[time, t]]));
    return small === 0 || (typeof small === "number" && typeof large === "number" && small <= SAME_DIRECTION * large);
  });
}

/** A number for a message, with enough digits to be typed back. */
export const formatNumber = (value: number): string => String(Number(value.toPrecision(8)));

export function formatPoint(point: Vector3, dimension: number): string {
  return `[${point.slice(0, dimension).map(formatNumber).join(", ")}]`;
}
