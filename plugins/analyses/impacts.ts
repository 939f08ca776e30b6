import type { ReportWatch, System } from "../../core/index.ts";

/**
 * Tells whether a step was too long for an impact in it. Such a step ends with the whole force of the impact, which
 * then acts on in the next and throws the body back faster than it came. A term reports as `impactRate` the steps a
 * second that it needs while it is being struck, and otherwise zero.
 */
export class Impacts {
  private readonly rates: ReportWatch;

  constructor(system: System) {
    this.rates = system.watch("impactRate");
  }

  areResolved(step: { readonly size: number }): boolean {
    return !(this.rates.read().largest * step.size > 1);
  }
}
