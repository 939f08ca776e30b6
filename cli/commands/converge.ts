import { type Estimate, estimate } from "../convergence.ts";
import { CommandError, EXIT } from "../errors.ts";
import { execute } from "../execute.ts";
import { givenPlugins, type PluginOptions } from "../host.ts";
import { Interruption } from "../interruption.ts";
import { hasErrors, ModelFile, printDiagnostics } from "../model-file.ts";
import { componentNames, type RecordedAnalysis } from "../output/recording.ts";
import { withTemporarySpool } from "../output/scratch.ts";
import { aligned, printable, printNote, stdout } from "../terminal.ts";

export interface ConvergeOptions extends PluginOptions {
  readonly param: string;
  readonly set?: Record<string, string>;
  readonly values?: string;
  readonly levels?: string;
  readonly json?: boolean;
}

/** One number that a run gave. */
interface Reading {
  readonly name: string;
  readonly unit: string;
  readonly value: number;
  /** The size of what it is part of: a vector in all its samples, or a list of modes. */
  readonly scale: number;
}

type Quantity = Pick<Reading, "name" | "unit"> & { readonly values: readonly number[] } & Estimate;

const FORMAT = 1;
const [FEWEST_LEVELS, USUAL_LEVELS, MOST_LEVELS] = [3, 4, 20];

export async function converge(path: string, options: ConvergeOptions): Promise<number> {
  const { param, set = {} } = options;
  const file = new ModelFile(path, givenPlugins(options));
  const first = file.compile({ overrides: set });
  if (hasErrors(first.diagnostics)) {
    printDiagnostics(first.diagnostics, first);
    return EXIT.mistake;
  }
  const known = first.params.filter(({ value }) => typeof value === "number");
  const chosen = known.find(({ name }) => name === param);
  if (!chosen) {
    const hint =
      known.length > 0 ? `choose from ${known.map(({ name }) => name).join(", ")}` : "declare one, as in: param n = 8";
    throw new CommandError(`${path} has no param "${param}" that is a number`, hint);
  }
  const levels = levelsOf(chosen.value as number, chosen.unit, options);
  const interruption = new Interruption();
  const runs: Reading[][] = [];
  for (const level of levels) {
    const run = await readRun(file, { ...set, [param]: String(level) }, interruption);
    if (typeof run !== "number") runs.push(run);
    else {
      printNote(`the run with ${param} = ${level} did not come to its end`);
      if (runs.length >= FEWEST_LEVELS) report(first.model.title, levels.slice(0, runs.length), runs, options);
      return run;
    }
  }
  report(first.model.title, levels, runs, options);
  return EXIT.done;
}

/** A count is doubled, and anything else is halved, as a step or a tolerance is. */
function levelsOf(first: number, unit: string, { param, values, levels }: ConvergeOptions): number[] {
  if (values !== undefined) {
    const given = values.split(",").map(Number);
    const isInOrder = given.slice(1).every((value, k) => (value - given[k]) * (given[1] - given[0]) > 0);
    if (given.length >= FEWEST_LEVELS && isInOrder && given.every((value) => value > 0 && value < Infinity))
      return given;
    throw new CommandError(
      "--values needs three or more positive numbers, from coarse to fine",
      "write them in SI, as in --values 4,8,16",
    );
  }
  const length = Number(levels ?? USUAL_LEVELS);
  if (!Number.isInteger(length) || length < FEWEST_LEVELS || length > MOST_LEVELS) {
    throw new CommandError(`--levels needs a whole number from ${FEWEST_LEVELS} to ${MOST_LEVELS}`);
  }
  if (!(first > 0)) throw new CommandError(`${param} is ${first}, which cannot be refined`, "give --values");
  const factor = Number.isInteger(first) && unit === "" ? 2 : 0.5;
  return Array.from({ length }, (_, k) => first * factor ** k);
}

/** What a run gave, or the exit status of one that did not come to its end. */
async function readRun(
  file: ModelFile,
  overrides: Record<string, string>,
  interruption: Interruption,
): Promise<Reading[] | number> {
  const { compiled, diagnostics, simulation } = file.load({ overrides });
  printDiagnostics(diagnostics, compiled);
  if (!simulation) return EXIT.mistake;
  return withTemporarySpool(async (spool) => {
    const { run, exitStatus } = await execute({ compiled, diagnostics, simulation }, spool, interruption);
    if (run.status !== "ok") return exitStatus;
    const readings = run.analyses.flatMap(readingsOf);
    if (readings.length > 0) return readings;
    throw new CommandError(`${file.path} gives no number to follow`, "it needs an analysis, and an output or modes");
  });
}

function readingsOf(analysis: RecordedAnalysis): Reading[] {
  const { info, series, lastRow, findings } = analysis;
  const lists = [
    ["frequency", "Hz", findings.frequencies],
    ["factor", "", findings.factors],
    ["limit_factor", "", findings.limitFactors],
  ] as const;
  const found = lists.flatMap(([name, unit, values = []]) =>
    values.map((value, k) => ({ name: `${info.name}.${name}[${k + 1}]`, unit, value, scale: Math.abs(value) || 1 })),
  );
  const outputs = (lastRow ? series : []).flatMap((one) => {
    let scale = 0;
    analysis.scan((data, at) => {
      for (let k = 0; k < one.count; k++) scale = Math.max(scale, Math.abs(data[at + k]));
    }, one);
    return componentNames(one).map((name, k) => ({
      name: `${info.name}.${name}`,
      unit: one.unit,
      value: lastRow![one.first + k],
      scale,
    }));
  });
  return [...found, ...outputs];
}

function report(
  model: string,
  levels: readonly number[],
  runs: readonly Reading[][],
  { param, json }: ConvergeOptions,
): void {
  const sizes = levels.map((level) => (levels[1] > levels[0] ? 1 / level : level));
  const quantities = runs.at(-1)!.flatMap(({ name, unit, scale }): Quantity[] => {
    const values = runs.map((run) => run.find((reading) => reading.name === name)?.value ?? NaN);
    // A coarse model may lack a mode.
    const known = values.slice(values.findLastIndex(Number.isNaN) + 1);
    return known.length < FEWEST_LEVELS ? [] : [{ name, unit, values, ...estimate(sizes, known, scale) }];
  });
  if (json) return stdout.line(JSON.stringify({ format: FORMAT, model, param, values: levels, quantities }));
  stdout.line(`${stdout.paint("bold", printable(model))}\n${param} = ${levels.join(", ")}\n`);
  const head = ["", "unit", "finest", "extrapolated", "error", "order", ""];
  for (const line of aligned([head, ...quantities.map(rowOf)])) stdout.line(line);
  if (quantities.every(({ values }) => values.every((value) => value === values[0]))) {
    printNote(`no result changes with ${param}: check that the model uses it`);
  }
}

const REMARKS = {
  converging: "",
  oscillating: "closes in from both sides, with no order",
  round_off: "at round-off",
  not_converging: "NOT CONVERGING",
} as const;

function rowOf({ name, unit, values, extrapolated, error, order, status, isOrderSettled }: Quantity): string[] {
  const remark = isOrderSettled === false ? "the order is still changing" : REMARKS[status];
  const numbers = [
    values.at(-1)!.toPrecision(9),
    extrapolated?.toPrecision(9),
    error?.toExponential(1),
    order?.toFixed(2),
  ];
  return [printable(name), unit, ...numbers.map((text) => text ?? "-"), remark];
}
