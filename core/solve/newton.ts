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
/** No correction turns anything by more than this, in radians. */
const LARGEST_TURN = 1;
/** Corrections that stop shrinking are put down to round-off if they are within this factor of one rounding. */
const NOISE_ALLOWANCE = 1e3;
const ROUND_OFF = 8 * Number.EPSILON;
/** Full steps come first, because a slender beam converges through iterates that any line search would refuse. */
const SETBACKS_BEFORE_SEARCH = 4;

/** Modified Newton's method, which tests the size of its corrections relative to the model's own scales. */
export class Newton {
  /** The error that may remain, as a fraction of the model's size or in radians. */
  tolerance = 1e-10;
  /** The error that may remain besides, as a fraction of the first correction. */
  relativeTolerance = 0;
  /** Corrections that stop shrinking with a new tangent are accepted within this factor of the tolerances. */
  slack = 1;
  maxIterations = 20;
  /** Whether a tangent may serve for more than one iteration. */
  reusesTangent = true;
  /** After a failure: the unknown that was most at fault, and whether the tangent was singular there. */
  trouble = -1;
  wasSingular = false;
  private readonly system: System;
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;
  private readonly trial: Float64Array;
  private hasTangent = false;
  /** Measures of the last correction. They are fields because a returned double would be allocated. */
  private size = 0;
  private turn = 0;
  private noise = 0;

  constructor(system: System) {
    this.system = system;
    [this.residual, this.correction, this.trial] = [system.vector(), system.vector(), system.vector()];
  }

  /** Has the next iteration form a new tangent. */
  discardTangent(): void {
    this.hasTangent = false;
  }

  /** Returns whether it converged. If not, the state is wherever the iterations left it. */
  solve(problem: NonlinearProblem): boolean {
    const { system } = this;
    let { tolerance } = this;
    let previous = Infinity;
    let setbacks = 0;
    let renewals = 0;
    this.wasSingular = false;
    system.beginIterations();
    for (let iteration = 0; iteration < this.maxIterations; iteration++) {
      system.counts.iterations++;
      problem.residual(this.residual);
      let isFresh = !this.hasTangent || !this.reusesTangent || renewals >= 2;
      if (!this.findCorrection(problem, isFresh)) return false;
      if (!isFresh && !(this.size <= Math.max(SLOW_RATE * previous, this.noise))) {
        if (!this.findCorrection(problem, (isFresh = true))) return false;
      }
      if (isFresh) renewals++;
      const { size, noise } = this;
      if (iteration === 0) tolerance += this.relativeTolerance * size;
      if (!Number.isFinite(size)) break;
      const rate = size / previous;
      // Only two corrections in a row show how much is left; for a new tangent, a small one is proof enough.
      const left = iteration > 0 && rate < 0.5 && this.reusesTangent ? size * Math.max(0.1, rate / (1 - rate)) : size;
      const isTrusted = isFresh || iteration > 0;
      const isNoise = isFresh && rate > 0.5 && size <= Math.max(NOISE_ALLOWANCE * noise, this.slack * tolerance);
      if (rate > 0.9) setbacks++;
      const isDone = size <= noise || (isTrusted && left <= tolerance) || isNoise;
      if (setbacks > SETBACKS_BEFORE_SEARCH && !isDone) this.searchLine(problem);
      else problem.move(this.correction);
      if (isDone) {
        if (iteration + 1 >= MANY_ITERATIONS && renewals === 0) this.hasTangent = false;
        return true;
      }
      previous = size;
    }
    this.blameLargestCorrection();
    this.hasTangent = false;
    return false;
  }

  private findCorrection(problem: NonlinearProblem, renewTangent: boolean): boolean {
    const { system, correction } = this;
    const { solver } = system.constraints;
    if (renewTangent) {
      this.hasTangent = problem.factor();
      this.wasSingular = !this.hasTangent;
      this.trouble = solver.singularRow;
      if (this.wasSingular) return false;
    }
    solver.solve(this.residual, correction);
    this.reverseAndMeasure();
    if (this.turn > LARGEST_TURN) for (let i = 0; i < correction.length; i++) correction[i] *= LARGEST_TURN / this.turn;
    return true;
  }

  private reverseAndMeasure(): void {
    const { correction } = this;
    const { q, coordinates } = this.system.state;
    const { weights, turns } = this.system.scales;
    let size = 0;
    let turn = 0;
    let reach = 0;
    let check = 0;
    for (let i = 0; i < coordinates; i++) {
      const change = Math.abs(correction[i]) * weights[i];
      const place = Math.abs(q[i]) * weights[i];
      correction[i] = -correction[i];
      check += change;
      if (change > size) size = change;
      if (place > reach) reach = place;
      if (change > turn && turns[i] === 1) turn = change;
    }
    for (let i = coordinates; i < correction.length; i++) check += Math.abs((correction[i] = -correction[i]));
    this.size = check < Infinity ? size : NaN;
    this.turn = turn;
    this.noise = ROUND_OFF * Math.max(reach, 0.1);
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
