import { type AnalysisStats, type Scalar, type SourceLocation, variable } from "../../core/index.ts";
import { formulaOf } from "../model/assemble.ts";
import { definitionOf } from "../model/blocks.ts";
import { type Context, variablesOf } from "../model/context.ts";
import { locate } from "../model/evaluate.ts";
import type { Access } from "../model/members.ts";
import { meaningOf } from "../model/names.ts";
import type { Binding } from "../model/scope.ts";
import { choiceFor } from "../model/specs.ts";
import { ALREADY_REPORTED, fail, mapAll } from "../report/mistake.ts";
import { listed, suggest } from "../report/suggest.ts";
import type { Word } from "../syntax/tree.ts";
import { PURE, sameDimension } from "../units/dimension.ts";
import { Certainty, conform, isBare, type Measure, quantity, type Quantity, schemaUnit } from "../values/quantity.ts";
import { asNumber, list, type Located, mapNumbers, numbersIn, type Value } from "../values/value.ts";
import { isSeries, type Moment, type Probe, type Reduction } from "./probe.ts";

/** The results of analyses as values. Each is a variable until the run is over, so it is checked before the run. */

const STATISTICS: Readonly<Record<keyof AnalysisStats, string>> = {
  coordinates: "",
  constraints: "",
  steps: "",
  rejectedSteps: "",
  iterations: "",
  factorisations: "",
  seconds: "s",
};

const SERIES_MEMBERS: Readonly<Record<string, readonly string[]>> = { at: ["t"], between: ["t0", "t1"], last: [] };

function probed(probe: Probe, measure: Measure, context: Context): Quantity {
  const standIn = variable(probe.is);
  context.probes.set(standIn, probe);
  return quantity(standIn, measure);
}

const measured = (unit: string, location: SourceLocation): Measure => schemaUnit(unit, location, Certainty.Measured);

export function recorded(
  { name: analysis }: Binding,
  output: Binding,
  location: SourceLocation,
  context: Context,
): Value {
  if (output.state === "busy")
    fail(location, "an output cannot use the results of an analysis", "use them in an expect");
  const { value, measure } = formulaOf(output, context);
  const series = (component?: number): Quantity =>
    probed({ is: "output", analysis, name: output.name, component }, measure, context);
  return Array.isArray(value) ? list(value.map((_, i) => series(i))) : series();
}

const leadsToOutputs = ({ category }: Binding): boolean => ["output", "part", "family", "broken"].includes(category);

export function analysisMember(owner: Binding, { member, scope, location, want }: Access, context: Context): Value {
  const { name: analysis } = owner;
  const bindings = scope.find(member.text, leadsToOutputs)?.filter(leadsToOutputs);
  if (bindings) return meaningOf(bindings, location, context, want, owner);
  const definition = definitionOf(owner, context);
  const findings = ("findings" in definition && definition.findings) || {};
  const others = [...Object.keys(findings), "time", "loadFactor", "stats"];
  const key = choiceFor(member.text, others);
  if (key === "stats") return { is: "stats", analysis };
  if (key === "time" || key === "loadFactor") {
    return probed({ is: "abscissa", analysis, key }, measured(key === "time" ? "s" : "", location), context);
  }
  if (key) return { is: "findings", analysis, spec: findings[key] };
  if (scope.isIncomplete()) throw ALREADY_REPORTED;
  const hint = suggest(member.text, [...scope.visible(({ category }) => category === "output"), ...others]);
  return fail(member.location, `the analysis "${analysis}" has no output or result "${member.text}"`, hint);
}

export function statistic(analysis: string, { text, location }: Word, context: Context): Value {
  const keys = Object.keys(STATISTICS);
  const key = choiceFor(text, keys) ?? fail(location, `there is no statistic "${text}"`, suggest(text, keys));
  return probed(
    { is: "statistic", analysis, key },
    measured(STATISTICS[key as keyof AnalysisStats], location),
    context,
  );
}

export function finding(
  { analysis, spec }: Extract<Value, { is: "findings" }>,
  index: number,
  location: SourceLocation,
  context: Context,
): Value {
  if (index < 1) fail(location, `there is no item ${index}`, "indices start at 1");
  return probed({ is: "finding", analysis, key: spec.key, index }, measured(spec.unit, location), context);
}

/** The analysis over whose samples a value ranges, if any. */
function analysisOf(located: Located, context: Context): string | undefined {
  if (context.probes.size === 0) return undefined;
  const probes = variablesOf(numbersIn(located).map(({ value }) => value)).flatMap(
    (each) => context.probes.get(each) ?? [],
  );
  const analyses = [...new Set(probes.filter(isSeries).map(({ analysis }) => analysis))];
  if (analyses.length < 2) return analyses.at(0);
  const hint = "take one value from all but one of them, with .last or .at(…)";
  return fail(located.location, `this mixes the samples of ${listed(analyses, "and")}`, hint);
}

function derived({ value }: Located, context: Context, probe: (formula: Scalar) => Probe): Value {
  return mapNumbers(value, (number) => probed(probe(number.value), number.measure, context));
}

/** `min`, `max` or `mean` over the samples of a series; nothing if the function or its argument is another. */
export function reduced(name: string, argument: Located, context: Context): Value | undefined {
  const how = (["min", "max", "mean"] as const).find((each: Reduction) => each === name);
  const analysis = how && analysisOf(argument, context);
  if (!analysis) return undefined;
  if (argument.value.is === "list" && how !== "mean") {
    fail(argument.location, `${how} over an analysis needs a number, not a vector`, "take .x, .y, .z or norm(…) of it");
  }
  return derived(argument, context, (formula) => ({ is: "reduction", analysis, formula, how }));
}

function momentOf(located: Located, name: string): Moment {
  const { value, measure } = asNumber(located);
  const isTime = !isBare(measure) && !sameDimension(measure.dimension, PURE);
  if (isTime) conform(measure, schemaUnit("s", located.location), located.location, name);
  return { value, isTime };
}

/** `.at(t)`, `.between(t0, t1)` or `.last`. */
export function seriesMember(target: Located, { member, args = [], scope }: Access, context: Context): Value {
  const names = Object.keys(SERIES_MEMBERS);
  const name = choiceFor(member.text, names);
  const analysis = analysisOf(target, context);
  if (!name) {
    const choices = [...(target.value.is === "list" ? ["x", "y", "z"] : []), ...(analysis ? names : [])];
    return fail(member.location, `this value has no member "${member.text}"`, suggest(member.text, choices));
  }
  if (!analysis) {
    return fail(
      member.location,
      `"${name}" needs the samples of an analysis`,
      `write analysis.output.${name} in an expect`,
    );
  }
  const parameters = SERIES_MEMBERS[name];
  if (args.length !== parameters.length || args.some(({ key }) => key)) {
    const usage = parameters.length > 0 ? `(${parameters.join(", ")})` : "";
    fail(member.location, `these are not the arguments of "${name}"`, `write .${name}${usage}`);
  }
  const [from, to] = mapAll(args, ({ value }) => momentOf(locate(value, scope, context), name));
  if (!to) return derived(target, context, (formula) => ({ is: "reduction", analysis, formula, how: from ?? "last" }));
  if (typeof from.value === "number" && typeof to.value === "number" && to.value < from.value) {
    fail(member.location, "this window ends before it starts", "put the earlier time first");
  }
  return derived(target, context, (formula) => ({ is: "window", analysis, formula, from, to }));
}
