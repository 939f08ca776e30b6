import type { Scalar, SourceLocation } from "../../core/index.ts";
import { shown } from "../report/suggest.ts";
import type { Expectation } from "./expectation.ts";
import { type CheckedResult, Missing, ResultReader } from "./reader.ts";

/** In SI; null where the results hold no finite value for it. */
export type CheckValue = number | number[] | null;

export interface Check {
  readonly location: SourceLocation;
  readonly text: string;
  readonly expected: CheckValue;
  readonly actual: CheckValue;
  readonly ok: boolean;
  /** What was found against what was asked, or why nothing was found. */
  readonly message: string;
}

const ORDERS = {
  "<": { words: "below", holds: (a: number, b: number): boolean => a < b },
  "<=": { words: "at most", holds: (a: number, b: number): boolean => a <= b },
  ">": { words: "above", holds: (a: number, b: number): boolean => a > b },
  ">=": { words: "at least", holds: (a: number, b: number): boolean => a >= b },
};

type Numbers = number | number[];

function read(formulas: Scalar | readonly Scalar[], reader: ResultReader): Numbers | Missing {
  try {
    const values = [formulas].flat().map((formula) => reader.value(formula));
    if (!values.every(Number.isFinite)) return new Missing("the value is not a finite number");
    return Array.isArray(formulas) ? values : values[0];
  } catch (error) {
    if (error instanceof Missing) return error;
    throw error;
  }
}

function judge(
  expectation: Expectation,
  actual: Numbers,
  expected: Numbers,
  tolerance: number,
): Pick<Check, "ok" | "message"> {
  const { relation, relative, unit } = expectation;
  const show = (value: Numbers, digits = 7): string => {
    const numbers = [value]
      .flat()
      .map((each) => shown(each, digits))
      .join(", ");
    return `${Array.isArray(value) ? `[${numbers}]` : numbers} ${unit}`.trim();
  };
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  if (relation !== "==") {
    const { words, holds } = ORDERS[relation];
    return { ok: holds(got[0], wanted[0]), message: `got ${show(actual)}, expected ${words} ${show(expected)}` };
  }
  const error = Math.hypot(...got.map((component, i) => component - wanted[i]));
  const allowed = relative ? tolerance * Math.hypot(...wanted) : tolerance;
  const message = `got ${show(actual)}, expected ${show(expected)}: off by ${show(error, 3)}, allowed ${show(allowed, 3)}`;
  return { ok: error <= allowed, message };
}

function check(expectation: Expectation, result: CheckedResult): Check {
  const { location, text } = expectation;
  const reader = new ResultReader(result, expectation.probes);
  const values = [expectation.actual, expectation.expected, expectation.tolerance].map((each) => read(each, reader));
  const [actual, expected] = values.map((value) => (value instanceof Missing ? null : value));
  const lack = values.find((value) => value instanceof Missing);
  const verdict = lack
    ? { ok: false, message: lack.message }
    : judge(expectation, actual!, expected!, values[2] as number);
  return { location, text, expected, actual, ...verdict };
}

/** The verdict on each `expect` of a model. One whose value is missing or not finite fails. */
export function checkExpectations(
  compiled: { readonly expectations: readonly Expectation[] },
  result: CheckedResult,
): Check[] {
  return compiled.expectations.map((expectation) => check(expectation, result));
}
