import { asPluginError, type Diagnostic, ModelError, SolverError, summarise } from "../core/index.ts";
import { type Check, checkExpectations, type CompiledModel } from "../dsl/index.ts";
import type { FilmState } from "../viewer/capture/film.ts";
import { drive } from "./drive.ts";
import { EXIT, isFileError, unexpected } from "./errors.ts";
import type { Interruption } from "./interruption.ts";
import { type Loaded, printDiagnostics } from "./model-file.ts";
import { ProgressBar } from "./progress.ts";
import { readBack } from "./output/json.ts";
import { type RecordedRun, Recording, type RecordingState } from "./output/recording.ts";
import type { Spool } from "./output/spool.ts";
import { printable, stderr } from "./terminal.ts";

/** What a run has announced up to some point. Its keys are part of the stored format. */
export interface History {
  readonly recording: RecordingState;
  /** Each distinct warning since the model was built, as one line. */
  readonly warnings: readonly string[];
  /** The frames of the report. */
  readonly film?: FilmState;
}

/** Where a run's checkpoints go. */
export interface Checkpoints {
  /** The least wall time between two. */
  readonly seconds: number;
  /** That of the checkpoint from which the simulation was restored. */
  readonly earlier: History | undefined;
  save(history: History): void;
}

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
export async function execute(
  loaded: Required<Loaded>,
  spool: Spool,
  interruption: Interruption,
  checkpoints?: Checkpoints,
): Promise<Outcome> {
  const { compiled, simulation } = loaded;
  const recording = new Recording(simulation, spool, checkpoints?.earlier?.recording);
  const bar = new ProgressBar();
  const ofModel = new Set(loaded.diagnostics.map(summarise));
  const ofRun = new Set(checkpoints?.earlier?.warnings);
  for (const warning of ofRun) stderr.line(`${stderr.paint("yellow", "earlier warning:")} ${printable(warning)}`);
  simulation.events.on("warning", (warning) => {
    const line = summarise(warning);
    if (ofModel.has(line) || ofRun.has(line)) return;
    ofRun.add(line);
    bar.erase();
    printDiagnostics([warning], compiled);
  });

  const saving = checkpoints && {
    seconds: checkpoints.seconds,
    save: (): void => checkpoints.save({ recording: recording.state, warnings: [...ofRun] }),
  };
  const ending = await drive(simulation, bar, interruption, saving).catch(asFailure);
  const common = { model: compiled.model.title, warnings: [...ofModel, ...ofRun], analyses: recording.analyses };
  if (ending === "ok") return checked({ ...common, status: ending }, compiled);
  if (ending === "cancelled")
    return { run: { ...common, status: ending }, checks: [], exitStatus: interruption.exitStatus };
  printDiagnostics(ending.diagnostics, compiled);
  const error = ending.diagnostics.map(summarise).join("\n");
  return { run: { ...common, status: "failed", error }, checks: [], exitStatus: ending.exitStatus };
}

function asFailure(error: unknown): Failure {
  if (error instanceof ModelError) return { diagnostics: error.diagnostics, exitStatus: EXIT.mistake };
  // With a spool that cannot be written there is nothing to save.
  if (isFileError(error)) throw error;
  const ofPlugin = error instanceof SolverError ? undefined : asPluginError(error);
  if (ofPlugin) return { diagnostics: [{ severity: "error", message: ofPlugin.message }], exitStatus: EXIT.mistake };
  const { message, hint } = error instanceof SolverError ? error : unexpected(error);
  const location = error instanceof SolverError ? error.location : undefined;
  return { diagnostics: [{ severity: "error", message, hint, location }], exitStatus: EXIT.solverGaveUp };
}

function checked(run: RecordedRun, compiled: CompiledModel): Outcome {
  const checks = checkExpectations(compiled, readBack(run));
  return { run, checks, exitStatus: checks.every(({ ok }) => ok) ? EXIT.done : EXIT.expectFailed };
}
