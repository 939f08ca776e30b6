import { Role } from "../sparse/types.ts";
import type { System } from "../system/system.ts";

/** Equations in the unknowns of a system. */
export interface NonlinearProblem {
  residual(into: Float64Array): void;
  /** Forms and factorises the derivative of the residual in the system's matrix. Returns false if it is singular. */
  factor(): boolean;
  /** Changes the unknowns by `change`, which it may overwrite. */
  move(change: Float64Array): void;
}

/** An old tangent is renewed once the corrections shrink by less than this. */
const SLOW_RATE = 0.25;
/** A step that took this many iterations with an old tangent has the next one start with a new one. */
const MANY_ITERATIONS = 4;
/** If a tangent does not last even until the next solve, this many solves start with a new one. */
const EAGER_SOLVES = 20;
const STEP_SHARE = 0.03;
/** No correction turns anything by more than this, in radians. */
const LARGEST_TURN = 1;
/** Corrections that stop shrinking are put down to round-off if they are within this factor of one rounding. */
const NOISE_ALLOWANCE = 1e3;
/** A correction of this many model sizes comes from a tangent that is singular but for round-off. */
const ABSURD_CORRECTION = 1e8;
const ROUND_OFF = 8 * Number.EPSILON;
/** Full steps come first, because a slender beam converges through iterates that any line search would refuse. */
const SETBACKS_BEFORE_SEARCH = 4;

/** Modified Newton's method, which tests the size of its corrections relative to the model's own scales. */
export class Newton {
  /** The error that may remain, as a fraction of the model's size or in radians. */
  tolerance = 1e-10;
  /** The error that may remain besides, as a fraction of the first correction. */
  relativeTolerance = 0;
  /** In a time step: about how far it moves the model, in the same measure. */
  stepLength = 0;
  /** Corrections that stop shrinking with a new tangent are accepted within this factor of the tolerances. */
  slack = 1;
  maxIterations = 20;
  /** Whether a tangent may serve for more than one iteration. */
  reusesTangent = true;
  /** After a failure: the unknown that was most at fault, and whether the tangent was singular there. */
  trouble = -1;
  wasSingular = false;
  /** How many tangents the last solve formed. */
  renewals = 0;
  private readonly system: System;
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;
  private readonly trial: Float64Array;
  /** In the last correction: the largest change, turn, coordinate and change of a multiplier. */
  private readonly largest = new Float64Array(4);
  private hasTangent = false;
  private revision = 0;
  /** The solves since the tangent was formed, and those that are still to start with a new one. */
  private age = 0;
  private eagerSolves = 0;
  /** Measures of the last corrections. They are fields because a double that is passed or returned is allocated. */
  private goal = 0;
  private previous = 0;
  private size = 0;
  private turn = 0;
  private noise = 0;

  constructor(system: System) {
    this.system = system;
    [this.residual, this.correction, this.trial] = [system.vector(), system.vector(), system.vector()];
  }

  /** Forgets the tangent and all that it has learnt about how long one lasts. */
  reset(): void {
    this.hasTangent = false;
    this.age = this.eagerSolves = 0;
  }

  /** Returns whether it converged. If not, the state is wherever the iterations left it. */
  solve(problem: NonlinearProblem): boolean {
    const { system } = this;
    this.prepare();
    let setbacks = 0;
    for (let iteration = 0; iteration < this.maxIterations; iteration++) {
      system.counts.iterations++;
      problem.residual(this.residual);
      const isFresh = !this.tryOldTangent(problem, iteration);
      if (isFresh && !this.findCorrection(problem, true)) return false;
      this.wasSingular = this.size > ABSURD_CORRECTION && iteration === 0;
      if (!(this.size <= ABSURD_CORRECTION)) break;
      if (iteration === 0) this.setGoal();
      const isDone = this.hasConverged(iteration, isFresh);
      if (this.size > 0.9 * this.previous) setbacks++;
      if (setbacks > SETBACKS_BEFORE_SEARCH && !isDone) this.searchLine(problem);
      else problem.move(this.correction);
      if (isDone) {
        if (iteration + 1 >= MANY_ITERATIONS && this.renewals === 0) this.hasTangent = false;
        return true;
      }
      this.previous = this.size;
    }
    this.blameLargestCorrection();
    this.hasTangent = false;
    return false;
  }

  private prepare(): void {
    const { revision } = this.system.redundancy;
    if (!this.reusesTangent || this.eagerSolves-- > 0 || revision !== this.revision) this.hasTangent = false;
    this.revision = revision;
    this.age++;
    this.previous = Infinity;
    this.renewals = 0;
    this.wasSingular = false;
    this.system.beginIterations();
  }

  /** Finds the correction with the tangent that there is, and says whether that will do. */
  private tryOldTangent(problem: NonlinearProblem, iteration: number): boolean {
    if (!this.hasTangent) return false;
    this.findCorrection(problem, false);
    const isQuick = this.size <= Math.max(SLOW_RATE * this.previous, this.noise);
    // A tangent that is not to be reused may still confirm that nothing is left to do.
    if (!this.reusesTangent || this.renewals >= 2) return isQuick && this.size <= this.goal;
    if (!isQuick && iteration > 0 && this.age <= 1) this.eagerSolves = EAGER_SOLVES;
    return isQuick;
  }

  private setGoal(): void {
    const { size, stepLength } = this;
    this.goal = this.tolerance + this.relativeTolerance * size;
    // An error in the positions is one in the velocities, which adds up. To keep it below that of the time step, it
    // must shrink by a further power of the step than the first correction, which is the error of the prediction.
    if (stepLength > 0) this.goal = Math.min(this.goal, STEP_SHARE * size * Math.sqrt(size / stepLength));
  }

  private hasConverged(iteration: number, isFresh: boolean): boolean {
    const { size, noise, goal } = this;
    const rate = size / this.previous;
    if (size <= noise) return true;
    if (isFresh && rate > 0.5) return size <= Math.max(NOISE_ALLOWANCE * noise, this.slack * goal);
    // With an old tangent, only two corrections in a row show how much is left.
    if (iteration === 0) return isFresh && size <= goal;
    return size * (this.reusesTangent ? Math.max(0.1, rate / (1 - rate)) : 1) <= goal;
  }

  private findCorrection(problem: NonlinearProblem, renewTangent: boolean): boolean {
    const { system, correction } = this;
    const { solver } = system.constraints;
    if (renewTangent) {
      this.age = 0;
      this.renewals++;
      this.hasTangent = problem.factor();
      this.wasSingular = !this.hasTangent;
      this.trouble = solver.singularRow;
      if (this.wasSingular) return false;
    }
    solver.solve(this.residual, correction);
    this.reverseAndMeasure();
    if (this.turn > LARGEST_TURN) this.shorten();
    return true;
  }

  private shorten(): void {
    for (let i = 0; i < this.correction.length; i++) this.correction[i] *= LARGEST_TURN / this.turn;
  }

  private reverseAndMeasure(): void {
    const { largest } = this;
    largest.fill(0);
    this.reverseCoordinates();
    this.reverseMultipliers();
    // NaN unless all is finite; a choice between the two would box the number.
    this.size = largest[0] + (largest[0] - largest[0]) + (largest[3] - largest[3]);
    this.turn = largest[1];
    this.noise = ROUND_OFF * Math.max(largest[2], 0.1);
  }

  /** Nothing follows these long loops, since V8 may compile one before the rest has run, and then never again. */
  private reverseCoordinates(): void {
    const { correction, largest } = this;
    const { q, coordinates } = this.system.state;
    const { weights, turns } = this.system.scales;
    for (let i = 0; i < coordinates; i++) {
      const change = Math.abs(correction[i]) * weights[i];
      const place = Math.abs(q[i]) * weights[i];
      correction[i] = -correction[i];
      if (!(change <= largest[0])) largest[0] = Math.max(largest[0], change);
      if (change > largest[1] && turns[i] === 1) largest[1] = change;
      if (place > largest[2]) largest[2] = place;
    }
  }

  private reverseMultipliers(): void {
    const { correction, largest } = this;
    for (let i = this.system.state.coordinates; i < correction.length; i++) {
      const change = Math.abs((correction[i] = -correction[i]));
      if (!(change <= largest[3])) largest[3] = Math.max(largest[3], change);
    }
  }

  /** Moves along the correction to near where the residual does no more work on it. */
  private searchLine(problem: NonlinearProblem): void {
    const { correction, trial } = this;
    const start = this.workOf(this.residual);
    let fraction = 0;
    let target = 1;
    for (let tries = 0; tries < 6; tries++) {
      for (let i = 0; i < trial.length; i++) trial[i] = (target - fraction) * correction[i];
      problem.move(trial);
      fraction = target;
      problem.residual(trial);
      const overshoot = this.workOf(trial) / start;
      if (overshoot > -0.5) return;
      target *= Number.isFinite(overshoot) ? Math.max(0.1, 1 / (1 - overshoot)) : 0.1;
    }
  }

  private workOf(residual: Float64Array): number {
    const { roles } = this.system.constraints;
    let work = 0;
    for (let i = 0; i < roles.length; i++) if (roles[i] === Role.Free) work += residual[i] * this.correction[i];
    return work;
  }

  private blameLargestCorrection(): void {
    const { weights } = this.system.scales;
    this.trouble = this.residual.findIndex((value) => !Number.isFinite(value));
    if (this.trouble >= 0) return;
    let largest = -1;
    for (let i = 0; i < this.system.state.coordinates; i++) {
      const change = Math.abs(this.correction[i]) * weights[i];
      if (change > largest) [largest, this.trouble] = [change, i];
    }
  }
}
