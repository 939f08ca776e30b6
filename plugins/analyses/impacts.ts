import type { System } from "../../core/index.ts";

type Batch = System["assembler"]["active"][number];

/**
 * Tells whether a step was too long for an impact in it. Such a step ends with the whole force of the impact, which
 * then acts on in the next and throws the body back faster than it came. A term reports as `impactRate` the steps a
 * second that it needs while it is being struck, and otherwise zero.
 */
export class Impacts {
  private readonly batches: readonly Batch[];
  private readonly reports: readonly number[];

  constructor({ assembler }: System) {
    this.batches = assembler.active.filter(({ plan }) => plan.template.reportNames.includes("impactRate"));
    this.reports = this.batches.map(({ kernels }) => [...kernels.reports.keys()].indexOf("impactRate"));
  }

  areResolved(step: { readonly size: number }): boolean {
    for (let b = 0; b < this.batches.length; b++) {
      const batch = this.batches[b];
      const rates = batch.evaluateReports();
      for (let term = 0; term < batch.plan.items.length; term++) {
        if (rates[batch.reportIndex(term, this.reports[b])] * step.size > 1) return false;
      }
    }
    return true;
  }
}
