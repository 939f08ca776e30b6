import type { Space } from "../model/model.ts";
import type { AnalysisInfo, AnalysisStats, Findings, RunStatus } from "../model/results.ts";
import type { Drawing, ModeShape } from "./drawing.ts";

/** Where a writer's files go. */
export interface FileSink {
  /** Adds to the end of a file, which starts empty. A name has no folders. Text is written as UTF-8. */
  append(name: string, data: string | Uint8Array): void;
  /** Tells the user something about the files. */
  note?(text: string): void;
}

/** A simulation as a writer sees it. During `sample` it stands at that sample. */
export interface SimulationView {
  readonly model: { readonly title: string; readonly space: Space };
  readonly time: number;
  /** How much of the current analysis is done, from 0 to 1. */
  readonly fraction: number;
  /** Between its samples, if the model has chosen it. */
  readonly interval: number | undefined;
  /** It is made when it is first asked for. */
  readonly drawing: Drawing;
}

/** Hears one run, as it goes. Each method is optional. */
export interface Writer {
  analysisStart?(info: AnalysisInfo): void;
  /** The abscissa (0 if there is none), then the components of each output. The array is reused. */
  sample?(row: Float64Array): void;
  mode?(mode: ModeShape): void;
  analysisEnd?(info: AnalysisInfo, stats: AnalysisStats, findings: Findings): void;
  finish?(status: RunStatus): void;
  /** What it needs to go on from a checkpoint: anything that JSON can hold. */
  save?(): unknown;
}

export interface Format {
  /** Whether it can go on from what its writer `saved`, with the files as they were then. */
  readonly canResume?: boolean;
  start(simulation: SimulationView, files: FileSink, saved?: unknown): Writer;
}
