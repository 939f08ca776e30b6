import { type AnalysisResult, type Expr, type RunResult, type Scalar, Tape } from "../../core/index.ts";
import { variablesOf } from "../model/context.ts";
import { shown } from "../report/suggest.ts";
import { clip, type Curve, interpolate, isRising, lastOf, REDUCTIONS, type Samples } from "./curve.ts";
import { isSeries, type Moment, type Probe } from "./probe.ts";

/** The results lack what an expect asks for. The message says what. */
export class Missing extends Error {}

function missing(message: string): never {
  throw new Missing(message);
}

/** The result of an analysis, whose samples may lie elsewhere than in arrays. */
export interface CheckedAnalysis extends Omit<AnalysisResult, "time" | "loadFactor" | "outputs"> {
  readonly time?: Samples;
  readonly loadFactor?: Samples;
  readonly outputs: Readonly<Record<string, Samples<number | number[]>>>;
}

/** What expects read of a run. A `RunResult` is one. */
export interface CheckedResult extends Pick<RunResult, "status"> {
  readonly analyses: Readonly<Record<string, CheckedAnalysis>>;
}

/** A formula at each row of its variables' values. Where one of them is not finite, neither is the result. */
function evaluateRows(formula: Scalar, variables: readonly Expr[], columns: readonly Samples[]): Samples {
  const row = new Float64Array(variables.length);
  const tape = new Tape([formula], (leaf) => ({ array: row, index: variables.indexOf(leaf) }));
  const at = (i: number): number => {
    for (let k = 0; k < row.length; k++) {
      row[k] = columns[k].at(columns[k].length === 1 ? 0 : i) ?? NaN;
      if (!Number.isFinite(row[k])) return NaN;
    }
    return tape.run()[0];
  };
  return { length: Math.max(1, ...columns.map(({ length }) => length)), at };
}

/** Works out the formulas of expects from the results of a run. */
export class ResultReader {
  private readonly result: CheckedResult;
  private readonly probes: ReadonlyMap<Expr, Probe>;

  constructor(result: CheckedResult, probes: ReadonlyMap<Expr, Probe>) {
    this.result = result;
    this.probes = probes;
  }

  /** A series counts with its last value. */
  value(formula: Scalar): number {
    const variables = variablesOf([formula]);
    return evaluateRows(
      formula,
      variables,
      variables.map((each) => [lastOf(this.column(each))]),
    ).at(0)!;
  }

  private analysis(name: string): CheckedAnalysis {
    const { analyses, status } = this.result;
    if (!Object.hasOwn(analyses, name)) missing(`the analysis "${name}" did not run`);
    if (status !== "ok" && Object.keys(analyses).at(-1) === name) missing(`the run ended early, in or after "${name}"`);
    return analyses[name];
  }

  private samples(formula: Scalar): Samples {
    const variables = variablesOf([formula]);
    return evaluateRows(
      formula,
      variables,
      variables.map((each) => this.column(each)),
    );
  }

  /** The samples of a series, or the one value of anything else. */
  private column(variable: Expr): Samples {
    const probe = this.probes.get(variable)!;
    const analysis = this.analysis(probe.analysis);
    const lacks = (what: string): never => missing(`the analysis "${probe.analysis}" has no ${what}`);
    switch (probe.is) {
      case "output": {
        const rows = analysis.outputs[probe.name] ?? [];
        if (rows.length === 0) lacks(`samples of "${probe.name}"`);
        const at = (i: number): number => {
          const row = rows.at(i);
          return (Array.isArray(row) ? row[probe.component ?? 0] : row) ?? NaN;
        };
        return { length: rows.length, at };
      }
      case "abscissa":
        return analysis[probe.key]?.length ? analysis[probe.key]! : lacks(probe.key);
      case "window":
        return this.samples(probe.formula);
      case "reduction":
        return [this.reduce(probe)];
      case "statistic":
        return [(Reflect.get(analysis.stats, probe.key) as number | undefined) ?? lacks(probe.key)];
      case "finding": {
        const found = (Reflect.get(analysis, probe.key) as number[] | undefined) ?? [];
        return [found[probe.index - 1] ?? lacks(`item ${probe.index} among its ${found.length} ${probe.key}`)];
      }
    }
  }

  private reduce({ analysis: name, formula, how }: Extract<Probe, { is: "reduction" }>): number {
    const { time, loadFactor } = this.analysis(name);
    const ys = this.samples(formula);
    const xs = time ?? loadFactor ?? [0];
    let curve: Curve = { xs, ys: ys.length === 1 ? { length: xs.length, at: () => ys.at(0) } : ys };
    for (const { from, to } of this.windowsOf(formula)) {
      const [start, end] = [this.locate(from, xs, name), this.locate(to, xs, name)];
      const [low, high] = [Math.max(start, curve.xs.at(0)!), Math.min(end, lastOf(curve.xs))];
      curve = low <= high ? clip(curve, low, high) : missing("its window is empty");
    }
    return typeof how === "string" ? REDUCTIONS[how](curve) : interpolate(curve, this.locate(how, curve.xs, name));
  }

  private windowsOf(formula: Scalar): Extract<Probe, { is: "window" }>[] {
    const series = variablesOf([formula])
      .map((each) => this.probes.get(each)!)
      .filter(isSeries);
    return series.flatMap((probe) => (probe.is === "window" ? [probe, ...this.windowsOf(probe.formula)] : []));
  }

  /** A moment as a number within the samples, which it may miss by rounding. */
  private locate(moment: Moment, xs: Samples, name: string): number {
    const { time, loadFactor } = this.analysis(name);
    if (!time && (moment.isTime || !loadFactor)) missing(`the analysis "${name}" has no time`);
    if (!isRising(xs)) missing(`the load factor of "${name}" turns back, so it names no one point`);
    const [x, first, last] = [this.value(moment.value), xs.at(0)!, lastOf(xs)];
    const slack = 1e-9 * Math.max(Math.abs(first), Math.abs(last));
    if (x >= first - slack && x <= last + slack) return Math.min(Math.max(x, first), last);
    const unit = time ? " s" : "";
    return missing(
      `${shown(x)}${unit} is outside the samples of "${name}", from ${shown(first)} to ${shown(last)}${unit}`,
    );
  }
}
