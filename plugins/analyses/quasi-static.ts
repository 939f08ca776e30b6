import { type Analysis, type AnalysisContext, type AnalysisRun, define, field } from "../../core/index.ts";
import { Impacts } from "./impacts.ts";
import { LoadStepper } from "./load-stepper.ts";
import { multipleOf } from "./sample-times.ts";
import { hasClimbed, hasPotential, hasTurnedFar, isUnstable, settle } from "./settling.ts";
import { SlowEquilibrium } from "./slow-equilibrium.ts";
import { YieldEvents } from "./yield-events.ts";

/** Entries of the run's memory. */
const Slot = { IsLoaded: 0, StartTime: 1, WantedSize: 2, NextSample: 3, IsUnstable: 4 } as const;

const LOAD_STEPS = 10;
/** As shares of a step: the time that dampers are given in an instant, the smallest cut, and round-off. */
const INSTANT = 1e-7;
const SMALLEST_SHARE = 1 / 1024;
const SAME_TIME = 1e-6;

/** Puts the loads on in an instant, and then steps through time, landing on each sample, kink and yield event. */
class SlowMarcher implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly duration: number;
  private readonly step: number;
  private readonly equilibrium: SlowEquilibrium;
  private readonly loading: LoadStepper;
  private readonly yields: YieldEvents;
  private readonly impacts: Impacts;
  private readonly memory: Float64Array;
  /** The step under way. */
  private readonly span = { start: 0, size: 0 };
  private readonly solveAt = (time: number): boolean => this.solve(time);

  constructor(context: AnalysisContext, duration: number, step: number) {
    this.context = context;
    this.duration = duration;
    this.step = step;
    this.equilibrium = new SlowEquilibrium(context);
    this.loading = new LoadStepper(context, LOAD_STEPS, false, { equilibrium: this.equilibrium, isSilent: true });
    this.yields = new YieldEvents(context);
    this.impacts = new Impacts(context.system);
    this.memory = context.memory(Object.keys(Slot).length);
  }

  advance(): boolean {
    const { context, memory, duration, step } = this;
    const { clock } = context.system;
    if (memory[Slot.IsLoaded] === 0) return this.load();
    this.equilibrium.setLoadFactor(1);
    const elapsed = multipleOf(step, memory[Slot.NextSample]);
    const isLastSample = elapsed > duration - SAME_TIME * step;
    const target = memory[Slot.StartTime] + (isLastSample ? duration : elapsed);
    while (!this.tryStep(Math.min(target, context.pauseAt))) context.stats.rejectedSteps++;
    const hasArrived = target - clock.time <= SAME_TIME * step;
    context.position.abscissa = hasArrived ? target : clock.time;
    context.position.fraction = (clock.time - memory[Slot.StartTime]) / duration;
    if (hasArrived) {
      memory[Slot.NextSample]++;
      context.record();
    }
    const isLast = hasArrived && isLastSample;
    if (clock.time === clock.beforeKink && clock.afterKink > clock.time) this.crossKink(isLast);
    return !isLast;
  }

  /** The response to a sudden change. */
  jump(): void {
    const { equilibrium, context } = this;
    equilibrium.setLoadFactor(1);
    equilibrium.forgetMotion();
    equilibrium.stepSize = INSTANT * this.step;
    if (!equilibrium.solve() || hasClimbed(equilibrium, context)) this.creep();
    context.system.commit();
    this.findVelocities();
  }

  /** Those just after a sudden change, from one more instant. The dampers' share of each reaction needs them. */
  private findVelocities(): void {
    const { equilibrium, context } = this;
    if (equilibrium.solve()) equilibrium.accept();
    else context.system.state.rollBack();
    equilibrium.forgetMotion();
  }

  private load(): boolean {
    const { context, memory, equilibrium } = this;
    equilibrium.stepSize = (INSTANT * this.step) / LOAD_STEPS;
    const isLoading = this.loading.advance();
    context.position.abscissa = context.system.clock.time;
    context.position.fraction = 0;
    if (isLoading) return true;
    this.findVelocities();
    memory[Slot.IsLoaded] = memory[Slot.NextSample] = 1;
    memory[Slot.StartTime] = context.system.clock.time;
    memory[Slot.WantedSize] = this.step;
    context.record();
    return true;
  }

  private crossKink(isLast: boolean): void {
    const { clock } = this.context.system;
    clock.time = clock.afterKink;
    clock.update();
    clock.commit();
    if (!isLast) this.jump();
  }

  private tryStep(stop: number): boolean {
    const { context, memory, span, step } = this;
    const { system } = context;
    const { clock } = system;
    span.start = clock.time;
    const steps = Math.max(1, Math.ceil((stop - span.start) / memory[Slot.WantedSize] - SAME_TIME));
    clock.time = steps === 1 ? stop : span.start + (stop - span.start) / steps;
    clock.update();
    if (clock.hasPassedKink) clock.findKink();
    const end = clock.time;
    if (end - span.start <= INSTANT * step) {
      system.commit();
      return true;
    }
    const mayCut = end - span.start > SMALLEST_SHARE * step;
    if (this.solve(end) && this.isOnSameBranch(mayCut) && this.yields.land(span.start, end, this.solveAt) > 0) {
      memory[Slot.WantedSize] = Math.min(step, 2 * memory[Slot.WantedSize]);
    } else if (mayCut) {
      system.rollBack();
      memory[Slot.WantedSize] = (end - span.start) / 2;
      return false;
    } else this.creep();
    this.equilibrium.accept();
    context.stats.steps++;
    return true;
  }

  private solve(time: number): boolean {
    const { equilibrium, span, context } = this;
    context.system.clock.time = time;
    context.system.clock.update();
    equilibrium.stepSize = span.size = time - span.start;
    return equilibrium.solve() && !hasTurnedFar(context.system) && this.impacts.areResolved(span);
  }

  private isOnSameBranch(mayCut: boolean): boolean {
    const { context, memory } = this;
    const isLost = isUnstable(this.equilibrium, context);
    if (isLost && memory[Slot.IsUnstable] === 0) {
      if ((mayCut && hasPotential(this.equilibrium, context.system)) || hasClimbed(this.equilibrium, context))
        return false;
      context.warn(
        `the balance is unstable at t = ${this.now} s, so the real part would buckle or tip over`,
        "add a small sideways load or a flaw in the shape to follow it there",
      );
    }
    memory[Slot.IsUnstable] = Number(isLost);
    return true;
  }

  private get now(): number {
    return Number(this.context.system.clock.time.toPrecision(6));
  }

  /** Where no balance is near, the model snaps through to another. */
  private creep(): void {
    const { context, equilibrium } = this;
    const { state } = context.system;
    const { trouble } = equilibrium.newton;
    state.rollBack();
    equilibrium.forgetMotion();
    if (settle(equilibrium, context)) return;
    context.fail(
      `no balance was found at t = ${this.now} s`,
      "the model may collapse, lock or slip away there: check its supports, or watch it in a dynamic analysis",
      trouble,
    );
  }
}

export const quasiStatic = define("analysis", {
  name: "quasi_static",
  summary: "Time without inertia: creep, relaxation, load cycles and dampers. It starts with the instant response.",
  source: "Reddy (2015)",
  regime: "slow",
  keys: {
    duration: field.number("how long it runs", "s").positive(),
    step: field
      .number("the time step, and the interval between samples; by default 1 % of it", "s")
      .positive()
      .optional(),
  },
  create: ({ duration, step = duration / 100 }): Analysis => ({
    abscissa: "time",
    interval: step,
    start: (run) => new SlowMarcher(run, duration, Math.min(step, duration)),
  }),
});
