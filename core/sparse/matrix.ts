import type { SparsePattern } from "./types.ts";

/** The largest relative error of one rounding. */
export const ROUND_OFF = Number.EPSILON / 2;

/** y = A x, for distinct vectors. */
export function multiply(pattern: SparsePattern, values: Float64Array, x: Float64Array, y: Float64Array): void {
  const { size, rowStart, columns } = pattern;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    y[row] = sum;
  }
}

/** One entry of A x. Columns where x is zero are not read, since held columns may hold anything. */
export function rowProduct(pattern: SparsePattern, values: Float64Array, row: number, x: Float64Array): number {
  const { rowStart, columns } = pattern;
  let sum = 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (x[columns[k]] !== 0) sum += values[k] * x[columns[k]];
  return sum;
}

/** The pattern with these columns in each row. They may come in any order, and more than once. */
export function patternFromRows(rows: readonly Iterable<number>[]): SparsePattern {
  const sorted = rows.map((row) =>
    Int32Array.from(row)
      .toSorted()
      .filter((column, k, all) => k === 0 || column !== all[k - 1]),
  );
  const rowStart = new Int32Array(rows.length + 1);
  sorted.forEach((row, i) => (rowStart[i + 1] = rowStart[i] + row.length));
  const columns = new Int32Array(rowStart[rows.length]);
  sorted.forEach((row, i) => columns.set(row, rowStart[i]));
  return { size: rows.length, rowStart, columns };
}

/** Where the entry (row, column) is stored; -1 if the pattern lacks it. */
export function entryIndex({ rowStart, columns }: SparsePattern, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

/** For each entry (i, j), where (j, i) is stored. */
export function mirrorEntries({ size, rowStart, columns }: SparsePattern): Int32Array {
  const next = rowStart.slice(0, size);
  const mirror = new Int32Array(rowStart[size]);
  for (let k = 0; k < mirror.length; k++) mirror[k] = next[columns[k]]++;
  return mirror;
}

/** The rows that have this role. */
export function rowsWithRole(roles: Uint8Array, role: number): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < roles.length; row++) if (roles[row] === role) rows.push(row);
  return Int32Array.from(rows);
}

/** The place of each row in an order; -1 for those that it lacks. */
export function positionsIn(order: Int32Array, size: number): Int32Array {
  const position = new Int32Array(size).fill(-1);
  for (let i = 0; i < order.length; i++) position[order[i]] = i;
  return position;
}

/** A repeatable stream of numbers of either sign, between 1/2 and 1 in size (xorshift, Marsaglia 2003). */
export function seededNoise(): () => number {
  let state = 0x2545f491;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 32 + (state < 0 ? -0.5 : 0.5);
  };
}

/** Estimates the rounding error of a sum from the sizes of its terms. */
export class RoundingEstimate {
  private sum = 0;
  private squares = 0;

  add(term: number): void {
    this.sum += Math.abs(term);
    this.squares += term * term;
  }

  /** Errors add up at random, except in uniform meshes, where every element makes the same one. */
  get error(): number {
    return ROUND_OFF * Math.max(0.5 * this.sum, 32 * Math.sqrt(this.squares));
  }
}
