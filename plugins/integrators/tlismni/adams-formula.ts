import type { AnalysisContext, Step, System, TimeSpan } from "../../../core/index.ts";
import { AdamsHistory } from "../adams-history.ts";
import { contractingStep, type Formula, type Spectrum } from "../formula.ts";

/** The weight of the new rate in equal steps. */
const WEIGHT = 5 / 12;
/**
 * The corrector amplifies an undamped mode by (h w)^4 / 24 a step, and over a run that may add up to this. With a
 * tolerance it may be more, since the error control then sees to every mode that is large enough to matter.
 */
const GROWTH_IN_FIXED_STEPS = 0.02;
const GROWTH_WITH_TOLERANCE = 1;

/** The Adams-Moulton formula of third order, started from that of Adams and Bashforth. */
export class AdamsFormula extends AdamsHistory implements Formula {
  readonly order = 3;
  toVelocity = 0.5;
  toPosition = 0.5;
  private readonly state: System["state"];
  /** The growth that is allowed, in 1/s. */
  private readonly growthRate: number;
  private readonly change: Float64Array;

  constructor(context: AnalysisContext, span: TimeSpan) {
    super(context, span);
    this.state = context.system.state;
    this.growthRate = (span.step === undefined ? GROWTH_WITH_TOLERANCE : GROWTH_IN_FIXED_STEPS) / span.duration;
    this.change = context.system.vector();
  }

  override predict(step: Step): void {
    const { state, change } = this;
    super.predict(step);
    const weight = (this.toVelocity = this.thirdOrderWeight);
    this.toPosition = weight * weight;
    this.surprise(change);
    for (let i = 0; i < state.coordinates; i++) state.q[i] += weight * change[i];
    state.turn();
  }

  stableStep(spectrum: Spectrum): number {
    const { frequency, dampingRatio } = spectrum;
    const phase = Math.cbrt(24 * (dampingRatio + this.growthRate / frequency));
    return Math.min(contractingStep(spectrum, WEIGHT, WEIGHT * WEIGHT), phase / frequency);
  }
}
