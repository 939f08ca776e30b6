import {
  type AnalysisContext,
  type AnalysisRun,
  blameJoints,
  findAccelerations,
  fitVelocities,
  type Integrator,
  type Step,
  type Stepper,
  type TimeSpan,
} from "../../core/index.ts";
import { Impacts } from "./impacts.ts";
import { MotionAccuracy } from "./motion-accuracy.ts";
import { multipleOf } from "./sample-times.ts";

export interface MarchSettings extends TimeSpan {
  readonly tolerance: number;
  readonly record: number | undefined;
  readonly integrator: Integrator;
}

/** Entries of the run's memory. */
const Slot = { HasStarted: 0, StartTime: 1, WantedSize: 2, NextSample: 3, CalmSteps: 4, Stalls: 5 } as const;

/** Steps, as shares of the duration: the first, the largest, and the smallest before giving up. */
const FIRST_STEP = 1e-4;
const LARGEST_STEP = 0.01;
const SMALLEST_STEP = 1e-13;
/** Newton's method may fail this many times at steps below this share of the duration, with no longer one between. */
const MAX_STALLS = 100;
const STALLING_STEP = 1e-9;
/** Two times closer than this share of a step are the same. */
const SAME_TIME = 1e-6;
/** A pause within this share of the time of a sample is that sample, since a sum of periods gathers round-off. */
const SAME_PAUSE = 1e-10;
const SAFETY = 0.85;
/** A new step size costs a factorisation, so the step grows only by more than this. */
const WORTHWHILE_GROWTH = 1.25;
/** Successes in a row before a step grows. Growth stirs the modes too fast for it, and they must die down between. */
const CALM_STEPS = 3;

/** Steps through time, landing on each sample and on each kink of a function of time. */
export class TimeMarcher implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly settings: MarchSettings;
  private readonly accuracy: MotionAccuracy;
  private readonly impacts: Impacts;
  private readonly stepper: Stepper;
  private readonly memory: Float64Array;
  private readonly step: Step;
  /** The time that the steps are heading for: the next sample or fixed step, or the end. */
  private target = 0;
  /** Where they stop next: at the target, or at a pause before it. */
  private stop = 0;
  private endsAtKink = false;
  /** Whether the state is as a step left it, so that the stepper can polish it. */
  private isAfterStep = false;

  constructor(context: AnalysisContext, settings: MarchSettings) {
    this.context = context;
    this.settings = settings;
    this.accuracy = new MotionAccuracy(context, settings.step === undefined, settings.duration);
    this.impacts = new Impacts(context.system);
    this.stepper = settings.integrator.start(context, this.accuracy, settings);
    this.memory = context.memory(Object.keys(Slot).length);
    this.step = { size: 0.5, tolerance: settings.tolerance, error: 0.5, trouble: -1 };
  }

  forget(): void {
    this.stepper.forget?.();
  }

  jump(): void {
    fitVelocities(this.context.system);
    this.restart();
  }

  inspect(read: () => void): void {
    const isPolished = this.polish();
    read();
    if (isPolished) this.context.system.state.rollBack();
  }

  advance(): boolean {
    const { context, memory, settings } = this;
    const { clock } = context.system;
    if (memory[Slot.HasStarted] === 0) return this.begin();
    this.accuracy.observe();
    this.aim();
    while (!this.tryStep()) context.stats.rejectedSteps++;
    this.isAfterStep = this.step.size > 0;
    if (this.isAfterStep) context.stats.steps++;
    // A kink that round-off puts just before the stop must leave no sliver of a step.
    const slack = 4 * Number.EPSILON * this.stop + (this.endsAtKink ? SAME_TIME * this.step.size : 0);
    const hasArrived = this.stop - clock.time <= slack && this.stop >= this.target * (1 - SAME_PAUSE);
    const elapsed = this.target - memory[Slot.StartTime];
    const isLast = hasArrived && elapsed >= settings.duration * (1 - 1e-12);
    context.position.abscissa = hasArrived ? this.target : clock.time;
    context.position.fraction = (clock.time - memory[Slot.StartTime]) / settings.duration;
    if (hasArrived) memory[Slot.NextSample]++;
    const recordsEveryStep = (settings.record ?? settings.step) === undefined;
    if (hasArrived || (recordsEveryStep && this.step.size > 0)) this.record();
    if (this.endsAtKink) this.crossKink(isLast);
    return !isLast;
  }

  private record(): void {
    const isPolished = this.polish();
    this.context.record();
    if (isPolished) this.context.system.state.rollBack();
  }

  private polish(): boolean {
    const { recordsRates, system } = this.context;
    const isWorthwhile = recordsRates && system.constraints.rows.length > 0 && this.isAfterStep;
    if (isWorthwhile) this.stepper.polish?.();
    return isWorthwhile;
  }

  private begin(): boolean {
    const { context, memory, settings } = this;
    const { time } = context.system.clock;
    memory[Slot.HasStarted] = 1;
    memory[Slot.StartTime] = context.position.abscissa = time;
    memory[Slot.WantedSize] = settings.step ?? FIRST_STEP * settings.duration;
    const interval = settings.record;
    memory[Slot.NextSample] = interval === undefined ? 1 : Math.floor(time / interval + SAME_TIME) + 1;
    context.startMoving();
    this.restart();
    context.record();
    return true;
  }

  private restart(): void {
    const { context } = this;
    this.isAfterStep = false;
    const trouble = findAccelerations(context.system);
    if (trouble >= 0) {
      const message = `the forces are not finite at t = ${context.system.clock.time} s`;
      context.fail(
        message,
        "look for an expression that divides by zero there, or a spring whose ends coincide",
        trouble,
      );
    }
    this.stepper.restart();
  }

  /** A kink in a prescribed motion is a jump of its velocity, and a jump of a load one of the accelerations. */
  private crossKink(isLast: boolean): void {
    const { system } = this.context;
    system.clock.time = system.clock.afterKink;
    system.clock.update();
    system.clock.commit();
    if (!isLast) this.jump();
  }

  private aim(): void {
    const { memory } = this;
    const { duration, record, step } = this.settings;
    const end = memory[Slot.StartTime] + duration;
    const interval = record ?? step ?? duration;
    const origin = record === undefined ? memory[Slot.StartTime] : 0;
    const next = origin + multipleOf(interval, memory[Slot.NextSample]);
    this.target = next > end - SAME_TIME * Math.min(interval, duration) ? end : next;
    const { pauseAt } = this.context;
    this.stop = pauseAt <= this.target * (1 + SAME_PAUSE) ? pauseAt : this.target;
  }

  private tryStep(): boolean {
    const { step, stepper } = this;
    const { system } = this.context;
    this.placeStep();
    step.error = 0;
    const hasConverged =
      step.size === 0 || (stepper.attempt(step) && this.meetsAllJoints() && this.impacts.areResolved(step));
    if (hasConverged && step.error > 0 && stepper.largestStep === undefined) this.accuracy.forgiveRipple(step);
    const isAccepted = hasConverged && step.error <= step.tolerance;
    if (isAccepted) {
      if (step.size > 0) stepper.accept(step);
      system.commit();
    } else system.rollBack();
    if (step.size > 0) this.chooseNextSize(hasConverged, isAccepted);
    return isAccepted;
  }

  private meetsAllJoints(): boolean {
    const { redundancy } = this.context.system;
    if (redundancy.confirm()) return true;
    this.step.trouble = redundancy.worstRow;
    return false;
  }

  /** Sets the clock to the end of the next step. What is left until the stop is divided evenly. */
  private placeStep(): void {
    const { step } = this;
    const { clock } = this.context.system;
    const start = clock.time;
    let wanted = this.memory[Slot.WantedSize];
    if (this.stepper.largestStep !== undefined) wanted = Math.min(wanted, this.stepper.largestStep);
    const left = this.stop - start;
    const steps = Math.max(1, Math.ceil(left / wanted - SAME_TIME));
    clock.time = steps === 1 ? this.stop : start + left / steps;
    clock.update();
    this.endsAtKink = clock.hasPassedKink;
    if (this.endsAtKink) clock.findKink();
    step.size = clock.time - start;
    // A kink that lies on the last commit, but for round-off, is crossed without a step.
    if (this.endsAtKink && step.size <= SAME_TIME * Math.min(wanted, left)) step.size = 0;
  }

  private chooseNextSize(hasConverged: boolean, isAccepted: boolean): void {
    const { memory, step, settings } = this;
    const wanted = memory[Slot.WantedSize];
    memory[Slot.CalmSteps] = isAccepted ? memory[Slot.CalmSteps] + 1 : 0;
    const mayGrow = memory[Slot.CalmSteps] >= CALM_STEPS;
    if (!hasConverged) memory[Slot.WantedSize] = step.size / 4;
    else if (settings.step !== undefined)
      memory[Slot.WantedSize] = mayGrow ? Math.min(2 * wanted, settings.step) : wanted;
    else {
      const ideal = SAFETY * step.size * (step.tolerance / step.error) ** (1 / this.stepper.order);
      if (!isAccepted) memory[Slot.WantedSize] = Math.max(ideal, step.size / 5);
      else if (ideal < 0.95 * step.size) memory[Slot.WantedSize] = ideal;
      else if (mayGrow && ideal > WORTHWHILE_GROWTH * wanted) {
        memory[Slot.WantedSize] = Math.min(ideal, 2 * wanted, LARGEST_STEP * settings.duration);
      }
    }
    if (memory[Slot.WantedSize] > wanted) memory[Slot.CalmSteps] = 0;
    if (step.size > STALLING_STEP * settings.duration) memory[Slot.Stalls] = 0;
    else if (!hasConverged && ++memory[Slot.Stalls] > MAX_STALLS) this.giveUp(false);
    if (!isAccepted && !(memory[Slot.WantedSize] > SMALLEST_STEP * (memory[Slot.StartTime] + settings.duration))) {
      this.giveUp(hasConverged);
    }
  }

  private giveUp(hasConverged: boolean): never {
    const { context, step } = this;
    const { clock } = context.system;
    const time = Number(clock.time.toPrecision(6));
    clock.time += 10 * FIRST_STEP * this.settings.duration;
    clock.update();
    const blame = blameJoints(context.system);
    if (blame) context.fail(`${blame.reason} beyond t = ${time} s`, blame.hint);
    const reason = hasConverged
      ? "no step is small enough for the tolerance"
      : "the equations have no solution however small the step";
    return context.fail(
      `${reason} at t = ${time} s`,
      "look at the results just before: a drive may have reached a lock or a jump, a load may grow without bound, or a part may lack mass",
      step.trouble,
    );
  }
}
