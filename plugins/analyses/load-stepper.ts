import { type AnalysisContext, type AnalysisRun, blameJoints } from "../../core/index.ts";
import { Equilibrium } from "./equilibrium.ts";
import { Picard, type PicardSettings } from "./picard.ts";
import { hasClimbed, hasPotential, hasTurnedFar, isUnstable, settle } from "./settling.ts";
import { findSpins } from "./spins.ts";
import { SteadyTurning } from "./steady-turning.ts";
import { YieldEvents } from "./yield-events.ts";

/** Entries of the run's memory. */
const Slot = { HasStarted: 0, Reached: 1, Increment: 2, StepsDone: 3, IsUnstable: 4, IsDriven: 5 } as const;

/** The smallest increment, as a share of a step, or of the load so far if that is less. */
const SMALLEST_SHARE = 1 / 512;
/** The smallest increments where stability is lost: as a share of the load so far, and of the whole. */
const NARROWEST_SHARE = 1e-6;
const SMALLEST_FIRST_STEP = 1e-11;
/** Below this load factor a steady state's creep is so soft that nothing slips. */
const GRIPPING_FACTOR = 0.03;

export interface LoadOptions {
  /** Another kind of balance to look for. */
  readonly equilibrium?: Equilibrium;
  /** Whether it takes no samples. */
  readonly isSilent?: boolean;
  /** Left out, it iterates by Newton's method. */
  readonly picard?: PicardSettings;
}

/** Raises the loads in even steps, each of which is cut where it must be. */
export class LoadStepper implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly steps: number;
  private readonly isSteady: boolean;
  private readonly equilibrium: Equilibrium;
  private readonly isSilent: boolean;
  private readonly yields: YieldEvents;
  private readonly memory: Float64Array;
  /** The change of each coordinate with the load factor in the last step. */
  private readonly trend: Float64Array;
  private knowsSpins = false;

  constructor(context: AnalysisContext, steps: number, isSteady: boolean, options: LoadOptions = {}) {
    this.context = context;
    this.steps = steps;
    this.isSteady = isSteady;
    this.isSilent = options.isSilent ?? false;
    this.equilibrium = options.equilibrium ?? new Equilibrium(context);
    this.yields = new YieldEvents(context);
    if (isSteady) this.equilibrium.turning = new SteadyTurning(context);
    if (options.picard) this.equilibrium.picard = new Picard(context.system, options.picard);
    this.memory = context.memory(Object.keys(Slot).length);
    this.trend = context.memory(context.system.state.coordinates);
  }

  advance(): boolean {
    const { context, memory, steps } = this;
    if (this.isSteady && !this.knowsSpins) this.findSpins();
    if (memory[Slot.HasStarted] === 0) return this.begin();
    const target = (memory[Slot.StepsDone] + 1) / steps;
    const reached = memory[Slot.Reached];
    const aim = reached + memory[Slot.Increment] > target - 1e-9 / steps ? target : reached + memory[Slot.Increment];
    const factor = this.reach(aim) ? this.yields.land(reached, aim, (end) => this.reach(end)) : NaN;
    if (Number.isNaN(factor)) {
      context.stats.rejectedSteps++;
      memory[Slot.Increment] = (aim - reached) / 2;
      return true;
    }
    context.system.commit();
    context.stats.steps++;
    memory[Slot.Reached] = context.position.abscissa = context.position.fraction = factor;
    memory[Slot.Increment] = Math.min(2 * memory[Slot.Increment], 1 / steps);
    if (factor === target) memory[Slot.StepsDone]++;
    const isSample = this.isSteady ? factor === 1 : !this.isSilent && (this.yields.note(factor) || factor === target);
    if (isSample) context.record();
    if (this.isSteady && factor === 1) this.warnOfHeldDrive();
    return factor < 1;
  }

  private warnOfHeldDrive(): void {
    const { context } = this;
    const index = this.equilibrium.findUnmetSpeed();
    if (index < 0) return;
    const { kind, name } = context.system.ownerOf(index);
    context.warn(
      `the drive of the ${kind} "${name}" is held still, because in a steady state only rolls turn, and parts that turn as a whole`,
      "bring it up to speed in a dynamic analysis",
      index,
    );
  }

  private findSpins(): void {
    const { system } = this.context;
    system.setLoadFactor(1);
    this.equilibrium.spins = findSpins(system);
    system.setLoadFactor(this.memory[Slot.Reached]);
    this.knowsSpins = true;
  }

  private begin(): boolean {
    const { context, memory, equilibrium } = this;
    equilibrium.begin();
    if (this.isSteady && equilibrium.findUnmetSpeed() >= 0) equilibrium.turning?.find(equilibrium.spins);
    memory[Slot.HasStarted] = 1;
    memory[Slot.Increment] = 1 / this.steps;
    if (!this.isSteady && !this.isSilent) context.record();
    return true;
  }

  /** Returns false, with the state as it was, if a smaller increment should be tried. */
  private reach(factor: number): boolean {
    const { context, equilibrium, memory } = this;
    const increment = factor - memory[Slot.Reached];
    const mayCut = increment > SMALLEST_SHARE * Math.min(1 / this.steps, memory[Slot.Reached] || 1);
    equilibrium.setLoadFactor(factor);
    if (this.isDriven) memory[Slot.IsDriven] = 1;
    if (memory[Slot.IsDriven] === 1) this.carryOn(factor - memory[Slot.Reached]);
    equilibrium.speedUp(memory[Slot.Reached]);
    const hasConverged = equilibrium.solve();
    // A slight flaw bends the path so sharply at the buckling load that only tiny steps stay on it.
    const mayNarrow = increment > Math.max(SMALLEST_FIRST_STEP, NARROWEST_SHARE * memory[Slot.Reached]);
    if (hasConverged && this.isOnSameBranch(factor, mayCut || mayNarrow)) {
      const { q, committed } = context.system.state;
      this.trend.forEach((_, i) => (this.trend[i] = (q[i] - committed.q[i]) / (factor - memory[Slot.Reached])));
      return true;
    }
    context.system.state.rollBack();
    // A roll on which everything slips makes the tangent singular, and a smaller step lets it keep its grip.
    const hasLostGrip = this.isSteady && (memory[Slot.Reached] > 0 || factor > GRIPPING_FACTOR);
    const mayCutFurther = hasConverged && mayNarrow && context.system.constraints.solver.unstableDirections > 0;
    if (mayCutFurther || (mayCut && (hasConverged || hasLostGrip || !equilibrium.newton.wasSingular))) {
      equilibrium.setLoadFactor(memory[Slot.Reached]);
      return false;
    }
    const { trouble } = equilibrium.newton;
    const lastBalance = context.system.state.all.slice();
    if (settle(equilibrium, context)) return true;
    // Where it crept to says nothing about the joints.
    context.system.state.all.set(lastBalance);
    context.system.state.commit();
    const limit = `beyond ${(100 * memory[Slot.Reached]).toPrecision(4)} % of the load`;
    equilibrium.setLoadFactor(factor + SMALLEST_SHARE);
    const blame = blameJoints(context.system);
    if (blame) context.fail(`${blame.reason} ${limit}`, blame.hint);
    return context.fail(
      `no balance was found ${limit}`,
      this.isSteady
        ? "a belt may slip under its load there: raise its tension or friction, or watch it in a dynamic analysis"
        : "the model may collapse, lock or slip away there: check its supports, or watch it in a dynamic analysis",
      trouble,
    );
  }

  /** Whether the joints alone place every body. */
  private get isDriven(): boolean {
    const { state, constraints, redundancy } = this.context.system;
    return constraints.count - redundancy.rows.length >= state.coordinates;
  }

  /** Continues the last step, which keeps a linkage on its branch through a singular position. */
  private carryOn(increment: number): void {
    const { state, redundancy } = this.context.system;
    this.trend.forEach((rate, i) => (state.q[i] += increment * rate));
    state.q.fill(0, state.coordinates);
    state.turn();
    if (!this.isDriven) redundancy.leaveOut(redundancy.find()?.redundant ?? []);
  }

  private isOnSameBranch(factor: number, mayCut: boolean): boolean {
    const { context, memory } = this;
    const { system } = context;
    if (hasTurnedFar(system)) return false;
    // The first tangent of a step knows nothing yet of the step's stresses.
    if (this.equilibrium.newton.renewals === 1) this.equilibrium.factor();
    const isLost = isUnstable(this.equilibrium, context);
    if (isLost && memory[Slot.IsUnstable] === 0) {
      if ((mayCut && hasPotential(this.equilibrium, context.system)) || hasClimbed(this.equilibrium, context))
        return false;
      context.warn(
        `the balance is unstable beyond ${(100 * factor).toPrecision(3)} % of the load, so the real part would buckle or tip over`,
        "add a small sideways load or a flaw in the shape to follow it there",
      );
    }
    memory[Slot.IsUnstable] = Number(isLost);
    return true;
  }
}
