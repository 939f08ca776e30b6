import { join, parse } from "node:path";
import { setFlagsFromString } from "node:v8";
import { type Model, startWriters } from "../../core/index.ts";
import { Film, type Footage } from "../../viewer/capture/film.ts";
import { CommandError, EXIT, isFileError, reason } from "../errors.ts";
import { execute, type Outcome } from "../execute.ts";
import { givenPlugins, type PluginOptions } from "../host.ts";
import { Interruption } from "../interruption.ts";
import { type Loaded, ModelFile, printDiagnostics } from "../model-file.ts";
import { inChunks } from "../output/chunks.ts";
import { csvFileNames, writeCsv } from "../output/csv.ts";
import { ANOTHER_FOLDER, type Producer, readInChunks, ResultFolder } from "../output/folder.ts";
import { writeJson } from "../output/json.ts";
import { withLock } from "../output/lock.ts";
import { reportPage } from "../output/report.ts";
import { withTemporarySpool } from "../output/scratch.ts";
import { chosenFormats, ScratchSink } from "../plugins/formats.ts";
import { fingerprint, identify } from "../resume/identity.ts";
import { CHECKPOINT, Keeper, SAMPLES } from "../resume/keeper.ts";
import { Written } from "../resume/written.ts";
import { describeCheck, printCheck, printSummary } from "../summary.ts";
import { printable, printNote, stderr, stdout } from "../terminal.ts";

const RESULT = "result.json";
const REPORT = "report.html";

export interface RunOptions extends PluginOptions {
  readonly set?: Record<string, string>;
  readonly out?: string;
  readonly json?: boolean;
  readonly format?: readonly string[];
  readonly vtk?: boolean;
  readonly resume?: boolean;
  /** The seconds between checkpoints. */
  readonly checkpoint: number;
}

interface Job {
  readonly file: ModelFile;
  readonly loaded: Required<Loaded>;
  readonly options: RunOptions;
  readonly version: string;
  /** The formats, if there are some and a checkpoint can keep them all. */
  readonly keptFormats: readonly string[] | undefined;
  readonly interruption: Interruption;
}

/** Where a job's files go. */
interface Target {
  readonly folder: ResultFolder;
  readonly keeper: Keeper;
  readonly csvNames: ReadonlyMap<string, string>;
  readonly fingerprint: string;
}

export async function run(path: string, options: RunOptions, version: string): Promise<number> {
  const writesFiles = !options.json || options.out !== undefined;
  if (options.resume && !writesFiles) {
    const hint = `name the folder of the run, as in --out ${printable(defaultFolder(path))}`;
    throw new CommandError("--json without --out uses no folder, so there is nothing for --resume", hint);
  }
  const wanted = [...(options.format ?? []), ...(options.vtk ? ["vtk"] : [])];
  if (wanted.length > 0 && !writesFiles) {
    throw new CommandError("--json alone writes no files", `add --out, for ${options.vtk ? "--vtk" : "--format"}`);
  }
  const file = new ModelFile(path, givenPlugins(options));
  const formats = chosenFormats(wanted, file.host.registry).toSorted();
  const { compiled, diagnostics, simulation } = file.load({ overrides: options.set, formats, drawing: writesFiles });
  printDiagnostics(diagnostics, compiled);
  if (!simulation) return EXIT.mistake;
  const fleeting = formats.find((_, k) => !simulation.formats[k].canResume);
  if (fleeting && options.resume) {
    throw new CommandError(
      `--format ${fleeting} is written as the run goes, so it cannot be resumed`,
      "leave out one of them",
    );
  }
  if (analysisNames(compiled.model).length === 0) {
    throw new CommandError(
      `${path} has no analysis to run`,
      "add one, such as: analysis motion: dynamic { duration = 1 s }",
    );
  }

  // V8 doubles its young generation once enough bytes have survived there in all, so it would grow with the run's length.
  setFlagsFromString("--semi-space-growth-factor=1");
  const job = {
    file,
    loaded: { compiled, diagnostics, simulation },
    options,
    version,
    keptFormats: fleeting || formats.length === 0 ? undefined : formats,
    interruption: new Interruption(),
  };
  if (!writesFiles) return runWithoutFiles(job);
  const folder = new ResultFolder(options.out ?? defaultFolder(path));
  return runInto(folder, job).catch((error: unknown) => {
    throw isFileError(error)
      ? new CommandError(`cannot write into ${folder.path}: ${reason(error)}`, ANOTHER_FOLDER)
      : error;
  });
}

function defaultFolder(path: string): string {
  // A stem of dots alone would lead out of results/.
  return join("results", parse(path).name.replace(/^\.+$/, "model"));
}

function analysisNames({ declarations }: Model): string[] {
  return declarations.filter(({ kind }) => kind === "analysis").map(({ name }) => name);
}

function runWithoutFiles({ loaded, interruption }: Job): Promise<number> {
  return withTemporarySpool(async (spool) => {
    const outcome = await execute(loaded, spool, interruption);
    if (!wasRefused(outcome)) printJson(outcome);
    return outcome.exitStatus;
  });
}

async function runInto(folder: ResultFolder, job: Job): Promise<number> {
  const { file, loaded, options, version } = job;
  const csvNames = csvFileNames(analysisNames(loaded.compiled.model));
  const names = [...csvNames.values(), RESULT, REPORT, CHECKPOINT, SAMPLES];
  folder.prepare(names, file.inputs);
  const identity = { ...identify(file, loaded.compiled, options.set), formats: job.keptFormats };
  const written = new Written(folder.path, new ScratchSink(folder.path, names));
  const keeper = new Keeper(folder.path, loaded.simulation, identity, options.checkpoint, written);
  const target = { folder, keeper, csvNames, fingerprint: fingerprint(identity, version) };
  return withLock(folder.path, async () => {
    try {
      const earlier = options.resume && !keeper.hasCheckpoint ? folder.exitStatusOf(target.fingerprint) : undefined;
      if (earlier !== undefined) return showFinished(target, job, earlier);
      findStart(target, job);
      return await solveInto(target, job);
    } finally {
      keeper.close();
    }
  });
}

function showFinished({ folder, keeper }: Target, { options }: Job, exitStatus: number): number {
  keeper.discard();
  const ending = exitStatus === EXIT.done ? "" : `, with exit status ${exitStatus}`;
  printNote(`the run in ${folder.path} has already finished${ending}; leave out --resume to run it again`);
  if (options.json) readInChunks(join(folder.path, RESULT), (chunk) => stdout.write(chunk));
  else printReportPath(folder);
  return exitStatus;
}

function findStart({ folder: { path }, keeper }: Target, { file, options }: Job): void {
  if (!keeper.hasCheckpoint) {
    if (options.resume) printNote(`there is nothing to resume in ${path}, so the run starts afresh`);
  } else if (!options.resume) printNote(`this replaces the unfinished run in ${path}, which --resume would continue`);
  else if (keeper.resume(file.path)) return printNote(`resuming the run in ${path}`);
  else printNote(`the samples of the unfinished run in ${path} are cut short or damaged, so it starts afresh`);
  keeper.startAfresh();
}

async function solveInto({ folder, keeper, csvNames, fingerprint: ofRun }: Target, job: Job): Promise<number> {
  const { sink } = keeper.written;
  const writers = startWriters(job.loaded.simulation, sink, keeper.earlier?.written?.writers);
  keeper.written.writers = writers;
  const film = new Film(job.loaded.simulation, keeper.earlier?.film);
  const outcome = await execute(job.loaded, keeper.spool, job.interruption, {
    seconds: keeper.seconds,
    earlier: keeper.earlier,
    save: (history) => keeper.save({ ...history, film: film.state }),
  });
  const { exitStatus } = outcome;
  if (wasRefused(outcome)) return exitStatus;
  const finished = outcome.run.status === "cancelled" ? undefined : { fingerprint: ofRun, exitStatus };
  writers.finish(outcome.run.status);
  const written = sink.close();
  folder.prepare([...written.keys()], job.file.inputs);
  folder.publish(
    new Map<string, Producer | string>([...written, ...resultFiles(outcome, csvNames, origin(job), film.footage)]),
    job.file.inputs,
    finished,
  );
  if (finished) keeper.discard();
  if (job.options.json) printJson(outcome);
  else {
    printSummary(outcome);
    printReportPath(folder);
  }
  return exitStatus;
}

function printReportPath(folder: ResultFolder): void {
  stdout.line(`Report: ${printable(join(folder.path, REPORT))}`);
}

/** A mistake that showed before the first sample is like any other: it has no result, and replaces none. */
function wasRefused({ run: { analyses }, exitStatus }: Outcome): boolean {
  return exitStatus === EXIT.mistake && analyses.every(({ rows }) => rows === 0);
}

function origin({ file, options, version }: Job): string[] {
  return [file.path, ...Object.entries(options.set ?? {}).map(([name, value]) => `${name} = ${value}`), version];
}

function resultFiles(
  outcome: Outcome,
  csvNames: ReadonlyMap<string, string>,
  from: string[],
  footage: Footage,
): Map<string, Producer> {
  const files = new Map<string, Producer>();
  for (const analysis of outcome.run.analyses) {
    files.set(csvNames.get(analysis.info.name)!, (write) => writeCsv(analysis, write));
  }
  files.set(REPORT, (write) => write(reportPage(outcome.run, outcome.checks.map(describeCheck), from, footage)));
  return files.set(RESULT, (write) => writeJson(outcome.run, write));
}

function printJson(outcome: Outcome): void {
  inChunks(
    (write) => writeJson(outcome.run, write),
    (chunk) => stdout.write(chunk),
  );
  for (const check of outcome.checks) if (!check.ok) printCheck(check, stderr);
}
