import { SolverError, summarise } from "../model/diagnostic.ts";
import { type AnalysisInfo, type AnalysisResult, RESULT_FORMAT, type RunResult } from "../model/results.ts";
import type { Simulation } from "./simulation.ts";

function seriesOf(info: AnalysisInfo, rows: readonly Float64Array[]): Omit<AnalysisResult, "stats"> {
  let column = 1;
  const outputs = info.outputs.map(({ name, size }) => {
    const first = column;
    column += size ?? 1;
    return [
      name,
      size ? rows.map((row) => [...row.subarray(first, first + size)]) : rows.map((row) => row[first]),
    ] as const;
  });
  return {
    type: info.type,
    ...(info.abscissa && { [info.abscissa]: rows.map((row) => row[0]) }),
    outputs: Object.fromEntries(outputs),
    units: Object.fromEntries(info.outputs.map(({ name, unit }) => [name, unit])),
  };
}

/** Keeps in memory all that a simulation announces. */
export class Recorder {
  readonly result: RunResult;

  constructor({ model, warnings, events }: Simulation, keepsSamples = true) {
    const result: RunResult = (this.result = {
      format: RESULT_FORMAT,
      model: model.title,
      status: "ok",
      warnings: warnings.map(summarise),
      analyses: {},
    });
    let rows: Float64Array[] = [];
    events.on("analysisStart", () => (rows = []));
    if (keepsSamples) events.on("sample", (row) => rows.push(row.slice()));
    events.on("warning", (warning) => result.warnings.push(summarise(warning)));
    events.on("analysisEnd", (info, stats, findings) => {
      result.analyses = {
        ...result.analyses,
        [info.name]: { ...seriesOf(info, rows), ...findings, stats: { ...stats } },
      };
    });
  }
}

/** Runs all that is left. If a solver gives up, the result says why and holds the samples so far. */
export function runToEnd(simulation: Simulation): RunResult {
  const { result } = new Recorder(simulation);
  try {
    while (simulation.advance());
    if (simulation.isCancelled) result.status = "cancelled";
  } catch (error) {
    if (!(error instanceof SolverError)) throw error;
    result.status = "failed";
    result.error = summarise({ severity: "error", message: error.message, hint: error.hint, location: error.location });
  }
  return result;
}
