import {
  type Accuracy,
  type AnalysisContext,
  define,
  type Integrator,
  type Step,
  type Stepper,
  type TimeSpan,
} from "../../core/index.ts";
import type { Spectrum } from "./formula.ts";
import { Inertia } from "./inertia.ts";
import { Projection } from "./projection.ts";
import { StabilityLimit } from "./stability-limit.ts";
import { completeState, Gauge } from "./vectors.ts";

/** The share of the quick estimate of the limit that is safe, since that can be a few per cent too high. */
const SAFETY = 0.9;
/** A fixed step beyond that share is judged by a power iteration of this length. */
const CLOSE_ROUNDS = 2000;
/** And judged again when the quick estimate has fallen by this share. */
const DRIFT = 1e-3;
/** Accelerations that have grown by this factor may come from a new stiffness, so the limit is measured at once. */
const SURGE = 10;
const REMEDY = "integrator = hht";

const Slot = { ClearedLimit: 0, Acceleration: 1 } as const;

/**
 * Central differences, written for positions and velocities at the same times. Forces that depend on velocities see
 * predicted ones, so only the masses and joints are solved for. A projection takes the drift out of the joints.
 */
class CentralDifferenceStepper implements Stepper {
  readonly order = 2;
  private readonly context: AnalysisContext;
  private readonly accuracy: Accuracy;
  private readonly fixedStep: number | undefined;
  private readonly inertia: Inertia;
  private readonly projection: Projection;
  private readonly limit: StabilityLimit;
  private readonly gauge: Gauge;
  private readonly memory: Float64Array;
  private readonly error: Float64Array;

  constructor(context: AnalysisContext, accuracy: Accuracy, span: TimeSpan) {
    const { system } = context;
    this.context = context;
    this.accuracy = accuracy;
    this.fixedStep = span.step === undefined ? undefined : Math.min(span.step, span.duration);
    this.inertia = new Inertia(context);
    this.projection = new Projection(system, this.inertia);
    this.limit = new StabilityLimit(context, span, this.inertia, this);
    this.gauge = new Gauge(system);
    this.memory = context.memory(Object.keys(Slot).length);
    this.error = system.vector();
  }

  get largestStep(): number {
    return this.fixedStep ?? SAFETY * this.limit.step;
  }

  stableStep({ frequency, decay }: Spectrum): number {
    return 2 / (decay + Math.hypot(decay, frequency));
  }

  restart(): void {
    this.reviewLimit();
  }

  forget(): void {
    this.inertia.forget();
  }

  attempt(step: Step): boolean {
    const { inertia, gauge, error } = this;
    const { system } = this.context;
    const { q, v, a, coordinates, committed } = system.state;
    const h = step.size;
    for (let i = 0; i < coordinates; i++) {
      q[i] += h * (v[i] + 0.5 * h * a[i]);
      v[i] += h * a[i];
    }
    completeState(system);
    if (!inertia.factor()) return false;
    inertia.accelerate();
    gauge.coordinates(a);
    step.trouble = gauge.at;
    if (Number.isNaN(gauge.size)) return false;
    if (gauge.size > SURGE * this.memory[Slot.Acceleration]) {
      this.reviewLimit();
      if (this.fixedStep === undefined && h > this.limit.step) return false;
    }
    for (let i = 0; i < coordinates; i++) {
      const change = h * (a[i] - committed.a[i]);
      v[i] += change / 2;
      error[i] = change / 6;
    }
    system.constraints.impose(1);
    // Constant joints stay met to round-off, and without the offer of factors that costs no solve.
    if (!this.projection.project(step, !inertia.isConstant)) return false;
    if (!this.accuracy.isAdaptive) return true;
    this.accuracy.judge(error, step);
    if (step.error > step.tolerance) this.limit.noteFailure();
    return true;
  }

  accept(): void {
    if (this.limit.isDue()) this.reviewLimit();
  }

  private reviewLimit(): void {
    const { limit, memory, gauge, fixedStep } = this;
    gauge.coordinates(this.context.system.state.a);
    memory[Slot.Acceleration] = gauge.size;
    limit.measure();
    const estimate = limit.step;
    if (fixedStep === undefined || !(estimate > 0)) return limit.report(REMEDY);
    const cleared = memory[Slot.ClearedLimit];
    if (fixedStep <= SAFETY * estimate || (cleared > 0 && estimate >= (1 - DRIFT) * cleared)) return;
    limit.measure(CLOSE_ROUNDS);
    if (fixedStep > limit.step) this.refuse(fixedStep);
    memory[Slot.ClearedLimit] = estimate;
  }

  private refuse(step: number): never {
    const { context, limit } = this;
    const time = Number(context.system.clock.time.toPrecision(6));
    return context.fail(
      `the step of ${step} s is unstable at t = ${time} s: central_difference needs less than ${limit.step.toExponential(4)} s`,
      `leave out \`step\`, so that it finds its own, or write ${REMEDY}`,
      limit.culprit,
    );
  }
}

export const centralDifference = define("integrator", {
  name: "central_difference",
  summary: "Explicit, of second order and without damping. It finds its own stable step, and refuses an unstable one.",
  keys: {},
  create: (): Integrator => ({
    start: (context, accuracy, span) => new CentralDifferenceStepper(context, accuracy, span),
  }),
});
