import type { Accuracy, AnalysisContext, Step, Stepper, System, TimeSpan } from "../../core/index.ts";
import { AdamsHistory } from "./adams-history.ts";
import type { Spectrum } from "./formula.ts";
import { Inertia } from "./inertia.ts";
import { Projection } from "./projection.ts";
import { StabilityLimit } from "./stability-limit.ts";
import { Gauge } from "./vectors.ts";

/** The step times the largest root. The pair is stable up to about 1.2, and the estimate of the root can be low. */
const STABLE_PHASE = 0.9;
/** A fixed step fails if its predicted velocities are off by this share of the speed, as at an impact. */
const GROSS_ERROR = 0.01;
const REMEDY = "integrator = hht";

/**
 * The Adams-Bashforth predictor of third order and one pass of the Adams-Moulton corrector of fourth, on the equations
 * with the joints' conditions on the accelerations. A projection then takes the drift out of the joints.
 */
export class AdamsStepper implements Stepper {
  /** That of the error estimate, which is the distance to the corrector of third order. */
  readonly order = 3;
  private readonly system: System;
  private readonly accuracy: Accuracy;
  private readonly history: AdamsHistory;
  private readonly inertia: Inertia;
  private readonly projection: Projection;
  private readonly limit: StabilityLimit;
  private readonly gauge: Gauge;
  private readonly predicted: Float64Array;
  private readonly error: Float64Array;

  constructor(context: AnalysisContext, accuracy: Accuracy, span: TimeSpan) {
    const { system } = context;
    this.system = system;
    this.accuracy = accuracy;
    this.history = new AdamsHistory(context, span);
    this.inertia = new Inertia(context);
    this.projection = new Projection(system, this.inertia);
    this.limit = new StabilityLimit(context, span, this.inertia, this);
    this.gauge = new Gauge(system);
    [this.predicted, this.error] = [system.vector(), system.vector()];
  }

  get largestStep(): number {
    return Math.min(this.history.largestStep, this.limit.step);
  }

  stableStep({ frequency, decay }: Spectrum): number {
    return STABLE_PHASE / (decay / 2 + Math.hypot(decay / 2, frequency));
  }

  restart(): void {
    this.history.restart();
    this.reviewLimit();
  }

  forget(): void {
    this.inertia.forget();
  }

  attempt(step: Step): boolean {
    const { history, inertia, error } = this;
    history.predict(step);
    this.predicted.set(this.system.state.a);
    if (!inertia.factor()) return false;
    inertia.accelerate();
    this.correct();
    // The corrected state is so near the predicted one that the same factors serve.
    if (!this.projection.project(step, true)) return false;
    inertia.accelerate();
    if (!this.isSound(step)) {
      this.limit.noteFailure();
      return false;
    }
    if (!this.accuracy.isAdaptive) return true;
    history.estimateError(step, error);
    this.accuracy.judge(error, step);
    if (step.error > step.tolerance) this.limit.noteFailure();
    return true;
  }

  accept(step: Step): void {
    this.history.accept(step);
    if (this.limit.isDue()) this.reviewLimit();
  }

  private reviewLimit(): void {
    this.limit.measure();
    this.limit.report(REMEDY);
  }

  private correct(): void {
    const { predicted, error: surprise } = this;
    const { state } = this.system;
    const { q, v, a, coordinates } = state;
    const weight = this.history.fourthOrderWeight;
    this.history.surprise(surprise);
    for (let i = 0; i < coordinates; i++) {
      q[i] += weight * surprise[i];
      v[i] += weight * (a[i] - predicted[i]);
    }
    state.turn();
  }

  /** With fixed steps, nothing else would notice a stiffness that has set in since the limit was measured. */
  private isSound(step: Step): boolean {
    const { predicted, error, gauge, accuracy } = this;
    const { v, a } = this.system.state;
    gauge.coordinates(v);
    const speed = Math.max(accuracy.speed, gauge.size);
    for (let i = 0; i < error.length; i++) error[i] = a[i] - predicted[i];
    gauge.coordinates(error);
    step.trouble = gauge.at;
    return this.history.fourthOrderWeight * gauge.size < (accuracy.isAdaptive ? Infinity : GROSS_ERROR * speed);
  }
}
