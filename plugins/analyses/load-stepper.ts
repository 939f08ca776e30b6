import type { AnalysisContext, AnalysisRun } from "../../core/index.ts";
import { Equilibrium } from "./equilibrium.ts";
import { settle } from "./settling.ts";
import { findSpins } from "./spins.ts";
import { isSymmetric } from "./symmetry.ts";

/** Entries of the run's memory. */
const Slot = { HasStarted: 0, Reached: 1, Increment: 2, StepsDone: 3, IsUnstable: 4 } as const;

/** A step that turns anything by more than this, in radians, may have landed on another branch. */
const LARGEST_TURN = 0.7;
/** The smallest increment, as a share of a step. */
const SMALLEST_SHARE = 1 / 512;

/** Raises the loads in even steps, each of which is cut where it must be. */
export class LoadStepper implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly steps: number;
  private readonly isSteady: boolean;
  private readonly equilibrium: Equilibrium;
  private readonly memory: Float64Array;
  private knowsSpins = false;

  constructor(context: AnalysisContext, steps: number, isSteady: boolean) {
    this.context = context;
    this.steps = steps;
    this.isSteady = isSteady;
    this.equilibrium = new Equilibrium(context);
    this.memory = context.memory(Object.keys(Slot).length);
  }

  advance(): boolean {
    const { context, memory, steps } = this;
    if (this.isSteady && !this.knowsSpins) this.findSpins();
    if (memory[Slot.HasStarted] === 0) return this.begin();
    const target = (memory[Slot.StepsDone] + 1) / steps;
    const reached = memory[Slot.Reached];
    const factor = reached + memory[Slot.Increment] > target - 1e-9 / steps ? target : reached + memory[Slot.Increment];
    if (!this.reach(factor)) {
      context.stats.rejectedSteps++;
      memory[Slot.Increment] = (factor - reached) / 2;
      return true;
    }
    context.system.commit();
    context.stats.steps++;
    memory[Slot.Reached] = context.position.abscissa = context.position.fraction = factor;
    memory[Slot.Increment] = Math.min(2 * memory[Slot.Increment], 1 / steps);
    if (factor === target) memory[Slot.StepsDone]++;
    if (this.isSteady ? factor === 1 : factor === target) context.record();
    return factor < 1;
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
    memory[Slot.HasStarted] = 1;
    memory[Slot.Increment] = 1 / this.steps;
    if (!this.isSteady) context.record();
    return true;
  }

  /** Returns false, with the state as it was, if a smaller increment should be tried. */
  private reach(factor: number): boolean {
    const { context, equilibrium, memory } = this;
    const mayCut = factor - memory[Slot.Reached] > SMALLEST_SHARE / this.steps;
    equilibrium.setLoadFactor(factor);
    const hasConverged = equilibrium.solve();
    if (hasConverged && this.isOnSameBranch(factor, mayCut)) return true;
    context.system.state.rollBack();
    if (mayCut && (hasConverged || !equilibrium.newton.wasSingular)) {
      equilibrium.setLoadFactor(memory[Slot.Reached]);
      return false;
    }
    const { trouble } = equilibrium.newton;
    if (settle(equilibrium, context)) return true;
    return context.fail(
      `no balance was found beyond ${(100 * memory[Slot.Reached]).toPrecision(4)} % of the load`,
      "the model may collapse, lock or slip away there: check its supports, or watch it in a dynamic analysis",
      trouble,
    );
  }

  private isOnSameBranch(factor: number, mayCut: boolean): boolean {
    const { context, memory } = this;
    const { system } = context;
    const { q, committed } = system.state;
    if (system.scales.turns.some((turns, i) => turns === 1 && Math.abs(q[i] - committed.q[i]) > LARGEST_TURN))
      return false;
    // The first tangent of a step knows nothing yet of the step's stresses.
    if (this.equilibrium.newton.renewals === 1) this.equilibrium.factor();
    const isUnstable = system.constraints.solver.unstableDirections > 0 && isSymmetric(system, system.assembler.matrix);
    if (isUnstable && memory[Slot.IsUnstable] === 0) {
      if (mayCut) return false;
      context.warn(
        `the balance is unstable beyond ${(100 * factor).toPrecision(3)} % of the load, so the real part would buckle or tip over`,
        "add a small sideways load or a flaw in the shape to follow it there",
      );
    }
    memory[Slot.IsUnstable] = Number(isUnstable);
    return true;
  }
}
