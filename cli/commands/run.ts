import { join, parse } from "node:path";
import type { Model } from "../../core/index.ts";
import { CommandError, EXIT, isFileError, reason } from "../errors.ts";
import { execute, type Outcome } from "../execute.ts";
import { createHost } from "../host.ts";
import { Interruption } from "../interruption.ts";
import { type Loaded, ModelFile, printDiagnostics } from "../model-file.ts";
import { inChunks } from "../output/chunks.ts";
import { csvFileNames, writeCsv } from "../output/csv.ts";
import { ANOTHER_FOLDER, type Producer, ResultFolder } from "../output/folder.ts";
import { writeJson } from "../output/json.ts";
import { reportPage } from "../output/report.ts";
import { withSpool, withTemporarySpool } from "../output/scratch.ts";
import { describeCheck, printCheck, printSummary } from "../summary.ts";
import { printable, stderr, stdout } from "../terminal.ts";

const RESULT = "result.json";
const REPORT = "report.html";

export interface RunOptions {
  readonly set?: Record<string, string>;
  readonly out?: string;
  readonly json?: boolean;
}

interface Job {
  readonly file: ModelFile;
  readonly loaded: Required<Loaded>;
  readonly options: RunOptions;
  readonly version: string;
  readonly interruption: Interruption;
}

export async function run(path: string, options: RunOptions, version: string): Promise<number> {
  const file = new ModelFile(path, createHost());
  const { compiled, diagnostics, simulation } = file.load({ overrides: options.set });
  printDiagnostics(diagnostics, compiled);
  if (!simulation) return EXIT.mistake;
  if (analysisNames(compiled.model).length === 0) {
    throw new CommandError(
      `${path} has no analysis to run`,
      "add one, such as: analysis motion: dynamic { duration = 1 s }",
    );
  }

  const job = {
    file,
    loaded: { compiled, diagnostics, simulation },
    options,
    version,
    interruption: new Interruption(),
  };
  if (options.json && options.out === undefined) return runWithoutFiles(job);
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
  const { file, loaded, options, interruption } = job;
  const csvNames = csvFileNames(analysisNames(loaded.compiled.model));
  folder.prepare([...csvNames.values(), RESULT, REPORT], file.inputs);
  return withSpool(folder.scratchPath("samples"), async (spool) => {
    const outcome = await execute(loaded, spool, interruption);
    if (wasRefused(outcome)) return outcome.exitStatus;
    folder.publish(resultFiles(outcome, csvNames, origin(job)), file.inputs);
    if (options.json) printJson(outcome);
    else {
      printSummary(outcome);
      stdout.line(`Report: ${printable(join(folder.path, REPORT))}`);
    }
    return outcome.exitStatus;
  });
}

/** A mistake that showed before the first sample is like any other: it has no result, and replaces none. */
function wasRefused({ run: { analyses }, exitStatus }: Outcome): boolean {
  return exitStatus === EXIT.mistake && analyses.every(({ rows }) => rows === 0);
}

function origin({ file, options, version }: Job): string[] {
  return [file.path, ...Object.entries(options.set ?? {}).map(([name, value]) => `${name} = ${value}`), version];
}

function resultFiles(outcome: Outcome, csvNames: ReadonlyMap<string, string>, from: string[]): Map<string, Producer> {
  const files = new Map<string, Producer>();
  for (const analysis of outcome.run.analyses) {
    files.set(csvNames.get(analysis.info.name)!, (write) => writeCsv(analysis, write));
  }
  files.set(REPORT, (write) => write(reportPage(outcome.run, outcome.checks.map(describeCheck), from)));
  return files.set(RESULT, (write) => writeJson(outcome.run, write));
}

function printJson(outcome: Outcome): void {
  inChunks(
    (write) => writeJson(outcome.run, write),
    (chunk) => stdout.write(chunk),
  );
  for (const check of outcome.checks) if (!check.ok) printCheck(check, stderr);
}
