import type { Diagnostic } from "../model/diagnostic.ts";
import type { AnalysisInfo, AnalysisStats, Findings } from "../model/results.ts";
import type { ModeShape } from "../plugin/drawing.ts";

/** What a simulation announces. Recorders and progress bars only listen. */
export interface SimulationEvents {
  analysisStart: [info: AnalysisInfo];
  /** The abscissa (0 if there is none), then the components of each output. The array is reused: copy what you keep. */
  sample: [row: Float64Array];
  /** Each mode that an analysis finds, in order. */
  mode: [mode: ModeShape];
  /** After each step. The object is reused. */
  progress: [progress: { readonly analysis: string; readonly fraction: number }];
  warning: [warning: Diagnostic];
  /** Also when the analysis fails or is cancelled. */
  analysisEnd: [info: AnalysisInfo, stats: AnalysisStats, findings: Findings];
}

/** The size of a model. */
export interface Census {
  readonly coordinates: number;
  readonly constraints: number;
  readonly redundantConstraints: number;
  readonly freeMotions: number;
  /** The joints that share in a redundancy, whose reactions are therefore not unique. */
  readonly redundantJoints: readonly string[];
}
