import type { Accuracy, Step, System, TimeSpan } from "../../../core/index.ts";
import type { Formula } from "../formula.ts";
import type { Inertia } from "../inertia.ts";
import type { StabilityLimit } from "../stability-limit.ts";
import { Gauge } from "../vectors.ts";
import type { InnerLoop } from "./inner-loop.ts";

/** The corrector is applied at most this often. */
const MOST_PASSES = 5;
/** The accelerations may be off by this share of the tolerance, and in a fixed step by this of the formula's error. */
const TOLERANCE_SHARE = 0.1;
const ERROR_SHARE = 2e-3;
const ROUND_OFF = 16 * Number.EPSILON;
const MOST_MAGNIFIED = 1e-2;
/** A change of the accelerations that moves nothing by more than this share of the model's size is noise. */
const UNSEEN_MOVE = 1e-2 * Number.EPSILON;

export interface FixedPointParts {
  readonly formula: Formula;
  readonly inner: InnerLoop;
  readonly inertia: Inertia;
  readonly limit: StabilityLimit;
}

/** The outer loop as published: the corrector and the inner loop take turns, and no force is differentiated. */
export class FixedPointLoop {
  private readonly system: System;
  private readonly accuracy: Accuracy;
  private readonly duration: number;
  private readonly parts: FixedPointParts;
  private readonly gauge: Gauge;
  private readonly change: Float64Array;
  /** Changes of the accelerations: one that is noise, one that the tolerance allows, and one that ends the loop. */
  private noise = 0.5;
  private allowed = 0.5;
  private goal = 0.5;

  constructor(system: System, accuracy: Accuracy, span: TimeSpan, parts: FixedPointParts) {
    this.system = system;
    this.accuracy = accuracy;
    this.duration = span.duration;
    this.parts = parts;
    this.gauge = new Gauge(system);
    this.change = system.vector();
  }

  solve(step: Step): boolean {
    const { gauge } = this;
    this.parts.formula.predict(step);
    let previous = Infinity;
    for (let pass = 0; this.evaluate(step); pass++) {
      if (pass === 0) this.setGoal(step);
      gauge.coordinates(this.change);
      step.trouble = gauge.at;
      if (gauge.size <= (pass === 0 ? this.noise : this.goal)) return true;
      // One rise is allowed, since the first change can be small by chance.
      if (pass === MOST_PASSES || !(gauge.size < (pass < 2 ? Infinity : previous))) return this.isCloseEnough();
      previous = gauge.size;
      this.correct();
    }
    return false;
  }

  /** Near a singular position, each of the three levels divides the round-off of the last by the smallest pivot. */
  private isCloseEnough(): boolean {
    const { speed } = this.accuracy;
    const magnified = Math.min(ROUND_OFF / this.parts.inner.partition.smallestPivot ** 3, MOST_MAGNIFIED);
    return this.gauge.size <= this.allowed + magnified * speed * speed;
  }

  /** Runs the inner loop, and finds how it changes the accelerations. */
  private evaluate(step: Step): boolean {
    const { change } = this;
    const { inner, inertia } = this.parts;
    const { a } = this.system.state;
    if (!inner.settle(2) || !inertia.factor(inner.formsInertia)) {
      step.trouble = inner.trouble;
      return false;
    }
    change.set(a);
    inertia.accelerate();
    for (let i = 0; i < change.length; i++) change[i] = a[i] - change[i];
    return true;
  }

  private correct(): void {
    const { change } = this;
    const { state } = this.system;
    const { toVelocity, toPosition } = this.parts.formula;
    for (let i = 0; i < state.coordinates; i++) {
      state.v[i] += toVelocity * change[i];
      change[i] *= toPosition;
    }
    state.move(change);
  }

  private setGoal(step: Step): void {
    const { gauge } = this;
    const { formula, limit } = this.parts;
    const { speed, isAdaptive } = this.accuracy;
    gauge.coordinates(this.system.state.a);
    const scale = Math.max(gauge.size, speed * speed, speed / this.duration);
    this.noise = ROUND_OFF * (scale + limit.frequency * limit.frequency) + UNSEEN_MOVE / (step.size * step.size);
    this.goal = this.allowed = this.noise + TOLERANCE_SHARE * step.tolerance * scale;
    if (isAdaptive) return;
    // The first change is the predictor's error. That of a formula of second order is smaller by a further power.
    gauge.coordinates(this.change);
    const error = formula.order === 2 ? (gauge.size * gauge.size) / scale : gauge.size;
    this.goal = Math.min(this.goal, this.noise + ERROR_SHARE * error);
  }
}
