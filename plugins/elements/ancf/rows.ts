import { max, min, type Scalar, vec, type Vec3 } from "../../../core/index.ts";

const ROW_LENGTH = 4;

/** The row of cells about one from which a distributed load can be told, if the mesh has so many. */
export function rowAbout<Cell>(index: number, cells: readonly Cell[]): Cell[] {
  if (cells.length < ROW_LENGTH) return [];
  const first = Math.min(Math.max(index - 1, 0), cells.length - ROW_LENGTH);
  return cells.slice(first, first + ROW_LENGTH);
}

/** Of each component the value nearest zero, or zero if their signs differ, so that a point load is not spread. */
export function commonPart(values: readonly Vec3[]): Vec3 {
  if (values.length === 0) return vec.ZERO;
  const least = (a: Scalar, b: Scalar): Scalar => max(min(a, b), min(max(a, b), 0));
  return vec.from([0, 1, 2].map((k) => values.map((value) => value[k]).reduce(least)));
}
