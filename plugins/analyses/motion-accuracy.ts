import type { Accuracy, AnalysisContext, Step, System } from "../../core/index.ts";

/** A body that hardly moves is judged by this share of the liveliest body's range. */
const QUIET_SHARE = 0.03;
/** Steady motion, which has no range, is judged by this share of its speed. */
const STEADY_SHARE = 0.01;
/** A speed that moves the model by this share of its size in the whole run counts as rest. */
const REST = 1e-9;

/**
 * Judges the error of a step against the range of velocities that each body has covered so far. A range, unlike a
 * speed, is as strict on a small vibration whether or not it rides on a fast steady motion.
 */
export class MotionAccuracy implements Accuracy {
  readonly isAdaptive: boolean;
  speed = 0;
  private readonly system: System;
  private readonly restSpeed: number;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly topSpeed: Float64Array;
  /** For each body: the number of its coordinates, and the sums of their squared errors and ranges. */
  private readonly sizes: Float64Array;
  private readonly errors: Float64Array;
  private readonly ranges: Float64Array;

  constructor(context: AnalysisContext, isAdaptive: boolean, duration: number) {
    const { state, scales } = (this.system = context.system);
    this.isAdaptive = isAdaptive;
    this.restSpeed = REST / duration;
    this.lowest = context.memory(isAdaptive ? state.coordinates : 0).fill(Infinity);
    this.highest = context.memory(this.lowest.length).fill(-Infinity);
    this.topSpeed = context.memory(1);
    [this.sizes, this.errors, this.ranges] = [0, 1, 2].map(() => new Float64Array(scales.bodyCount));
    for (const body of scales.bodyOf) this.sizes[body]++;
  }

  /** Takes in the velocities of the committed state. */
  observe(): void {
    const { lowest, highest } = this;
    const { v, coordinates } = this.system.state;
    const { weights } = this.system.scales;
    let speed = Math.max(this.topSpeed[0], this.restSpeed);
    for (let i = 0; i < coordinates; i++) if (Math.abs(v[i]) * weights[i] > speed) speed = Math.abs(v[i]) * weights[i];
    this.speed = this.topSpeed[0] = speed;
    for (let i = 0; i < lowest.length; i++) {
      if (v[i] < lowest[i]) lowest[i] = v[i];
      if (v[i] > highest[i]) highest[i] = v[i];
    }
  }

  judge(velocityError: Float64Array, step: Step): void {
    const { lowest, highest, errors, ranges, sizes } = this;
    const { v } = this.system.state;
    const { weights, bodyOf } = this.system.scales;
    errors.fill(0);
    ranges.fill(0);
    for (let i = 0; i < lowest.length; i++) {
      const range = 0.5 * (Math.max(highest[i], v[i]) - Math.min(lowest[i], v[i])) + STEADY_SHARE * Math.abs(v[i]);
      ranges[bodyOf[i]] += (range * weights[i]) ** 2;
      errors[bodyOf[i]] += (velocityError[i] * weights[i]) ** 2;
    }
    let floor = this.restSpeed ** 2;
    for (let body = 0; body < sizes.length; body++)
      floor = Math.max(floor, (QUIET_SHARE ** 2 * ranges[body]) / sizes[body]);
    let worst = 0;
    for (let body = 0; body < sizes.length; body++) {
      const error = errors[body] / Math.max(ranges[body], floor * sizes[body]);
      if (error <= worst) continue;
      worst = error;
      step.trouble = body;
    }
    step.trouble = bodyOf.indexOf(step.trouble);
    step.error = Math.sqrt(worst);
  }
}
