export const RESULT_FORMAT = 1;

export interface OutputInfo {
  readonly name: string;
  readonly unit: string;
  /** The number of components of a vector; left out for a number. */
  readonly size?: number;
}

/** What is known of an analysis when it starts. */
export interface AnalysisInfo {
  readonly name: string;
  readonly type: string;
  /** What its samples are taken against. One without records a single sample. */
  readonly abscissa?: "time" | "loadFactor";
  readonly outputs: readonly OutputInfo[];
}

export interface AnalysisStats {
  coordinates: number;
  constraints: number;
  steps: number;
  rejectedSteps: number;
  iterations: number;
  factorisations: number;
  /** Wall time, with the compilation of kernels. */
  seconds: number;
}

/** A quantity along a beam at the end of an analysis. */
export interface Profile {
  readonly body: string;
  readonly quantity: string;
  readonly unit: string;
  /** The undeformed length along the beam. */
  readonly s: readonly number[];
  readonly values: readonly number[];
  /** If given, the values are indices into these, such as open, stick and slip. */
  readonly states?: readonly string[];
}

/** What an analysis finds beyond its samples. */
export interface Findings {
  /** In Hz. */
  frequencies?: number[];
  /** In 1/s. */
  growthRates?: number[];
  /** For each mode, in kg along each axis. */
  effectiveMasses?: number[][];
  factors?: number[];
  /** Of a backbone curve, for each of its `frequencies`: in m, and over the linear frequency. */
  amplitudes?: number[];
  frequencyRatios?: number[];
  /** Of a polynomial of degree N in x and t, in SI. That of x^p t^q has the index p (N + 1) + q. */
  coefficients?: number[];
  /** The load factors at which a path turns back, in the order that it meets them. */
  limitFactors?: number[];
  /** The load factors at which a bar or a cross-section starts to yield, in order. */
  yieldFactors?: number[];
  profiles?: Profile[];
  /** The joints that share in a redundancy, and the outputs that read a reaction of theirs which is not unique. */
  redundantJoints?: string[];
  indeterminateOutputs?: string[];
  /** By contact, the largest penetration in m. */
  penetrations?: Record<string, number>;
  /** How often an integrator that partitions the coordinates chose other dependent ones. */
  repartitions?: number;
  /** In s: when it first raised its flag of stiffness, and when it turned from fixed-point iteration to Newton's. */
  stiffnessDetectedAt?: number;
  switchedToNewtonAt?: number;
}

export interface AnalysisResult extends Findings {
  type: string;
  time?: number[];
  loadFactor?: number[];
  /** One entry a sample. */
  outputs: Record<string, number[] | number[][]>;
  units: Record<string, string>;
  stats: AnalysisStats;
}

export type RunStatus = "ok" | "failed" | "cancelled";

/** The contents of `result.json`. */
export interface RunResult {
  format: typeof RESULT_FORMAT;
  model: string;
  status: RunStatus;
  /** Why the solver gave up, if it did. */
  error?: string;
  warnings: string[];
  analyses: Record<string, AnalysisResult>;
}
