import type { AnalysisStats, Findings } from "../model/results.ts";
import type { System } from "../system/system.ts";
import type { ModeShape } from "./drawing.ts";

/**
 * What kind of state an analysis looks for. In a `static` one nothing flows or spins. In a `steady` one the mesh is at
 * rest while material flows and rolls spin. In a `slow` one time passes without inertia. In all three, new loads
 * start from a load factor of zero.
 */
export type Regime = "static" | "steady" | "slow" | "moving";

/** What an analysis runs with. */
export interface AnalysisContext {
  readonly name: string;
  readonly system: System;
  /** The analysis counts its steps here; the core fills in the rest. */
  readonly stats: AnalysisStats;
  readonly findings: Findings;
  /** Write `abscissa`, the time or load factor, and `fraction`, how much is done, as the run goes. */
  readonly position: { abscissa: number; fraction: number };
  /** A time that no step may pass, because a program is waiting there; otherwise infinite. */
  readonly pauseAt: number;
  /** Numbers that last from one step to the next, and that a checkpoint therefore keeps. Ask for them in `start`. */
  memory(length: number): Float64Array;
  /** Gives the state the model's initial velocities, unless an earlier analysis has, and makes them fit the joints. */
  startMoving(): void;
  /** Whether some output reads a velocity, an acceleration or the force of a joint. */
  readonly recordsRates: boolean;
  /** Records the outputs of the current state at `position.abscissa`. */
  record(): void;
  /**
   * Records outputs that are linear in a factor, and energies that are quadratic in it, at `position.abscissa` as that
   * factor. `place` sets the state for a factor, and the problem is linear up to factors of `smallFactor`.
   */
  recordLinear(place: (factor: number) => void, smallFactor: number): void;
  /** Hands over the next mode, after the sample. The state must be the one that the mode is about. */
  recordMode(mode: ModeShape): void;
  /** Warns once for each message. `near` is the index of an unknown, whose declaration is then marked. */
  warn(message: string, hint?: string, near?: number): void;
  /** Gives up. The message gains the body or joint of the unknown `near`. */
  fail(message: string, hint: string, near?: number): never;
}

export interface AnalysisRun {
  /** Does one step, and returns whether there are more. All that the next step needs is in the state and `memory`. */
  advance(): boolean;
  /** Drops whatever it keeps only for speed, so that a run resumed from here gives the same bits. */
  forget?(): void;
  /** An input has changed since the last step, and the clock has taken it up. */
  jump?(): void;
  /** Calls `read` with the state as it would be for a sample. */
  inspect?(read: () => void): void;
}

export interface Analysis {
  readonly abscissa?: "time" | "loadFactor";
  /** Between samples, if the model has chosen it. */
  readonly interval?: number;
  /** Sets up a run, without touching the state: that may be about to be restored from a checkpoint. */
  start(context: AnalysisContext): AnalysisRun;
}

/** One step in time. The dynamic analysis fills in the first two, and the stepper the rest. */
export interface Step {
  /** The clock is already at the end of the step. */
  size: number;
  /** The error that the step may make, relative to the motion. */
  tolerance: number;
  /** The estimated error in the sense of `Accuracy`, if the stepper was asked for it. */
  error: number;
  /** If the step failed: the index of the unknown that was most at fault. */
  trouble: number;
}

/** Measures velocities against those that each body has shown so far. */
export interface Accuracy {
  /** Whether steps are chosen by their error. */
  readonly isAdaptive: boolean;
  /** The largest weighted speed so far. */
  readonly speed: number;
  /** Sets the error of a step from the error that it adds to the positions, divided by its size. */
  judge(velocityError: Float64Array, step: Step): void;
}

export interface Stepper {
  /** The error of a step is proportional to its size to this power. */
  readonly order: number;
  /** The largest step that the method can take now, if it has such a limit. */
  readonly largestStep?: number;
  /** Starts afresh from the committed state, whose velocities and accelerations fit the joints. */
  restart(): void;
  /** Moves the state from its last commit to the end of the step. Returns false if it cannot. */
  attempt(step: Step): boolean;
  /** Called when the last attempt is about to be committed. */
  accept(step: Step): void;
  /** Makes the velocities, accelerations and multipliers of the step just committed as good as it can, for a sample alone. */
  polish?(): void;
  forget?(): void;
}

/** The run that a stepper is started for. */
export interface TimeSpan {
  readonly duration: number;
  /** Fixed steps of this size; chosen by their error if left out. */
  readonly step: number | undefined;
}

export interface Integrator {
  start(context: AnalysisContext, accuracy: Accuracy, span: TimeSpan): Stepper;
}
