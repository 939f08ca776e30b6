import type { AnalysisContext, AnalysisRun } from "../../core/index.ts";
import { ArcLength, type PathVector } from "./arc-length.ts";
import { findStartingBalance, reachOf } from "./load-path.ts";
import { settle } from "./settling.ts";
import { isSymmetric } from "./symmetry.ts";

export interface PathEnd {
  readonly until: number;
  /** Left out, reaching `MAX_STEPS` is a failure. */
  readonly maxSteps: number | undefined;
}

export const MAX_STEPS = 2000;

/** Entries of the run's memory. `Moved` and `Loaded` are the lengths of the path so far, in motion and in load. */
const Slot = { HasStarted: 0, Factor: 1, Length: 2, Moved: 3, Loaded: 4, Unstable: 5, Rising: 6, Limits: 7, Steps: 8 };

/** The most that a step may do: as a share of the last load factor, in model sizes or radians, and to the tangent. */
const LARGEST_RISE = 0.05;
const LARGEST_MOVE = 0.05;
const LARGEST_BEND = 0.2;
/** A step of this share of the path so far may pass a corner or a bifurcation; at the next share, the run gives up. */
const CORNER_SHARE = 1e-5;
const SMALLEST_SHARE = 1e-11;
/** The motion per whole load that stands in for none, as in a rigid link that is pushed along its length. */
const LEAST_MOTION = 1e-9;
/** A model that has no stiffness as drawn starts from its balance under this share of the load. */
const FIRST_SHARE = 1e-4;
const MAX_LANDING_STEPS = 30;

/** Chooses the steps along a path, and lands on its limit points and on its end. */
export class PathFollower implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly end: PathEnd;
  private readonly arc: ArcLength;
  private readonly memory: Float64Array;
  /** The tangent at the committed state. */
  private readonly direction: PathVector;
  private readonly limits: Float64Array;
  /** Where a path vector holds the load factor. */
  private readonly load: number;
  private length = 0;

  constructor(context: AnalysisContext, end: PathEnd) {
    this.context = context;
    this.end = end;
    this.load = context.system.state.size;
    this.arc = new ArcLength(context);
    this.memory = context.memory(Object.keys(Slot).length);
    this.direction = context.memory(this.load + 1);
    this.limits = context.memory(MAX_STEPS);
  }

  advance(): boolean {
    const { context, memory, arc } = this;
    if (memory[Slot.HasStarted] === 0) return this.begin();
    this.takeStep();
    const unstable = this.countUnstable();
    const isLimit = this.hasTurned();
    if (isLimit) this.land(this.direction[this.load], () => arc.tangent[this.load], 1e-6);
    const isLast = arc.loadFactor / this.end.until >= 1 - 1e-9;
    if (Math.abs(unstable - memory[Slot.Unstable]) > Number(isLimit)) this.warnOfBifurcation();
    if (isLast) this.landOnEnd();
    else if (isLimit) {
      memory[Slot.Rising] *= -1;
      if (memory[Slot.Limits] < this.limits.length) this.limits[memory[Slot.Limits]++] = arc.loadFactor;
    }
    memory[Slot.Unstable] = unstable;
    this.accept();
    context.findings.limitFactors = [...this.limits.subarray(0, memory[Slot.Limits])];
    return !isLast && this.mayGoOn();
  }

  private begin(): boolean {
    const { context, memory, arc, direction } = this;
    const { until } = this.end;
    findStartingBalance(arc.equilibrium, context);
    context.record();
    if (!arc.equilibrium.factor()) this.takeUpSlack();
    if (!arc.findTangent()) this.giveUp();
    direction.set(arc.tangent);
    const motion = direction.subarray(0, this.load);
    arc.loadScale = Math.max(Math.sqrt(arc.dot(motion, motion)), LEAST_MOTION / Math.abs(until));
    arc.normalise(direction, Math.sign(until));
    memory[Slot.HasStarted] = 1;
    memory[Slot.Rising] = Math.sign(until);
    memory[Slot.Unstable] = this.countUnstable();
    memory[Slot.Length] = this.longestStep() / 8;
    // The path starts with a notional piece that sets its scales.
    memory[Slot.Moved] = memory[Slot.Length];
    memory[Slot.Loaded] = memory[Slot.Length] / arc.loadScale;
    return true;
  }

  private takeUpSlack(): void {
    const { context, arc, memory } = this;
    arc.equilibrium.setLoadFactor((arc.loadFactor = FIRST_SHARE * this.end.until));
    if (!settle(arc.equilibrium, context)) this.giveUp();
    context.system.commit();
    memory[Slot.Factor] = context.position.abscissa = arc.loadFactor;
    context.record();
  }

  private longestStep(): number {
    const { direction } = this;
    const byLoad = LARGEST_RISE * Math.abs(this.end.until / direction[this.load]);
    return Math.min(byLoad, LARGEST_MOVE / reachOf(this.context.system, direction));
  }

  /** Leaves the state at the end of a step that is short enough to have stayed on its branch. */
  private takeStep(): void {
    const { context, memory, arc, direction } = this;
    arc.loadScale = memory[Slot.Moved] / memory[Slot.Loaded];
    arc.normalise(direction);
    this.length = Math.min(memory[Slot.Length], this.longestStep());
    for (; this.length > SMALLEST_SHARE * memory[Slot.Moved]; this.length /= 3) {
      if (arc.step(memory[Slot.Factor], direction, this.length)) {
        const bend = Math.max(Math.acos(Math.min(1, arc.dot(direction, arc.tangent))), 2 * arc.deviation);
        const isExplained = Math.abs(this.countUnstable() - memory[Slot.Unstable]) <= Number(this.hasTurned());
        memory[Slot.Length] = this.length * Math.max(0.7, Math.min(2, (0.6 * LARGEST_BEND) / bend));
        if ((bend <= LARGEST_BEND && isExplained) || this.length <= CORNER_SHARE * memory[Slot.Moved]) return;
      }
      context.stats.rejectedSteps++;
    }
    this.giveUp();
  }

  private hasTurned(): boolean {
    return this.arc.tangent[this.load] * this.memory[Slot.Rising] < 0;
  }

  /** That of the last step, where the last factorisation cannot tell. */
  private countUnstable(): number {
    const { system } = this.context;
    const count = system.constraints.solver.unstableDirections;
    return count >= 0 && isSymmetric(system, system.assembler.matrix) ? count : this.memory[Slot.Unstable];
  }

  /** Shortens the step to where a measure that changes its sign in it is zero, by the Illinois rule. */
  private land(atStart: number, measure: () => number, tolerance: number): void {
    const { arc, memory, direction } = this;
    let [other, atOther, atEnd] = [0, atStart, measure()];
    const goal = tolerance * Math.abs(atEnd - atStart);
    for (let tries = 0; tries < MAX_LANDING_STEPS && atOther * atEnd < 0 && Math.abs(atEnd) > goal; tries++) {
      const length = (other * atEnd - this.length * atOther) / (atEnd - atOther);
      if (!arc.step(memory[Slot.Factor], direction, length)) {
        if (!arc.step(memory[Slot.Factor], direction, this.length)) this.giveUp();
        return;
      }
      if (measure() * atEnd < 0) [other, atOther] = [this.length, atEnd];
      else atOther /= 2;
      [this.length, atEnd] = [length, measure()];
    }
  }

  private landOnEnd(): void {
    const { arc, memory } = this;
    const { until } = this.end;
    this.land(memory[Slot.Factor] - until, () => arc.loadFactor - until, 1e-10);
    const isThere = Math.abs(arc.loadFactor / until - 1) <= 1e-9;
    this.context.system.setLoadFactor((arc.loadFactor = until));
    if (!isThere && !arc.equilibrium.solve()) this.giveUp();
  }

  private accept(): void {
    const { context, memory, arc, direction } = this;
    const motion = direction.subarray(0, this.load);
    const rise = Math.abs(arc.loadFactor - memory[Slot.Factor]);
    const moved = this.length * Math.sqrt(arc.dot(motion, motion));
    memory[Slot.Moved] += Math.max(moved, (LEAST_MOTION * rise) / Math.abs(this.end.until));
    memory[Slot.Loaded] += rise;
    memory[Slot.Factor] = context.position.abscissa = arc.loadFactor;
    direction.set(arc.tangent);
    context.position.fraction = Math.max(context.position.fraction, arc.loadFactor / this.end.until);
    context.system.commit();
    context.stats.steps = ++memory[Slot.Steps];
    context.record();
  }

  private get place(): string {
    return `a load factor of ${Number(this.memory[Slot.Factor].toPrecision(4))}`;
  }

  private warnOfBifurcation(): void {
    this.context.warn(
      `the path passes a bifurcation at ${this.place}, where the real part may take another branch`,
      "add a small sideways load or a flaw in the shape to follow that one",
    );
  }

  private mayGoOn(): boolean {
    const { until, maxSteps } = this.end;
    if (this.memory[Slot.Steps] < (maxSteps ?? MAX_STEPS)) return true;
    const message = `the path ends after ${this.memory[Slot.Steps]} steps at ${this.place}, short of ${until}`;
    const hint = "raise max_steps, or lower `until` if the model cannot carry that load";
    if (maxSteps === undefined) this.context.fail(message, hint);
    this.context.warn(message, hint);
    return false;
  }

  private giveUp(): never {
    const { context } = this;
    context.system.setLoadFactor(this.memory[Slot.Factor]);
    return context.fail(
      `the path cannot be followed beyond ${this.place}`,
      "the model may lock or slip away there: check its supports, or watch it in a dynamic analysis",
      context.system.constraints.solver.singularRow,
    );
  }
}
