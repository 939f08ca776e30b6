import { type AnalysisResult, type Expr, type RunResult, type Scalar, Tape } from "../../core/index.ts";
import { variablesOf } from "../model/context.ts";
import { shown } from "../report/suggest.ts";
import { isSeries, type Moment, type Probe, type Reduction } from "./probe.ts";

/** The results lack what an expect asks for. The message says what. */
export class Missing extends Error {}

function missing(message: string): never {
  throw new Missing(message);
}

interface Curve {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

function interpolate({ xs, ys }: Curve, x: number): number {
  const i = xs.findLastIndex((each) => each <= x);
  return xs[i] === x ? ys[i] : ys[i] + ((ys[i + 1] - ys[i]) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}

function clip(curve: Curve, from: number, to: number): Curve {
  const inside = (_: number, i: number): boolean => curve.xs[i] > from && curve.xs[i] < to;
  return {
    xs: [from, ...curve.xs.filter(inside), to],
    ys: [interpolate(curve, from), ...curve.ys.filter(inside), interpolate(curve, to)],
  };
}

/** By the trapezoidal rule, so that uneven steps do not bias it. */
function mean({ xs, ys }: Curve): number {
  let [area, span] = [0, 0];
  for (let i = 1; i < xs.length; i++) {
    const width = Math.abs(xs[i] - xs[i - 1]);
    area += (width * (ys[i] + ys[i - 1])) / 2;
    span += width;
  }
  return span > 0 ? area / span : ys.at(-1)!;
}

const REDUCTIONS: Readonly<Record<Reduction, (curve: Curve) => number>> = {
  min: ({ ys }) => ys.reduce((a, b) => Math.min(a, b)),
  max: ({ ys }) => ys.reduce((a, b) => Math.max(a, b)),
  last: ({ ys }) => ys.at(-1)!,
  mean,
};

/** A formula at each row of its variables' values. Where one of them is not finite, neither is the result. */
function evaluateRows(formula: Scalar, variables: readonly Expr[], columns: readonly (readonly number[])[]): number[] {
  const row = new Float64Array(variables.length);
  const tape = new Tape([formula], (leaf) => ({ array: row, index: variables.indexOf(leaf) }));
  return Array.from({ length: Math.max(1, ...columns.map(({ length }) => length)) }, (_, i) => {
    columns.forEach((column, k) => (row[k] = column[column.length === 1 ? 0 : i] ?? NaN));
    return row.every(Number.isFinite) ? tape.run()[0] : NaN;
  });
}

/** Works out the formulas of expects from the results of a run. */
export class ResultReader {
  private readonly result: RunResult;
  private readonly probes: ReadonlyMap<Expr, Probe>;

  constructor(result: RunResult, probes: ReadonlyMap<Expr, Probe>) {
    this.result = result;
    this.probes = probes;
  }

  /** A series counts with its last value. */
  value(formula: Scalar): number {
    const variables = variablesOf([formula]);
    return evaluateRows(
      formula,
      variables,
      variables.map((each) => this.column(each).slice(-1)),
    )[0];
  }

  private analysis(name: string): AnalysisResult {
    const { analyses, status } = this.result;
    if (!Object.hasOwn(analyses, name)) missing(`the analysis "${name}" did not run`);
    if (status !== "ok" && Object.keys(analyses).at(-1) === name) missing(`the run ended early, in or after "${name}"`);
    return analyses[name];
  }

  private samples(formula: Scalar): number[] {
    const variables = variablesOf([formula]);
    return evaluateRows(
      formula,
      variables,
      variables.map((each) => this.column(each)),
    );
  }

  /** The samples of a series, or the one value of anything else. */
  private column(variable: Expr): readonly number[] {
    const probe = this.probes.get(variable)!;
    const analysis = this.analysis(probe.analysis);
    const lacks = (what: string): never => missing(`the analysis "${probe.analysis}" has no ${what}`);
    switch (probe.is) {
      case "output": {
        const rows: readonly (number | number[])[] = analysis.outputs[probe.name] ?? [];
        if (rows.length === 0) lacks(`samples of "${probe.name}"`);
        return rows.map((row) => (Array.isArray(row) ? row[probe.component ?? 0] : row) ?? NaN);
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
    let curve: Curve = { xs, ys: ys.length === 1 ? xs.map(() => ys[0]) : ys };
    for (const { from, to } of this.windowsOf(formula)) {
      const [start, end] = [this.locate(from, xs, name), this.locate(to, xs, name)];
      const [low, high] = [Math.max(start, curve.xs[0]), Math.min(end, curve.xs.at(-1)!)];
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
  private locate(moment: Moment, xs: readonly number[], name: string): number {
    const { time, loadFactor } = this.analysis(name);
    if (!time && (moment.isTime || !loadFactor)) missing(`the analysis "${name}" has no time`);
    if (xs.some((x, i) => x < xs[i - 1])) missing(`the load factor of "${name}" turns back, so it names no one point`);
    const [x, first, last] = [this.value(moment.value), xs[0], xs.at(-1)!];
    const slack = 1e-9 * Math.max(Math.abs(first), Math.abs(last));
    if (x >= first - slack && x <= last + slack) return Math.min(Math.max(x, first), last);
    const unit = time ? " s" : "";
    return missing(
      `${shown(x)}${unit} is outside the samples of "${name}", from ${shown(first)} to ${shown(last)}${unit}`,
    );
  }
}
