import type { SourceLocation } from "../../core/index.ts";
import { ALREADY_REPORTED, fail } from "../report/mistake.ts";
import { BARE, conform, isBare, labelOf, type Measure, quantity, type Quantity } from "../values/quantity.ts";
import { asNumber, describe, list, mapNumbers, type Value } from "../values/value.ts";
import { type Context, variablesOf } from "./context.ts";
import { evaluate } from "./evaluate.ts";
import type { Binding } from "./scope.ts";

export type ParamValue = number | boolean | string | readonly ParamValue[];

export interface Param {
  readonly name: string;
  /** In SI. A word, a type or a declaration is given by its name, and an input as `input`. */
  readonly value: ParamValue;
  readonly unit: string;
}

function numbersOf(value: Value): Quantity[] {
  return value.is === "list" ? value.items.flatMap(numbersOf) : value.is === "number" ? [value] : [];
}

/** The one measure that a default is written in; bare if it has none, or several. */
function measureOfDefault(value: Value): Measure {
  const written = numbersOf(value)
    .map(({ measure }) => measure)
    .filter((measure) => !isBare(measure));
  return written.length > 0 && written.every((each) => labelOf(each) === labelOf(written[0])) ? written[0] : BARE;
}

function inUnitsOf(fallback: Value, given: Value, name: string, location: SourceLocation): Value {
  const wanted = measureOfDefault(fallback);
  if (isBare(wanted) && fallback.is === "list" && given.is === "list" && !given.word) {
    return list(given.items.map((item, i) => inUnitsOf(fallback.items[i] ?? quantity(0), item, name, location)));
  }
  if (isBare(wanted)) return given;
  return mapNumbers(given, (number) => {
    conform(number.measure, wanted, location, `"${name}"`);
    return isBare(number.measure) ? quantity(number.value, wanted) : number;
  });
}

function checkConstant(value: Value, name: string, location: SourceLocation, context: Context): Value {
  const formulas = value.is === "condition" ? [value.value] : numbersOf(value).map((number) => number.value);
  const variables = variablesOf(formulas);
  const fromInputs = new Set(variables.length > 0 ? variablesOf([...context.inputs.values()]) : []);
  if (variables.every((variable) => fromInputs.has(variable))) return value;
  return fail(location, `the param "${name}" must be a constant`, "use let for what depends on t, s or results");
}

/** A param's input, else its setting, else its default. The first two take the dimension of the default. */
export function paramValue({ name, expression, scope }: Binding, context: Context): Value {
  const { location } = expression!;
  const fallback = checkConstant(evaluate(expression!, scope, context), name, location, context);
  const input = context.inputs.get(name);
  if (input) return quantity(input, asNumber({ value: fallback, location }).measure);
  const setting = context.settings.get(name);
  if (!setting) return fallback;
  if (!setting.expression) throw ALREADY_REPORTED;
  const place = setting.expression.location;
  const given = checkConstant(evaluate(setting.expression, setting.scope, context), name, place, context);
  if (given.is === "word" && (fallback.is === "number" || fallback.is === "condition")) {
    const hint = given.scope.suggest(given.text) ?? "write a value like its default";
    fail(place, `"${name}" is ${describe(fallback)}, but this is ${describe(given)}`, hint);
  }
  return inUnitsOf(fallback, given, name, place);
}

function plain(value: Value): ParamValue {
  switch (value.is) {
    case "number":
      return typeof value.value === "number" ? value.value : "input";
    case "condition":
      return typeof value.value === "number" ? value.value !== 0 : "input";
    case "list":
      return value.word ?? value.items.map(plain);
    case "word":
    case "text":
      return value.text;
    case "draft":
      return value.type.text;
    case "named":
      return value.bindings[0].name;
    case "place":
      return [value.place.body, value.place.place].filter(Boolean).join(".");
    default:
      return value.analysis;
  }
}

export function summariseParam(name: string, value: Value): Param {
  return { name, value: plain(value), unit: labelOf(measureOfDefault(value)) };
}
