import type { Space } from "../model/model.ts";
import type { AnalysisInfo, AnalysisStats, Findings, RunStatus } from "../model/results.ts";

/** Where a writer's files go. */
export interface FileSink {
  /** Adds to the end of a file, which starts empty. A name has no folders. Text is written as UTF-8. */
  append(name: string, data: string | Uint8Array): void;
}

/** A simulation as a writer sees it. During `sample` it stands at that sample. */
export interface SimulationView {
  readonly model: { readonly title: string; readonly space: Space };
  readonly time: number;
}

/** Hears one run, as it goes. Each method is optional. */
export interface Writer {
  analysisStart?(info: AnalysisInfo): void;
  /** The abscissa (0 if there is none), then the components of each output. The array is reused. */
  sample?(row: Float64Array): void;
  analysisEnd?(info: AnalysisInfo, stats: AnalysisStats, findings: Findings): void;
  finish?(status: RunStatus): void;
}

export interface Format {
  start(simulation: SimulationView, files: FileSink): Writer;
}
