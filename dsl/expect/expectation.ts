import type { Expr, Scalar, SourceLocation } from "../../core/index.ts";
import { type Context, variablesOf } from "../model/context.ts";
import { locate } from "../model/evaluate.ts";
import type { ScopedExpect } from "../model/expand.ts";
import { fail, mapAll } from "../report/mistake.ts";
import type { Expression } from "../syntax/tree.ts";
import { uniform, zip } from "../values/operators.ts";
import { conform, isBare, labelOf, type Measure } from "../values/quantity.ts";
import { asNumber, asVector, type Located, measureOf } from "../values/value.ts";
import type { Probe } from "./probe.ts";

const RELATIONS = ["==", "<", "<=", ">", ">="] as const;

/** An `expect` whose names, shapes and dimensions are sound. Its formulas wait for the results of a run. */
export interface Expectation {
  readonly location: SourceLocation;
  /** As written, on one line, without the keyword. */
  readonly text: string;
  readonly relation: (typeof RELATIONS)[number];
  readonly actual: Scalar | readonly Scalar[];
  readonly expected: Scalar | readonly Scalar[];
  readonly tolerance: Scalar;
  /** Whether the tolerance is a share of the expected value. */
  readonly relative: boolean;
  readonly unit: string;
  readonly probes: ReadonlyMap<Expr, Probe>;
}

const formulasOf = (located: Located): Scalar | Scalar[] =>
  located.value.is === "list" ? asVector(located).components : asNumber(located).value;

/** Fails unless the formulas will be plain numbers once the run is over. */
function checkKnown(formulas: readonly Scalar[], location: SourceLocation, context: Context, inSeries = false): void {
  for (const variable of variablesOf(formulas)) {
    const probe = context.probes.get(variable);
    if (!probe) {
      const [analysis = "analysis"] = context.root.visible(({ category }) => category === "analysis");
      const hint = `name an output through its analysis, as in ${analysis}.name; the time is ${analysis}.time`;
      fail(location, "an expect needs recorded values, but this changes during the run", hint);
    }
    if (probe.is === "window" && !inSeries) fail(location, "a window has many values", "take its min, max or mean");
    if (probe.is === "window") checkKnown([probe.from.value, probe.to.value], location, context);
    if (probe.is === "reduction" && typeof probe.how === "object") checkKnown([probe.how.value], location, context);
    if ("formula" in probe) context.nested(location, () => checkKnown([probe.formula], location, context, true));
  }
}

function readTolerance(
  located: Located,
  expected: Scalar | Scalar[],
  measure: Measure,
  context: Context,
): Pick<Expectation, "tolerance" | "relative"> {
  const { value, measure: given } = asNumber(located);
  const { location } = located;
  const relative = given.flavour === "percent";
  checkKnown([value], location, context);
  if (!relative && !isBare(measure)) conform(given, measure, location, "the tolerance");
  if (typeof value === "number" && value < 0) fail(location, "a tolerance cannot be negative", "leave out the sign");
  if (relative && [expected].flat().every((component) => component === 0)) {
    fail(
      location,
      "a share of zero is zero",
      `write an absolute tolerance, as in: within 1e-6 ${labelOf(measure)}`.trim(),
    );
  }
  return { tolerance: value, relative };
}

function textOf(claim: Expression, end: number, context: Context): string {
  const source = context.sources.texts.get(claim.location.file)!;
  return source
    .slice(claim.start, end)
    .replace(/(#|\/\/).*/g, "")
    .replace(/\s+/g, " ");
}

export function readExpectation({ statement, scope }: ScopedExpect, context: Context): Expectation {
  const { claim, tolerance, location } = statement;
  const relation = claim.is === "binary" && RELATIONS.find((each) => each === claim.operator.text);
  if (!relation)
    return fail(claim.location, "an expect is one comparison", "write a == b within tolerance, a < b or a > b");
  const sides = mapAll([claim.left, claim.right], (node) => {
    const side = locate(node, scope, context);
    if (relation !== "==") asNumber(side);
    checkKnown([formulasOf(side)].flat(), node.location, context);
    return uniform(side);
  });
  const site = { location: claim.location, isPlanar: context.isPlanar };
  const [left, right] = [0, 1].map((i) => ({
    ...site,
    value: zip(sides[0], sides[1], site, "compare", (...pair) => pair[i]),
  }));
  const [actual, expected, measure] = [formulasOf(left), formulasOf(right), measureOf(left)];
  const unit = labelOf(measure);
  if (tolerance && relation !== "==")
    fail(tolerance.location, `"${relation}" takes no tolerance`, 'leave out "within"');
  const isCount = variablesOf([actual, expected].flat()).every((each) => context.probes.get(each)!.is === "statistic");
  if (!tolerance && relation === "==" && !isCount) {
    const hint = `add one, as in: within 0.1 %${unit ? `, or within 1e-6 ${unit}` : ""}`;
    fail(claim.location, "a computed value is never exactly equal, so this needs a tolerance", hint);
  }
  const margin = tolerance
    ? readTolerance(locate(tolerance, scope, context), expected, measure, context)
    : { tolerance: 4 * Number.EPSILON, relative: true };
  const text = textOf(claim, statement.end, context);
  return { location, text, relation, actual, expected, ...margin, unit, probes: context.probes };
}
