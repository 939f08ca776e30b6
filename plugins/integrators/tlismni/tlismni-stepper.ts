import type { Accuracy, AnalysisContext, Step, Stepper, TimeSpan } from "../../../core/index.ts";
import type { Formula } from "../formula.ts";
import { Inertia } from "../inertia.ts";
import { NewmarkFormula } from "../newmark-formula.ts";
import { NewtonLoop } from "../newton-loop.ts";
import { StabilityLimit } from "../stability-limit.ts";
import { AdamsFormula } from "./adams-formula.ts";
import { FixedPointLoop } from "./fixed-point-loop.ts";
import { InnerLoop } from "./inner-loop.ts";
import { SingularPassage } from "./singular-passage.ts";
import { StiffnessDetector } from "./stiffness-detector.ts";

export interface TlismniSettings {
  /** That of the HHT formula, which is zero for the trapezoidal rule. Left out for the Adams formula. */
  readonly alpha: number | undefined;
  /** If left out, the fixed-point loop runs until it would limit the step, and Newton's from then on. */
  readonly outer: "fixed_point" | "newton" | undefined;
  readonly detectsStiffness: boolean;
}

/** Entries of the memory: times, which are negative until it has happened. */
const Slot = { NewtonSince: 0, StiffSince: 1 } as const;
const REMEDY = "integrator = hht, or tlismni { formula = hht; outer = newton }";

/**
 * The two-loop implicit sparse matrix numerical integration of Grossi and Shabana (2019). An outer loop integrates the
 * independent coordinates, and an inner one finds the others from the joints. The history is kept for all coordinates,
 * so a new partition needs no restart.
 */
export class TlismniStepper implements Stepper {
  readonly order: number;
  private readonly context: AnalysisContext;
  private readonly accuracy: Accuracy;
  private readonly outer: TlismniSettings["outer"];
  private readonly formula: Formula;
  private readonly inertia: Inertia;
  private readonly inner: InnerLoop;
  private readonly limit: StabilityLimit;
  private readonly fixedPoint: FixedPointLoop;
  private readonly newton: NewtonLoop | undefined;
  private readonly detector: StiffnessDetector | undefined;
  private readonly passage: SingularPassage | undefined;
  private readonly times: Float64Array;
  private readonly error: Float64Array;

  constructor(context: AnalysisContext, accuracy: Accuracy, span: TimeSpan, settings: TlismniSettings) {
    const { system } = context;
    const { alpha, outer, detectsStiffness } = settings;
    const formula = alpha === undefined ? new AdamsFormula(context, span) : new NewmarkFormula(context, alpha);
    const inertia = new Inertia(context);
    const inner = new InnerLoop(context, inertia.isConstant);
    const limit = new StabilityLimit(context, span, inertia, formula);
    [this.context, this.accuracy, this.outer] = [context, accuracy, outer];
    [this.formula, this.inertia, this.inner, this.limit] = [formula, inertia, inner, limit];
    this.order = formula.order;
    this.fixedPoint = new FixedPointLoop(system, accuracy, span, { formula, inner, inertia, limit });
    this.newton = outer === "fixed_point" ? undefined : new NewtonLoop(system, accuracy, formula, inner);
    this.detector = detectsStiffness ? new StiffnessDetector(context) : undefined;
    this.passage =
      accuracy.isAdaptive && inner.formsInertia ? new SingularPassage(context, inner.partition) : undefined;
    this.times = context.memory(Object.keys(Slot).length).fill(-1);
    this.error = system.vector();
  }

  get largestStep(): number {
    const stableStep = this.outer === "fixed_point" ? this.limit.step : Infinity;
    return Math.min(this.formula.largestStep, stableStep, this.passage?.largestStep ?? Infinity);
  }

  restart(): void {
    const { inner } = this;
    const { state } = this.context.system;
    this.formula.restart();
    this.detector?.restart();
    this.newton?.forget();
    if (inner.repartition() && inner.settle(3)) state.commit();
    else state.rollBack();
    if (!this.usesNewton) this.reviewLimit();
    this.report();
  }

  forget(): void {
    this.inertia.forget();
    this.inner.forget();
    this.newton?.forget();
  }

  attempt(step: Step): boolean {
    const { error } = this;
    if (!this.solve(step)) {
      this.context.system.state.rollBack();
      if (this.inner.hasFailed) this.inner.repartition();
      return false;
    }
    if (!this.accuracy.isAdaptive) return true;
    this.formula.estimateError(step, error);
    this.inner.spread(error, step);
    if (this.usesNewton) this.newton!.filter(error);
    this.detector?.mask(error);
    this.accuracy.judge(error, step);
    return true;
  }

  accept(step: Step): void {
    const { detector, times } = this;
    this.formula.accept(step);
    this.passage?.lookAhead(step);
    this.inner.review();
    this.passage?.remember();
    detector?.observe();
    if (detector?.isRaised && times[Slot.StiffSince] < 0) times[Slot.StiffSince] = this.context.system.clock.time;
    if (!this.usesNewton && this.limit.isDue()) this.reviewLimit();
    this.report();
  }

  private get usesNewton(): boolean {
    return this.outer === "newton" || this.times[Slot.NewtonSince] >= 0;
  }

  private solve(step: Step): boolean {
    const { newton, limit } = this;
    const { state, clock } = this.context.system;
    if (!this.usesNewton) {
      if ((!newton || step.size <= limit.step) && this.fixedPoint.solve(step)) return true;
      limit.noteFailure();
      if (!newton) return false;
      state.rollBack();
      this.times[Slot.NewtonSince] = Math.max(0, clock.time - step.size);
    }
    return newton!.solve(step);
  }

  private reviewLimit(): void {
    this.limit.measure();
    if (!this.newton) this.limit.report(REMEDY);
  }

  /** The findings are copies of the memory, so that a resumed run has them too. */
  private report(): void {
    const { times } = this;
    const { findings } = this.context;
    findings.repartitions = this.inner.partition.changes;
    if (times[Slot.StiffSince] >= 0) findings.stiffnessDetectedAt ??= times[Slot.StiffSince];
    if (times[Slot.NewtonSince] >= 0) findings.switchedToNewtonAt ??= times[Slot.NewtonSince];
  }
}
