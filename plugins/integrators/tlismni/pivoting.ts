/** A sparse row, by column. Entries that happen to be zero are kept, since they may not stay so. */
export type SparseRow = Map<number, number>;

/** A pivot is at least this share of the largest entry of its row. */
const THRESHOLD = 0.5;
/** Entries this close count as equal, so that round-off does not decide between them. */
const TIE = 1 - 1e-9;
/** Rows are taken in rounds of falling size. One that stays below the last depends on the others. */
const ROW_SIZES = [0.1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];

/**
 * Gaussian elimination that chooses both rows and columns: among the large entries, those that make the least fill
 * (Markowitz, 1957). A tree is peeled from its leaves without any. Entries must be scaled to about 1.
 */
export class Pivoting {
  /** The pivots in order, as row and column. */
  readonly pivots: (readonly [row: number, column: number])[] = [];
  private readonly rows: Map<number, SparseRow>;
  private readonly rowsOf = new Map<number, Set<number>>();

  /** It consumes `rows`. */
  constructor(rows: Map<number, SparseRow>) {
    this.rows = rows;
    for (const [row, entries] of rows) for (const column of entries.keys()) this.link(row, column);
  }

  /** Finds pivots for as many of these rows as are independent. */
  eliminate(candidates: readonly number[]): void {
    const waiting = new Set(candidates);
    for (const size of ROW_SIZES) {
      for (let fill = 0; this.sweep(waiting, size, fill);) fill = 2 * fill + 1;
    }
  }

  /** Takes each pivot that makes at most this much fill. Returns whether another sweep may find more. */
  private sweep(waiting: Set<number>, size: number, fill: number): boolean {
    const queue = [...waiting];
    let hasCandidates = false;
    for (const row of queue) {
      const column = waiting.has(row) ? this.bestColumn(row, size) : -1;
      if (column < 0) continue;
      hasCandidates = true;
      const entries = this.rows.get(row)!;
      if ((entries.size - 1) * (this.rowsOf.get(column)!.size - 1) > fill) continue;
      waiting.delete(row);
      this.pivot(row, column);
      for (const other of entries.keys())
        if (this.rowsOf.get(other)!.size === 1) queue.push(...this.rowsOf.get(other)!);
    }
    return hasCandidates;
  }

  /** The large entry with the fewest others in its column; of equals the largest, and then the last. */
  private bestColumn(row: number, size: number): number {
    const entries = this.rows.get(row)!;
    let largest = 0;
    for (const value of entries.values()) largest = Math.max(largest, Math.abs(value));
    if (!(largest >= size)) return -1;
    let [best, bestCount, bestSize] = [-1, Infinity, 0];
    for (const [column, value] of entries) {
      const count = this.rowsOf.get(column)!.size;
      if (Math.abs(value) < THRESHOLD * largest || count > bestCount) continue;
      if (count < bestCount || Math.abs(value) >= TIE * bestSize)
        [best, bestCount, bestSize] = [column, count, Math.abs(value)];
    }
    return best;
  }

  private pivot(row: number, column: number): void {
    const entries = this.rows.get(row)!;
    const pivot = entries.get(column)!;
    this.pivots.push([row, column]);
    for (const other of entries.keys()) this.rowsOf.get(other)!.delete(row);
    entries.delete(column);
    for (const target of this.rowsOf.get(column)!) {
      const changed = this.rows.get(target)!;
      const factor = changed.get(column)! / pivot;
      changed.delete(column);
      for (const [other, value] of entries) {
        changed.set(other, (changed.get(other) ?? 0) - factor * value);
        this.link(target, other);
      }
    }
  }

  private link(row: number, column: number): void {
    this.rowsOf.set(column, (this.rowsOf.get(column) ?? new Set<number>()).add(row));
  }
}
