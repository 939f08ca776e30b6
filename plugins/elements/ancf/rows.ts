import { abs, max, min, neg, type Scalar, vec, type Vec3 } from "../../../core/index.ts";

const ROW_LENGTH = 4;

/** The row of cells about one from which a distributed load can be told, if the mesh has so many. */
export function rowAbout<Cell>(index: number, cells: readonly Cell[]): Cell[] {
  if (cells.length < ROW_LENGTH) return [];
  const first = Math.min(Math.max(index - 1, 0), cells.length - ROW_LENGTH);
  return cells.slice(first, first + ROW_LENGTH);
}

function leastOfMajority(values: readonly Scalar[]): Scalar {
  const [a, b, c = 0] = values;
  const least = values.map((value) => abs(value)).reduce((x, y) => min(x, y));
  const median = values.length === 1 ? a : max(min(a, b), min(max(a, b), c));
  return max(neg(least), min(median, least));
}

/**
 * Of each component of up to three values, the least size with the sign that most have. So a point load is not spread,
 * and a support between two spans does not hide the load on them.
 */
export function commonPart(values: readonly Vec3[]): Vec3 {
  if (values.length === 0) return vec.ZERO;
  return vec.from([0, 1, 2].map((k) => leastOfMajority(values.map((value) => value[k]))));
}
