import { RESULT_FORMAT, type RunResult } from "../../core/index.ts";
import type { CheckedAnalysis, CheckedResult, Samples } from "../../dsl/index.ts";
import type { Write } from "./chunks.ts";
import { ABSCISSA, type RecordedAnalysis, type RecordedRun, type Series, valueAt } from "./recording.ts";
import type { Cursor } from "./spool.ts";

type Outline = Omit<RunResult, "analyses"> & CheckedResult;

/** Stands in a result for a list of samples that stays on disk. */
class Stored<T extends number | number[]> implements Samples<T> {
  readonly analysis: RecordedAnalysis;
  readonly series: Series;
  readonly length: number;
  private cursor: Cursor | undefined;

  constructor(analysis: RecordedAnalysis, series: Series) {
    this.analysis = analysis;
    this.series = series;
    this.length = analysis.rows;
  }

  at(row: number): T | undefined {
    if (row >= this.length) return undefined;
    const cursor = (this.cursor ??= this.analysis.cursor(this.series));
    return valueAt(this.series, cursor.data, cursor.seek(row)) as T;
  }
}

/** Writes the contents of `result.json`, without holding any series in memory. */
export function writeJson(run: RecordedRun, write: Write): void {
  writeValue(readBack(run), write);
  write("\n");
}

/** The result as an object, whose samples are read from disk as they are asked for. */
export function readBack({ model, status, error, warnings, analyses }: RecordedRun): Outline {
  return {
    format: RESULT_FORMAT,
    model,
    status,
    ...(error !== undefined && { error }),
    warnings: [...warnings],
    analyses: Object.fromEntries(analyses.map((analysis) => [analysis.info.name, analysisOutline(analysis)])),
  };
}

function analysisOutline(analysis: RecordedAnalysis): CheckedAnalysis {
  const { info, series, findings, stats } = analysis;
  return {
    type: info.type,
    ...(info.abscissa && { [info.abscissa]: new Stored(analysis, ABSCISSA) }),
    outputs: Object.fromEntries(series.map((one) => [one.name, new Stored(analysis, one)])),
    units: Object.fromEntries(series.map(({ name, unit }) => [name, unit])),
    ...findings,
    stats,
  };
}

function writeValue(value: unknown, write: Write): void {
  if (value instanceof Stored) return writeSeries(value, write);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return write(JSON.stringify(value));
  write("{");
  Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .forEach(([key, member], i) => {
      write(`${i > 0 ? "," : ""}${JSON.stringify(key)}:`);
      writeValue(member, write);
    });
  write("}");
}

function writeSeries({ analysis, series }: Stored<number | number[]>, write: Write): void {
  write("[");
  analysis.scan((data, at, row) => write((row > 0 ? "," : "") + JSON.stringify(valueAt(series, data, at))), series);
  write("]");
}
