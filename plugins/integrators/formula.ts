import type { Step } from "../../core/index.ts";

/** The fastest motions of a model, linearised about a state. */
export interface Spectrum {
  /** The highest natural frequency in rad/s, and the damping ratio of its mode. */
  frequency: number;
  dampingRatio: number;
  /** The highest rate at which the forces of velocity alone change a velocity, in 1/s. */
  decay: number;
}

/** A formula that gives the positions and velocities at the end of a step from the accelerations there. */
export interface Formula {
  /** The error of a step is proportional to its size to this power. */
  readonly order: number;
  /** The largest step that its history allows. */
  readonly largestStep: number;
  /** What a change of the accelerations does to the velocities and positions, in the step last predicted. */
  readonly toVelocity: number;
  readonly toPosition: number;
  restart(): void;
  /** Writes a guess of the accelerations into the state, with the positions and velocities that follow from it. */
  predict(step: Step): void;
  /** Writes the error that the step adds to the positions, divided by its size. */
  estimateError(step: Step, into: Float64Array): void;
  accept(step: Step): void;
  /** The largest step at which it is stable, and its fixed-point iteration converges quickly. */
  stableStep(spectrum: Spectrum): number;
}

/** The factor by which a pass of a fixed-point iteration must shrink the error, for a few passes to be enough. */
const CONTRACTION = 0.1;

/** The step h at which an iteration contracts by that, if `toVelocity` is `velocity` h and `toPosition` is `position` h^2. */
export function contractingStep({ frequency, decay }: Spectrum, velocity: number, position: number): number {
  const half = 0.5 * velocity * decay;
  return CONTRACTION / (half + Math.sqrt(half * half + CONTRACTION * position * frequency * frequency));
}
