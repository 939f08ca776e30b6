import { type Plugin, summarise } from "../../core/index.ts";
import type { Check, CompiledModel } from "../../dsl/index.ts";
import { counted } from "../../dsl/report/suggest.ts";
import { findModels } from "../discovery.ts";
import { CommandError, EXIT, unexpected } from "../errors.ts";
import { execute } from "../execute.ts";
import { canonicalPath } from "../../library/files.ts";
import { givenPlugins, type PluginOptions } from "../host.ts";
import { Interruption } from "../interruption.ts";
import { hasErrors, ModelFile, printDiagnostics } from "../model-file.ts";
import { withTemporarySpool } from "../output/scratch.ts";
import { withoutUnloaded } from "../plugins/unloaded.ts";
import { printable, printError, stdout } from "../terminal.ts";
import { describeCheck, verdict } from "../summary.ts";

export interface VerifyOptions extends PluginOptions {
  readonly json?: boolean;
}

/** One run: a file as it stands, or one of its cases. */
interface Trial {
  readonly file: ModelFile;
  readonly case?: string;
}

interface Verdict {
  readonly checks: readonly Check[];
  /** Why the run did not come to its end. */
  readonly error?: string;
  readonly exitStatus: number;
}

/** An entry of `checks` in the JSON. A run that did not come to its end is one failed entry, with no line. */
interface Entry {
  readonly file: string;
  readonly case: string | null;
  readonly line: number | null;
  readonly expected: Check["expected"];
  readonly actual: Check["actual"];
  readonly ok: boolean;
  readonly error?: string;
}

/** When runs end in several ways, the first of these is the command's status. */
const GRAVEST_FIRST = [EXIT.mistake, EXIT.solverGaveUp, EXIT.expectFailed];

export async function verify(paths: readonly string[], options: VerifyOptions): Promise<number> {
  const { json } = options;
  const trials = planTrials(paths, givenPlugins(options));
  const interruption = new Interruption();
  const checks: Entry[] = [];
  const statuses = new Set<number>();
  for (const trial of trials) {
    const result = await attempt(trial, interruption);
    checks.push(...entries(trial, result));
    statuses.add(result.exitStatus);
    if (!json) printVerdict(trial, result);
    if (await interruption.isRequested()) break;
  }
  const passed = checks.filter(({ ok }) => ok).length;
  const failed = checks.length - passed;
  stdout.line(json ? JSON.stringify({ passed, failed, checks }) : `\n${passed} passed, ${failed} failed`);
  return interruption.exitStatus || (GRAVEST_FIRST.find((status) => statuses.has(status)) ?? EXIT.done);
}

function planTrials(paths: readonly string[], plugins: readonly Plugin[]): Trial[] {
  const plans = withoutUnloaded(findModels(paths), plugins).map(({ path, named }) => {
    const file = new ModelFile(path, plugins);
    const compiled = file.compile();
    const self = canonicalPath(path);
    const includes = [...file.inputs.keys()].filter((input) => input !== self);
    return { self, includes, standsAlone: named || standsAlone(compiled), trials: trialsOf(file, compiled) };
  });
  // A part that other models include is checked through them.
  const isPart = (path: string, own: readonly string[]): boolean =>
    plans.some(({ self, includes }) => includes.includes(path) && !own.includes(self));
  return plans.filter((plan) => plan.standsAlone || !isPart(plan.self, plan.includes)).flatMap(({ trials }) => trials);
}

function standsAlone({ diagnostics, model }: CompiledModel): boolean {
  return !hasErrors(diagnostics) && model.declarations.some(({ kind }) => kind === "analysis");
}

function trialsOf(file: ModelFile, { diagnostics, cases, expectations }: CompiledModel): Trial[] {
  // A mistake in the file would otherwise be reported again for each case.
  if (cases.length === 0 || hasErrors(diagnostics)) return [{ file }];
  return [...(expectations.length > 0 ? [{ file }] : []), ...cases.map(({ title }) => ({ file, case: title }))];
}

async function attempt(trial: Trial, interruption: Interruption): Promise<Verdict> {
  try {
    return await runTrial(trial, interruption);
  } catch (error) {
    if (error instanceof CommandError) throw error;
    const fault = unexpected(error);
    printError(fault);
    return { checks: [], error: fault.message, exitStatus: EXIT.mistake };
  }
}

async function runTrial(trial: Trial, interruption: Interruption): Promise<Verdict> {
  const { compiled, diagnostics, simulation } = trial.file.load({ case: trial.case });
  printDiagnostics(diagnostics, compiled);
  if (!simulation) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    return { checks: [], error: errors.map(summarise).join("\n"), exitStatus: EXIT.mistake };
  }
  const { run, checks, exitStatus } = await withTemporarySpool((spool) =>
    execute({ compiled, diagnostics, simulation }, spool, interruption),
  );
  return { checks, error: run.status === "cancelled" ? "the run was cancelled" : run.error, exitStatus };
}

function entries(trial: Trial, { checks, error }: Verdict): Entry[] {
  const title = trial.case ?? null;
  if (error !== undefined) {
    return [{ file: trial.file.path, case: title, line: null, expected: null, actual: null, ok: false, error }];
  }
  return checks.map(({ location: { file, line }, expected, actual, ok }) => ({
    file,
    case: title,
    line,
    expected,
    actual,
    ok,
  }));
}

function printVerdict(trial: Trial, { checks, error, exitStatus }: Verdict): void {
  const name = trial.file.path + (trial.case === undefined ? "" : ` "${trial.case}"`);
  const tally = error === undefined ? counted(checks.length, "check") : "did not run to its end";
  stdout.line(`${verdict(exitStatus === EXIT.done, stdout)}  ${printable(name)}: ${tally}`);
  for (const { place, text, outcome } of checks.filter(({ ok }) => !ok).map(describeCheck)) {
    stdout.line(`      ${printable(`${place}: ${text}`)}\n        ${printable(outcome)}`);
  }
}
