import { entryIndex } from "../sparse/matrix.ts";
import type { SparsePattern } from "../sparse/types.ts";

/** Rows and columns of matrix entries, in any order and with repeats. */
export interface EntryList {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

export function positionsOf(pattern: SparsePattern, { rows, columns }: EntryList): Int32Array {
  const positions = new Int32Array(rows.length);
  // Entries come in dense blocks, so most lie just after the last one that their row had.
  const next = pattern.rowStart.slice();
  for (let e = 0; e < rows.length; e++) {
    const row = rows[e];
    const isNext = next[row] < pattern.rowStart[row + 1] && pattern.columns[next[row]] === columns[e];
    positions[e] = isNext ? next[row] : entryIndex(pattern, row, columns[e]);
    next[row] = Math.max(positions[e] + 1, pattern.rowStart[row]);
  }
  return positions;
}

/** The pattern of these entries and the diagonal. The entries must be symmetric as a whole. */
export function patternOf(size: number, lists: readonly EntryList[]): SparsePattern {
  // Bucketing by column and then reading the buckets in order leaves each row sorted, with its repeats side by side.
  const bucketStart = new Int32Array(size + 2);
  for (const { columns } of lists) for (let e = 0; e < columns.length; e++) bucketStart[columns[e] + 2]++;
  for (let j = 0; j < size; j++) bucketStart[j + 2] += bucketStart[j + 1] + 1;
  const bucketed = new Int32Array(bucketStart[size + 1]);
  for (let j = 0; j < size; j++) bucketed[bucketStart[j + 1]++] = j;
  for (const { rows, columns } of lists) {
    for (let e = 0; e < rows.length; e++) bucketed[bucketStart[columns[e] + 1]++] = rows[e];
  }
  const rowStart = new Int32Array(size + 2);
  const lastColumn = new Int32Array(size).fill(-1);
  for (let j = 0; j < size; j++) {
    for (let k = bucketStart[j]; k < bucketStart[j + 1]; k++) {
      const row = bucketed[k];
      if (lastColumn[row] === j) bucketed[k] = -1;
      else rowStart[row + 2]++;
      lastColumn[row] = j;
    }
  }
  for (let i = 0; i < size; i++) rowStart[i + 2] += rowStart[i + 1];
  const columns = new Int32Array(rowStart[size + 1]);
  for (let j = 0; j < size; j++) {
    for (let k = bucketStart[j]; k < bucketStart[j + 1]; k++)
      if (bucketed[k] >= 0) columns[rowStart[bucketed[k] + 1]++] = j;
  }
  return { size, rowStart: rowStart.subarray(0, size + 1), columns };
}
