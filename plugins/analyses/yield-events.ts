import type { AnalysisContext, ReportWatch } from "../../core/index.ts";

/** How closely a step ends at an event, as a share of the stress that was left until it. */
const TOLERANCE = 1e-6;
const MAX_TRIES = 12;
/** Each event costs about three solutions, and on a fine mesh they come too thick to matter singly. */
const MAX_EVENTS = 100;

/**
 * Shortens a step so that it ends where the next bar or cross-section starts to yield (Reddy 2015). A term reports as
 * `towardsYield` its change of strain in the step, over the change at which it would yield.
 */
export class YieldEvents {
  /** Whether the last step that was landed ends at an event. */
  isAtEvent = false;
  private readonly context: AnalysisContext;
  private readonly watch: ReportWatch;
  private readonly count: Float64Array;

  constructor(context: AnalysisContext) {
    this.context = context;
    this.watch = context.system.watch("towardsYield");
    this.count = context.memory(1);
  }

  /**
   * Takes a step that has been solved and not committed, and returns where it ends. `solveAt` solves it again from the
   * committed state; if that fails, so does the step, and the answer is NaN.
   */
  land(from: number, to: number, solveAt: (end: number) => boolean): number {
    this.isAtEvent = false;
    if (this.count[0] >= MAX_EVENTS || this.watch.read().largest < 1 - TOLERANCE) return to;
    let [before, after, end] = [from, to, to];
    for (let tries = 0; tries < MAX_TRIES && Math.abs(this.watch.largest - 1) > TOLERANCE; tries++) {
      if (this.watch.largest > 1) after = end;
      else before = end;
      const estimate = from + (end - from) / this.watch.largest;
      end = estimate > before && estimate < after ? estimate : (before + after) / 2;
      this.context.system.state.rollBack();
      if (!solveAt(end)) return NaN;
      this.watch.read();
    }
    this.isAtEvent = Math.abs(this.watch.largest - 1) <= TOLERANCE;
    this.count[0]++;
    return end;
  }

  /** Notes the load factor of the step just landed, if it ends at an event, and says whether it does. */
  note(loadFactor: number): boolean {
    const { findings } = this.context;
    if (this.isAtEvent) findings.yieldFactors = [...(findings.yieldFactors ?? []), loadFactor];
    return this.isAtEvent;
  }
}
