import type { Batch } from "./batch.ts";

/** Reads the largest value of a report over the terms that act, and allocates nothing to do so. */
export class ReportWatch {
  /** As of the last `read`; minus infinity if no term has the report. A field, as a returned double is allocated. */
  largest = -Infinity;
  private readonly batches: readonly Batch[];
  private readonly numbers: readonly number[];

  /** @internal */
  constructor(active: readonly Batch[], report: string) {
    this.batches = active.filter(
      (batch) => batch.plan.template.reportNames.includes(report) && batch.kernels.reports.has(report),
    );
    this.numbers = this.batches.map(({ kernels }) => [...kernels.reports.keys()].indexOf(report));
  }

  get isReported(): boolean {
    return this.batches.length > 0;
  }

  /** Brings `largest` up to date with the state. */
  read(): this {
    this.largest = -Infinity;
    for (let b = 0; b < this.batches.length; b++) {
      const batch = this.batches[b];
      const values = batch.evaluateReports();
      for (let term = 0; term < batch.plan.items.length; term++) {
        const value = values[batch.reportIndex(term, this.numbers[b])];
        if (value > this.largest) this.largest = value;
      }
    }
    return this;
  }
}
