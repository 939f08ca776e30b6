import type { AnalysisContext, Step } from "../../../core/index.ts";
import type { Partition } from "./partition.ts";

/** A singular position is planned for when it lies between this many steps ahead. */
const NEAREST = 1.5;
const FARTHEST = 3;

const Slot = { Step: 0, StepsLeft: 1 } as const;

/**
 * Sizes the steps so that a singular position falls midway in one. Close to it the accelerations are mostly round-off,
 * and step control would answer that with smaller steps, which end closer still.
 */
export class SingularPassage {
  private readonly partition: Partition;
  private readonly plan: Float64Array;
  /** The pivots at the last commit. */
  private readonly pivots: Float64Array;

  constructor(context: AnalysisContext, partition: Partition) {
    this.partition = partition;
    this.plan = context.memory(Object.keys(Slot).length);
    this.pivots = context.memory(context.system.constraints.rows.length);
  }

  get largestStep(): number {
    return this.plan[Slot.StepsLeft] > 0 ? this.plan[Slot.Step] : Infinity;
  }

  /** Looks for a pivot that is heading for zero. A false alarm only shortens a few steps a little. */
  lookAhead(step: Step): void {
    const { plan } = this;
    const { pivots } = this.partition.block;
    if (--plan[Slot.StepsLeft] > 0) return;
    let stepsAway = Infinity;
    for (let k = 0; k < pivots.length; k++) {
      const steps = pivots[k] / (this.pivots[k] - pivots[k]);
      if (steps > 0 && steps < stepsAway) stepsAway = steps;
    }
    if (stepsAway < NEAREST || stepsAway > FARTHEST) return;
    const stepsBefore = Math.ceil(stepsAway - 0.5);
    plan[Slot.Step] = (step.size * stepsAway) / (stepsBefore + 0.5);
    plan[Slot.StepsLeft] = stepsBefore + 1;
  }

  remember(): void {
    this.pivots.set(this.partition.block.pivots);
  }
}
