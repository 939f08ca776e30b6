import { type Diagnostic, ModelError, type Simulation, SolverError, summarise } from "../core/index.ts";
import { type Check, checkExpectations, type CompiledModel } from "../dsl/index.ts";
import { EXIT, isFileError, unexpected } from "./errors.ts";
import type { Interruption } from "./interruption.ts";
import { type Loaded, printDiagnostics } from "./model-file.ts";
import { ProgressBar } from "./progress.ts";
import { readBack } from "./output/json.ts";
import { record, type RecordedRun } from "./output/recording.ts";
import type { Spool } from "./output/spool.ts";

/** How long the solver runs between looks at Ctrl-C and redraws of the progress bar. */
const SLICE_MS = 80;

export interface Outcome {
  readonly run: RecordedRun;
  /** Empty unless the run came to its end. */
  readonly checks: readonly Check[];
  readonly exitStatus: number;
}

interface Failure {
  readonly diagnostics: readonly Diagnostic[];
  readonly exitStatus: number;
}

/** Runs a model that has been built, into a spool, and checks its expects. Warnings and failures are printed. */
export async function execute(loaded: Required<Loaded>, spool: Spool, interruption: Interruption): Promise<Outcome> {
  const { compiled, simulation } = loaded;
  const analyses = record(simulation, spool);
  const bar = new ProgressBar();
  const warnings = new Set(loaded.diagnostics.map(summarise));
  simulation.events.on("warning", (warning) => {
    if (warnings.has(summarise(warning))) return;
    warnings.add(summarise(warning));
    bar.erase();
    printDiagnostics([warning], compiled);
  });

  const ending = await drive(simulation, bar, interruption).catch(asFailure);
  const common = { model: compiled.model.title, warnings: [...warnings], analyses };
  if (ending === "ok") return checked({ ...common, status: ending }, compiled);
  if (ending === "cancelled")
    return { run: { ...common, status: ending }, checks: [], exitStatus: interruption.exitStatus };
  printDiagnostics(ending.diagnostics, compiled);
  const error = ending.diagnostics.map(summarise).join("\n");
  return { run: { ...common, status: "failed", error }, checks: [], exitStatus: ending.exitStatus };
}

async function drive(
  simulation: Simulation,
  bar: ProgressBar,
  interruption: Interruption,
): Promise<"ok" | "cancelled"> {
  let progress = { analysis: "", fraction: 0 };
  simulation.events.on("analysisStart", ({ name }) => (progress = { analysis: name, fraction: 0 }));
  simulation.events.on("progress", (latest) => (progress = latest));
  try {
    while (advanceForSlice(simulation)) {
      bar.draw(progress.analysis, progress.fraction);
      if (!(await interruption.isRequested())) continue;
      simulation.cancel();
      return "cancelled";
    }
    return "ok";
  } finally {
    bar.erase();
  }
}

/** Whether there is more to do. */
function advanceForSlice(simulation: Simulation): boolean {
  const until = performance.now() + SLICE_MS;
  while (simulation.advance()) if (performance.now() >= until) return true;
  return false;
}

function asFailure(error: unknown): Failure {
  if (error instanceof ModelError) return { diagnostics: error.diagnostics, exitStatus: EXIT.mistake };
  // With a spool that cannot be written there is nothing to save.
  if (isFileError(error)) throw error;
  const { message, hint } = error instanceof SolverError ? error : unexpected(error);
  const location = error instanceof SolverError ? error.location : undefined;
  return { diagnostics: [{ severity: "error", message, hint, location }], exitStatus: EXIT.solverGaveUp };
}

function checked(run: RecordedRun, compiled: CompiledModel): Outcome {
  const checks = checkExpectations(compiled, readBack(run));
  return { run, checks, exitStatus: checks.every(({ ok }) => ok) ? EXIT.done : EXIT.expectFailed };
}
