import { type AnalysisResult, RESULT_FORMAT, type RunResult } from "../../core/index.ts";
import type { Write } from "./chunks.ts";
import { ABSCISSA, type RecordedAnalysis, type RecordedRun, type Series, valueAt } from "./recording.ts";

/** Stands in a result for a list of samples that is still on disk. */
class Stored {
  readonly analysis: RecordedAnalysis;
  readonly series: Series;

  constructor(analysis: RecordedAnalysis, series: Series) {
    this.analysis = analysis;
    this.series = series;
  }
}

/** Writes the contents of `result.json`, without holding any series in memory. */
export function writeJson(run: RecordedRun, write: Write): void {
  writeValue(outline(run), write);
  write("\n");
}

/** The result as an object. Each series is read from disk when it is first asked for. */
export function readBack(run: RecordedRun): RunResult {
  const result = outline(run);
  for (const analysis of Object.values(result.analyses)) {
    loadOnDemand(analysis);
    loadOnDemand(analysis.outputs);
  }
  return result as RunResult;
}

type AnalysisOutline = Omit<AnalysisResult, "time" | "loadFactor" | "outputs"> & { outputs: object };
type Outline = Omit<RunResult, "analyses"> & { analyses: Record<string, AnalysisOutline> };

function outline({ model, status, error, warnings, analyses }: RecordedRun): Outline {
  return {
    format: RESULT_FORMAT,
    model,
    status,
    ...(error !== undefined && { error }),
    warnings: [...warnings],
    analyses: Object.fromEntries(analyses.map((analysis) => [analysis.info.name, analysisOutline(analysis)])),
  };
}

function analysisOutline(analysis: RecordedAnalysis): AnalysisOutline {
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

function loadOnDemand(holder: object): void {
  for (const [key, value] of Object.entries(holder)) {
    if (!(value instanceof Stored)) continue;
    let loaded: unknown[] | undefined;
    Object.defineProperty(holder, key, { get: () => (loaded ??= load(value)) });
  }
}

function load({ analysis, series }: Stored): unknown[] {
  const samples: unknown[] = [];
  analysis.scan((data, at) => samples.push(valueAt(series, data, at)), series);
  return samples;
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

function writeSeries({ analysis, series }: Stored, write: Write): void {
  write("[");
  analysis.scan((data, at, row) => write((row > 0 ? "," : "") + JSON.stringify(valueAt(series, data, at))), series);
  write("]");
}
