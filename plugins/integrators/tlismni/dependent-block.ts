import type { SparsePattern } from "../../../core/index.ts";

/**
 * The LU factors of the joints' Jacobian on the dependent coordinates, with the pivots in a given order.
 * Its structure is worked out once, so that factorising and solving allocate nothing.
 */
export class DependentBlock {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly pivots: Float64Array;
  private readonly pattern: SparsePattern;
  /** For each unknown, the step whose pivot lies in its column, or -1. */
  private readonly stepOf: Int32Array;
  /** By step, the entries of both factors in rising order of step, and the place of the pivot among them. */
  private readonly start: Int32Array;
  private readonly middle: Int32Array;
  private readonly steps: Int32Array;
  private readonly values: Float64Array;
  private readonly work: Float64Array;

  constructor(pattern: SparsePattern, rows: Int32Array, columns: Int32Array) {
    const count = rows.length;
    this.pattern = pattern;
    this.rows = rows;
    this.columns = columns;
    this.stepOf = new Int32Array(pattern.size).fill(-1);
    columns.forEach((column, step) => (this.stepOf[column] = step));
    [this.start, this.middle] = [new Int32Array(count + 1), new Int32Array(count)];
    this.steps = this.findStructure();
    this.values = new Float64Array(this.steps.length);
    [this.pivots, this.work] = [new Float64Array(count), new Float64Array(count)];
  }

  /** Returns false if a pivot is zero or not finite. */
  factor(matrix: Float64Array): boolean {
    const { rows, pivots, stepOf, start, middle, steps, values, work } = this;
    const { rowStart, columns } = this.pattern;
    for (let step = 0; step < rows.length; step++) {
      for (let k = start[step]; k < start[step + 1]; k++) work[steps[k]] = 0;
      for (let k = rowStart[rows[step]]; k < rowStart[rows[step] + 1]; k++) {
        if (stepOf[columns[k]] >= 0) work[stepOf[columns[k]]] = matrix[k];
      }
      for (let k = start[step]; k < middle[step]; k++) {
        const earlier = steps[k];
        const factor = (values[k] = work[earlier] / pivots[earlier]);
        for (let j = middle[earlier] + 1; j < start[earlier + 1]; j++) work[steps[j]] -= factor * values[j];
      }
      for (let k = middle[step]; k < start[step + 1]; k++) values[k] = work[steps[k]];
      pivots[step] = work[step];
      if (!(Math.abs(work[step]) > 0 && Math.abs(work[step]) < Infinity)) return false;
    }
    return true;
  }

  /** Adds to `target` the change that cancels the misfits of the first `count` rows, with only their coordinates. */
  cancel(misfits: Float64Array, count: number, target: Float64Array): void {
    const { rows, columns, pivots, start, middle, steps, values, work } = this;
    work.fill(0, count);
    for (let step = 0; step < count; step++) {
      let sum = misfits[rows[step]];
      for (let k = start[step]; k < middle[step]; k++) sum -= values[k] * work[steps[k]];
      work[step] = sum;
    }
    for (let step = count - 1; step >= 0; step--) {
      let sum = work[step];
      for (let k = middle[step] + 1; k < start[step + 1]; k++) sum -= values[k] * work[steps[k]];
      work[step] = sum / pivots[step];
      target[columns[step]] -= work[step];
    }
  }

  private findStructure(): Int32Array {
    const { rows, stepOf, start, middle } = this;
    const { rowStart, columns } = this.pattern;
    const steps: number[] = [];
    rows.forEach((row, step) => {
      const reached = new Set([step]);
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        if (stepOf[columns[k]] >= 0) reached.add(stepOf[columns[k]]);
      for (const earlier of reached) {
        if (earlier < step) for (let k = middle[earlier] + 1; k < start[earlier + 1]; k++) reached.add(steps[k]);
      }
      for (const other of Int32Array.from(reached).toSorted()) {
        if (other === step) middle[step] = steps.length;
        steps.push(other);
      }
      start[step + 1] = steps.length;
    });
    return Int32Array.from(steps);
  }
}
