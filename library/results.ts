import type { AnalysisResult, OutputInfo, RunResult } from "../core/index.ts";
import type { Check } from "../dsl/index.ts";
import { didYouMean, listed } from "../dsl/report/suggest.ts";

/** The error for a name that is not among these. */
export function noSuch(what: string, name: string, names: readonly string[]): RangeError {
  const all = names.length > 0 ? `there is only ${listed(names, "and")}` : "there is none";
  return new RangeError(`there is no ${what} "${name}"; ${didYouMean(name, names) ?? all}`);
}

/** Throws unless there is an output of this name and shape. */
export function checkOutput(outputs: readonly OutputInfo[], name: string, shape: "number" | "vector"): OutputInfo {
  const output = outputs.find((candidate) => candidate.name === name);
  if (!output)
    throw noSuch(
      "output",
      name,
      outputs.map((other) => other.name),
    );
  const actual = output.size === undefined ? "number" : "vector";
  if (actual !== shape) throw new TypeError(`the output "${name}" is a ${actual}, not a ${shape}`);
  return output;
}

/** What a run has found, in SI. A name that it does not have throws a `RangeError`. */
export class Results {
  /** As in `result.json`. */
  readonly data: RunResult;
  /** The verdict on each `expect`; empty unless the run came to its end. */
  readonly checks: readonly Check[];
  private readonly outputs: readonly OutputInfo[];

  /** @internal */
  constructor(data: RunResult, checks: readonly Check[], outputs: readonly OutputInfo[]) {
    this.data = data;
    this.checks = checks;
    this.outputs = outputs;
  }

  get status(): RunResult["status"] {
    return this.data.status;
  }

  analysis(name: string): AnalysisResult {
    const { analyses } = this.data;
    if (Object.hasOwn(analyses, name)) return analyses[name];
    throw noSuch("result of an analysis", name, Object.keys(analyses));
  }

  /** The samples of an output that is a number. */
  numbers(analysis: string, output: string): number[] {
    return this.analysis(analysis).outputs[checkOutput(this.outputs, output, "number").name] as number[];
  }

  /** The samples of an output that is a vector. */
  vectors(analysis: string, output: string): number[][] {
    return this.analysis(analysis).outputs[checkOutput(this.outputs, output, "vector").name] as number[][];
  }
}
