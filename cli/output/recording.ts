import {
  type AnalysisInfo,
  type AnalysisStats,
  type Findings,
  type OutputInfo,
  type RunStatus,
  type Simulation,
} from "../../core/index.ts";
import type { Cursor, RowVisitor, Spool } from "./spool.ts";

/** An output, and where its components lie in a row. */
export interface Series extends OutputInfo {
  readonly first: number;
  readonly count: number;
}

/** The first column of every row. */
export const ABSCISSA: Series = { name: "", unit: "", first: 0, count: 1 };

/** An analysis that has ended. Its samples stay on disk. */
export interface RecordedAnalysis {
  readonly info: AnalysisInfo;
  readonly stats: AnalysisStats;
  readonly findings: Findings;
  readonly series: readonly Series[];
  readonly rows: number;
  /** Visits the columns of one series in each row, or whole rows. */
  scan(visit: RowVisitor, series?: Series): void;
  cursor(series: Series): Cursor;
  /** Undefined if there are no samples. */
  readonly lastRow: Float64Array | undefined;
}

export interface RecordedRun {
  readonly model: string;
  readonly status: RunStatus;
  readonly error?: string;
  readonly warnings: readonly string[];
  readonly analyses: readonly RecordedAnalysis[];
}

/** An analysis that has ended, and which numbers of the spool are its samples. */
interface EndedAnalysis extends Pick<RecordedAnalysis, "info" | "stats" | "findings"> {
  readonly start: number;
  readonly end: number;
}

/** All that a recording knows beside its spool. Its keys are part of the stored format. */
export interface RecordingState {
  readonly ended: EndedAnalysis[];
  /** Where the samples of the latest analysis start. */
  start: number;
}

/** Sends a simulation's samples to a spool. */
export class Recording {
  readonly state: RecordingState;
  private readonly spool: Spool;

  constructor({ events }: Pick<Simulation, "events">, spool: Spool, state: RecordingState = { ended: [], start: 0 }) {
    this.state = state;
    this.spool = spool;
    events.on("analysisStart", () => (state.start = spool.length));
    events.on("sample", (row) => spool.append(row));
    events.on("analysisEnd", (info, stats, findings) => {
      state.ended.push({ info, stats: { ...stats }, findings, start: state.start, end: spool.length });
    });
  }

  /** Those that have ended. */
  get analyses(): RecordedAnalysis[] {
    return this.state.ended.map((analysis) => withSamples(analysis, this.spool));
  }
}

function withSamples({ info, stats, findings, start, end }: EndedAnalysis, spool: Spool): RecordedAnalysis {
  let width = ABSCISSA.count;
  const series = info.outputs.map((output): Series => {
    const count = output.size ?? 1;
    width += count;
    return { ...output, first: width - count, count };
  });
  const rows = Math.floor((end - start) / width);
  let lastRow: Float64Array | undefined;
  if (rows > 0) spool.scan({ start: start + (rows - 1) * width, width, rows: 1 }, (data) => (lastRow = data));
  return {
    info,
    stats,
    findings,
    series,
    rows,
    lastRow,
    scan: (visit, only) => spool.scan({ start, width, rows }, visit, only?.first, only?.count),
    cursor: ({ first, count }) => spool.cursor({ start, width, rows }, first, count),
  };
}

/** The value of a series whose components start at `data[at]`. */
export function valueAt({ size }: Series, data: Float64Array, at: number): number | number[] {
  if (size === undefined) return data[at];
  const components: number[] = [];
  for (let i = 0; i < size; i++) components.push(data[at + i]);
  return components;
}

/** `tip.x` and `tip.y` for a vector in the plane, as a model would write them. */
export function componentNames({ name, size }: OutputInfo): string[] {
  if (size === undefined) return [name];
  return Array.from({ length: size }, (_, i) => (size <= 3 ? `${name}.${"xyz"[i]}` : `${name}[${i + 1}]`));
}

export const ABSCISSAS = {
  time: { name: "time", unit: "s" },
  loadFactor: { name: "load factor", unit: "" },
} as const;
