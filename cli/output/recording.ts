import {
  type AnalysisInfo,
  type AnalysisStats,
  type Findings,
  type OutputInfo,
  type RunStatus,
  type Simulation,
} from "../../core/index.ts";
import type { RowVisitor, Spool } from "./spool.ts";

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

/** Sends a simulation's samples to a spool. The list that it returns gains each analysis as that ends. */
export function record({ events }: Pick<Simulation, "events">, spool: Spool): readonly RecordedAnalysis[] {
  const analyses: RecordedAnalysis[] = [];
  let start = 0;
  events.on("analysisStart", () => (start = spool.length));
  events.on("sample", (row) => spool.append(row));
  events.on("analysisEnd", (info, stats, findings) => {
    analyses.push({ info, stats: { ...stats }, findings, ...samplesSince(start, spool, info.outputs) });
  });
  return analyses;
}

type Samples = Omit<RecordedAnalysis, "info" | "stats" | "findings">;

function samplesSince(start: number, spool: Spool, outputs: readonly OutputInfo[]): Samples {
  let width = ABSCISSA.count;
  const series = outputs.map((output): Series => {
    const count = output.size ?? 1;
    width += count;
    return { ...output, first: width - count, count };
  });
  const rows = Math.floor((spool.length - start) / width);
  let lastRow: Float64Array | undefined;
  if (rows > 0) spool.scan({ start: start + (rows - 1) * width, width, rows: 1 }, (data) => (lastRow = data));
  return {
    series,
    rows,
    lastRow,
    scan: (visit, only) => spool.scan({ start, width, rows }, visit, only?.first, only?.count),
  };
}

/** The value of a series whose components start at `data[at]`. */
export function valueAt({ size }: Series, data: Float64Array, at: number): number | number[] {
  return size === undefined ? data[at] : Array.from(data.subarray(at, at + size));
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
