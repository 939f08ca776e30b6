import type { Check } from "../dsl/index.ts";
import { counted } from "../dsl/report/suggest.ts";
import { formatQuantity, formatSeconds } from "../viewer/format.ts";
import type { ReportCheck } from "../viewer/report.ts";
import type { Outcome } from "./execute.ts";
import { modeColumns } from "./output/modes.ts";
import type { RecordedAnalysis } from "./output/recording.ts";
import { finalValues, type NamedValue, penetrations } from "./output/values.ts";
import { aligned, type Channel, printable, stdout } from "./terminal.ts";

const MOST_VALUES = 12;
const MOST_MODES = 8;

const ENDINGS = {
  failed: "The run stopped at an error. The results so far are kept.",
  cancelled: "The run was cancelled. The results so far are kept.",
} as const;

export function printSummary({ run, checks }: Outcome): void {
  stdout.line(stdout.paint("bold", printable(run.model)));
  for (const analysis of run.analyses) printAnalysis(analysis);
  if (checks.length > 0) stdout.line();
  for (const check of checks) printCheck(check, stdout);
  stdout.line();
  if (run.warnings.length > 0)
    stdout.line(stdout.paint("yellow", `${counted(run.warnings.length, "warning")}, shown above.`));
  if (run.status !== "ok") stdout.line(stdout.paint("red", ENDINGS[run.status]));
}

function printAnalysis(analysis: RecordedAnalysis): void {
  const { info, stats } = analysis;
  const steps = counted(stats.steps, "step") + (stats.rejectedSteps > 0 ? ` (${stats.rejectedSteps} rejected)` : "");
  const effort = [counted(stats.coordinates, "coordinate"), ...(info.abscissa ? [steps] : [])].join(", ");
  stdout.line(
    `\n${stdout.paint("bold", info.name)}: ${info.type}, ${effort}, solved in ${formatSeconds(stats.seconds)}`,
  );
  const modes = modeValues(analysis);
  const values = modes.length > 0 ? modes : finalValues(analysis);
  const depths = penetrations(analysis).map(([contact, depth]) => [`penetration of ${contact}`, `${depth} at most`]);
  const { limitFactors, yieldFactors } = analysis.findings;
  const limits = Object.entries({ "yield factors": yieldFactors, "limit factors": limitFactors }).flatMap(
    ([name, factors = []]) => (factors.length > 0 ? [[name, firstOf(factors, "")]] : []),
  );
  for (const line of aligned([...values.slice(0, MOST_VALUES), ...limits, ...depths], "  ")) stdout.line(line);
  if (values.length > MOST_VALUES) stdout.line(`  and ${values.length - MOST_VALUES} more in the report`);
}

function modeValues({ findings }: RecordedAnalysis): NamedValue[] {
  const columns = modeColumns({ ...findings, effectiveMasses: undefined }).slice(1);
  return columns.map(({ name, unit, values }) => [name, firstOf(values, unit)]);
}

function firstOf(values: readonly number[], unit: string): string {
  const more = values.length > MOST_MODES ? ` and ${values.length - MOST_MODES} more` : "";
  return formatQuantity(values.slice(0, MOST_MODES), unit) + more;
}

export function describeCheck({ ok, location, text, message }: Check): ReportCheck {
  return { ok, place: `${location.file}:${location.line}`, text, outcome: message };
}

export function printCheck(check: Check, channel: Channel): void {
  const { ok, place, text, outcome } = describeCheck(check);
  channel.line(`${verdict(ok, channel)}  ${printable(text)}`);
  if (!ok) channel.line(`      ${printable(place)}: ${printable(outcome)}`);
}

export function verdict(ok: boolean, channel: Channel): string {
  return ok ? channel.paint("green", "pass") : channel.paint("red", "FAIL");
}
