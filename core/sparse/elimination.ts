/** Rows are scaled to about 1, so an entry this small has decayed to nothing. */
const NEGLIGIBLE = 1e-100;

/** A pivot in a dense column would chain all the rows together, so there an entry counts for this share of its size. */
const DENSE_DISCOUNT = 1e-3;

/** Sparse rows, appended one by one. */
export class RowList {
  readonly start: number[] = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  push(index: number, value: number): void {
    this.indices.push(index);
    this.values.push(value);
  }

  endRow(): void {
    this.start.push(this.indices.length);
  }

  dot(row: number, vector: Float64Array): number {
    const { indices, values } = this;
    let sum = 0;
    for (let k = this.start[row], end = this.start[row + 1]; k < end; k++) sum += values[k] * vector[indices[k]];
    return sum;
  }
}

/** The steps that are still to be visited, as bits, so that a long gap between two of them costs little. */
export class PendingSteps {
  private readonly words: number[] = [];
  private low = Infinity;
  private high = -1;

  add(step: number): void {
    const word = step >> 5;
    while (this.words.length <= word) this.words.push(0);
    this.words[word] |= 1 << (step & 31);
    this.low = Math.min(this.low, word);
    this.high = Math.max(this.high, word);
  }

  /** Removes the earliest or the latest step, and returns it; -1 if there is none. */
  take(end: "earliest" | "latest"): number {
    const { words } = this;
    while (this.low <= this.high) {
      const word = end === "earliest" ? this.low : this.high;
      if (words[word] !== 0) {
        const bit = 31 - Math.clz32(end === "earliest" ? words[word] & -words[word] : words[word]);
        words[word] ^= 1 << bit;
        return 32 * word + bit;
      }
      if (end === "earliest") this.low++;
      else this.high--;
    }
    this.low = Infinity;
    this.high = -1;
    return -1;
  }
}

/**
 * Sparse Gaussian elimination, one row a step, with threshold pivoting among the columns.
 * Of the columns that are large enough the lowest is taken, so number them in the order of elimination.
 */
export class RowElimination {
  /** Per step, the multiples of earlier steps that were subtracted, and what remained beside the pivot. */
  readonly lower: RowList = new RowList();
  readonly upper: RowList = new RowList();
  readonly pivots: number[] = [];
  /** -1 for a step whose row depends on earlier ones. */
  readonly pivotColumns: number[] = [];
  private readonly stepOfColumn: Int32Array;
  private readonly row: Float64Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];
  private readonly threshold: number;
  private readonly denseFrom: number;
  private readonly pending = new PendingSteps();

  /** A pivot may be `threshold` times the largest entry of its row. The dense columns come last. */
  constructor(columnCount: number, threshold = 0.25, denseFrom = columnCount) {
    this.denseFrom = denseFrom;
    this.threshold = threshold;
    this.stepOfColumn = new Int32Array(columnCount).fill(-1);
    this.row = new Float64Array(columnCount);
    this.isTouched = new Uint8Array(columnCount);
  }

  /** Adds to an entry of the next row. */
  add(column: number, value: number): void {
    if (Math.abs(value) < NEGLIGIBLE) return;
    this.row[column] += value;
    if (this.isTouched[column]) return;
    this.isTouched[column] = 1;
    this.touched.push(column);
    if (this.stepOfColumn[column] >= 0) this.pending.add(this.stepOfColumn[column]);
  }

  /** Eliminates the row. Returns false, and takes no pivot, if the largest entry that remains is negligible. */
  finishRow(isNegligible: (largest: number) => boolean = (largest) => largest === 0): boolean {
    const { row, touched, upper } = this;
    this.reduce();
    let largest = 0;
    for (const column of touched) largest = Math.max(largest, Math.abs(row[column]));
    const chosen = isNegligible(largest) ? -1 : this.choosePivot();
    if (chosen >= 0) this.stepOfColumn[chosen] = this.pivots.length;
    this.pivots.push(chosen < 0 ? 0 : row[chosen]);
    this.pivotColumns.push(chosen);
    for (const column of touched) {
      if (chosen >= 0 && column !== chosen && row[column] !== 0) upper.push(column, row[column]);
      row[column] = 0;
      this.isTouched[column] = 0;
    }
    upper.endRow();
    touched.length = 0;
    return chosen >= 0;
  }

  private choosePivot(): number {
    const { row, touched, denseFrom } = this;
    const size = (column: number): number => Math.abs(row[column]) * (column < denseFrom ? 1 : DENSE_DISCOUNT);
    let largest = 0;
    for (const column of touched) largest = Math.max(largest, size(column));
    let chosen = -1;
    for (const column of touched) {
      if (size(column) >= this.threshold * largest && (chosen < 0 || column < chosen)) chosen = column;
    }
    return chosen;
  }

  private reduce(): void {
    const { row, pivots, pivotColumns, lower, pending } = this;
    const { start, indices, values } = this.upper;
    for (let step = pending.take("earliest"); step >= 0; step = pending.take("earliest")) {
      const column = pivotColumns[step];
      if (row[column] === 0) continue;
      const factor = row[column] / pivots[step];
      row[column] = 0;
      lower.push(step, factor);
      for (let k = start[step]; k < start[step + 1]; k++) this.add(indices[k], -factor * values[k]);
    }
    lower.endRow();
  }
}
