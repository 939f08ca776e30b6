import { ModelError, type Simulation, SolverError, summarise } from "../../../core/index.ts";
import { checkExpectations } from "../../../dsl/index.ts";
import { reason } from "../../../library/reasons.ts";
import { Film } from "../../../viewer/capture/film.ts";
import { formatNumber, labelled } from "../../../viewer/format.ts";
import type { Table } from "../../../viewer/report.ts";
import { type Draft, NO_RESULTS, type Outcome, type Progress } from "../../../viewer/studio/protocol.ts";
import { chartGroups } from "../../output/charts.ts";
import { readBack } from "../../output/json.ts";
import { modeColumns } from "../../output/modes.ts";
import { type RecordedAnalysis, Recording } from "../../output/recording.ts";
import { finalValues, penetrations } from "../../output/values.ts";
import { compile, host, isError, optionsOf } from "./inspect.ts";
import { memorySpool } from "./samples.ts";

/** How long the solver runs between looks at its messages. */
const SLICE_MS = 100;

export interface Watcher {
  readonly isCancelled: boolean;
  report(progress: Progress): void;
}

function errorsOf(error: unknown): string[] {
  if (error instanceof ModelError) return error.diagnostics.map(summarise);
  if (!(error instanceof SolverError)) return [reason(error)];
  return [summarise({ severity: "error", message: error.message, hint: error.hint, location: error.location })];
}

function tablesOf(analysis: RecordedAnalysis): Table[] {
  const columns = modeColumns(analysis.findings);
  const modes = columns[0]?.values.map((_, k) => columns.map(({ values }) => formatNumber(values[k]))) ?? [];
  const depths = penetrations(analysis).map(([contact, depth]) => [`largest penetration of ${contact}`, depth]);
  return [
    { title: "Modes", headings: columns.map(({ name, unit }) => labelled(name, unit)), rows: modes },
    { title: "At the end", headings: ["quantity", "value"], rows: [...finalValues(analysis), ...depths] },
  ].filter(({ rows }) => rows.length > 0);
}

/** Gives the errors that stopped it, if any. */
async function advanceToEnd(simulation: Simulation, watcher: Watcher): Promise<string[]> {
  let progress: Progress = { analysis: "", fraction: 0 };
  simulation.events.on("progress", (latest) => (progress = latest));
  try {
    for (let due = 0; simulation.advance();) {
      if (performance.now() < due) continue;
      watcher.report({ analysis: progress.analysis, fraction: progress.fraction });
      await new Promise((resolve) => setTimeout(resolve));
      if (watcher.isCancelled) simulation.cancel();
      due = performance.now() + SLICE_MS;
    }
    return [];
  } catch (error) {
    return errorsOf(error);
  }
}

export async function run(draft: Draft, watcher: Watcher): Promise<Outcome> {
  const compiled = compile(draft, optionsOf(draft));
  const mistakes = compiled.diagnostics.filter(isError);
  if (mistakes.length > 0) return { ...NO_RESULTS, status: "failed", errors: mistakes.map(summarise) };
  let simulation: Simulation;
  try {
    simulation = host.build(compiled.model, { drawing: true });
  } catch (error) {
    return { ...NO_RESULTS, status: "failed", errors: errorsOf(error) };
  }
  const film = new Film(simulation);
  const recording = new Recording(simulation, memorySpool());
  const heard = new Set([...compiled.diagnostics, ...simulation.warnings].map(summarise));
  simulation.events.on("warning", (warning) => heard.add(summarise(warning)));

  const errors = await advanceToEnd(simulation, watcher);
  const status = errors.length > 0 ? "failed" : simulation.isCancelled ? "cancelled" : "ok";
  const [{ analyses }, warnings] = [recording, [...heard]];
  const result = readBack({ model: compiled.model.title, status, warnings, analyses });
  const checks = status === "ok" ? checkExpectations(compiled, result) : [];
  return {
    status,
    errors,
    warnings,
    checks: checks.map(({ ok, text, message }) => ({ ok, text, outcome: message })),
    analyses: analyses.map((analysis) => ({
      name: analysis.info.name,
      type: analysis.info.type,
      tables: tablesOf(analysis),
      chartGroups: chartGroups(analysis),
    })),
    footage: film.footage,
  };
}
