import type { Accuracy, AnalysisContext, Step, System } from "../../core/index.ts";

/** A body that hardly moves is judged by this share of the liveliest body's range. */
const QUIET_SHARE = 0.03;
/** Steady motion, which has no range, is judged by this share of its speed. */
const STEADY_SHARE = 1e-3;
/** A speed that moves the model by this share of its size in the whole run counts as rest. */
const REST = 1e-9;
/** At a tolerance of 1e-4, ripple alone asks for no more than 20 000 steps. */
const RIPPLE_EFFORT = 1e-4 * 20_000 ** 2;
/** Judged by its energy, a plain vibration gets steps half as long as its error asks for. */
const ENERGY_MARGIN = 4;

/**
 * Judges the error of a step against the range of velocities that each body has covered so far. A range, unlike a
 * speed, is as strict on a small vibration whether or not it rides on a fast steady motion.
 */
export class MotionAccuracy implements Accuracy {
  readonly isAdaptive: boolean;
  speed = 0;
  private readonly system: System;
  private readonly restSpeed: number;
  private readonly duration: number;
  /** 0 for a slope, which holds next to no kinetic energy. */
  private readonly hasInertia: Uint8Array;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly topSpeed: Float64Array;
  /** For each body: the number of its coordinates, and the sums of their squared errors and ranges. */
  private readonly sizes: Float64Array;
  private readonly errors: Float64Array;
  private readonly ranges: Float64Array;
  private readonly change: Float64Array;
  private readonly worst = new Float64Array(1);
  private worstBody = 0;

  constructor(context: AnalysisContext, isAdaptive: boolean, duration: number) {
    const { state, scales } = (this.system = context.system);
    this.isAdaptive = isAdaptive;
    this.restSpeed = REST / duration;
    this.duration = duration;
    this.hasInertia = new Uint8Array(state.coordinates).fill(1);
    for (const { kind, index, size } of this.system.nodes)
      if (kind === "direction") this.hasInertia.fill(0, index, index + size);
    this.lowest = context.memory(isAdaptive ? state.coordinates : 0).fill(Infinity);
    this.highest = context.memory(this.lowest.length).fill(-Infinity);
    this.change = new Float64Array(this.lowest.length);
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
    this.compareWithRanges(velocityError, true);
    step.trouble = this.system.scales.bodyOf.indexOf(this.worstBody);
    step.error = Math.sqrt(this.worst[0]);
  }

  /**
   * A release or a blow stirs every mode of a mesh. Those that hold next to none of a body's energy, and that swing
   * thousands of times in the run, are not worth following. Weighing each mode by its energy leaves them out.
   */
  forgiveRipple(step: Step): void {
    const effort = RIPPLE_EFFORT * (step.size / this.duration) ** 2;
    if (step.error <= effort) return;
    const { change } = this;
    const { v, committed } = this.system.state;
    for (let i = 0; i < change.length; i++) change[i] = v[i] - committed.v[i];
    this.compareWithRanges(change, false);
    step.error = Math.min(step.error, Math.max(effort, (ENERGY_MARGIN * this.worst[0]) / 12));
  }

  /** Finds the body in which these velocities are largest beside its range, and the square of that ratio. */
  private compareWithRanges(velocities: Float64Array, withSlopes: boolean): void {
    const { lowest, highest, errors, ranges, sizes, hasInertia, worst } = this;
    const { v } = this.system.state;
    const { weights, bodyOf } = this.system.scales;
    errors.fill(0);
    ranges.fill(0);
    for (let i = 0; i < lowest.length; i++) {
      if (!withSlopes && hasInertia[i] === 0) continue;
      const range = 0.5 * (Math.max(highest[i], v[i]) - Math.min(lowest[i], v[i])) + STEADY_SHARE * Math.abs(v[i]);
      ranges[bodyOf[i]] += (range * weights[i]) ** 2;
      errors[bodyOf[i]] += (velocities[i] * weights[i]) ** 2;
    }
    let floor = this.restSpeed ** 2;
    for (let body = 0; body < sizes.length; body++)
      floor = Math.max(floor, (QUIET_SHARE ** 2 * ranges[body]) / sizes[body]);
    worst[0] = 0;
    for (let body = 0; body < sizes.length; body++) {
      const error = errors[body] / Math.max(ranges[body], floor * sizes[body]);
      if (error <= worst[0]) continue;
      worst[0] = error;
      this.worstBody = body;
    }
  }
}
