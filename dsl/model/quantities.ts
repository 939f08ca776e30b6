import {
  arcLength,
  type Bounds,
  type QuantitySpec,
  type Scalar,
  type SourceLocation,
  time,
  vec,
} from "../../core/index.ts";
import { fail } from "../report/mistake.ts";
import { counted, shown } from "../report/suggest.ts";
import { conform, schemaUnit } from "../values/quantity.ts";
import { asNumber, asVector, type Located, mismatch, numbersIn, wholeNumber } from "../values/value.ts";
import { type Context, variablesOf } from "./context.ts";

const BOUNDS: readonly [keyof Bounds, string, (value: number, bound: number) => boolean][] = [
  ["above", "above", (value, bound) => value > bound],
  ["min", "at least", (value, bound) => value >= bound],
  ["below", "below", (value, bound) => value < bound],
  ["max", "at most", (value, bound) => value <= bound],
];

function checkBounds(spec: QuantitySpec, key: string, value: number, location: SourceLocation): void {
  const limits = BOUNDS.filter(([bound]) => spec[bound] !== undefined);
  if (limits.every(([bound, , holds]) => holds(value, spec[bound]!))) return;
  const range = limits.map(([bound, words]) => `${words} ${shown(spec[bound]!)}`).join(" and ");
  const given = `${shown(value)} ${spec.unit}`.trim();
  fail(location, `"${key}" must be ${range}, but is ${given}`, `write a value ${range}`);
}

function checkVariables(
  allowed: readonly string[],
  key: string,
  formulas: readonly Scalar[],
  location: SourceLocation,
  context: Context,
): void {
  for (const variable of variablesOf(formulas)) {
    if (context.measurements.has(variable) || context.probes.has(variable)) {
      const hint = "output functions belong in outputs, and the results of analyses in expects";
      fail(location, `"${key}" cannot depend on a result of the simulation`, hint);
    }
    if (allowed.includes(variable === arcLength ? "s" : "t")) continue;
    const name = variable === arcLength ? "s" : variable === time ? "t" : "an input, which varies with t";
    const hint = allowed.length > 0 ? `it may depend only on ${allowed.join(" and ")}` : "write a constant";
    fail(location, `"${key}" cannot depend on ${name}`, hint);
  }
}

/** The components of a vector, of which there must be as many as the space has. A planar model takes three too. */
function componentsOf(key: string, located: Located, context: Context): readonly Scalar[] {
  const planar = context.isPlanar();
  if (located.value.is !== "list")
    mismatch(located, `a vector for "${key}"`, `write it as [x, y${planar ? "" : ", z"}]`);
  const { components } = asVector(located);
  const { length } = components;
  if (length === 3 || (planar && length === 2)) return vec.from(components);
  const hint =
    length === 2
      ? 'add z, or make the model planar with: model "title" { space = planar }'
      : `write it as [x, y${planar ? "" : ", z"}]${length > 3 ? ", with decimal points and not decimal commas" : ""}`;
  return fail(located.location, `"${key}" needs ${counted(planar ? 2 : 3, "component")}, but has ${length}`, hint);
}

/** Rounding may leave a trace in a component that is meant to be zero, as cos(90 deg) does. */
function isNegligible(component: Scalar, all: readonly Scalar[]): boolean {
  const size = Math.max(...all.map((each) => (typeof each === "number" ? Math.abs(each) : 0)));
  return typeof component === "number" && Math.abs(component) <= 1e-14 * size;
}

function readVector(key: string, located: Located, context: Context): readonly Scalar[] {
  const components = componentsOf(key, located, context);
  if (!context.isPlanar()) return components;
  if (isNegligible(components[2], components)) return [components[0], components[1], 0];
  return fail(
    located.location,
    `"${key}" leaves the plane of a planar model`,
    "make its z zero, or write space = spatial",
  );
}

function readAxial(key: string, located: Located, context: Context): readonly Scalar[] {
  if (!context.isPlanar()) return componentsOf(key, located, context);
  if (located.value.is !== "list") return [0, 0, asNumber(located).value];
  const { components } = asVector(located);
  const alongZ = components.length === 3 && components.slice(0, 2).every((each) => isNegligible(each, components));
  if (alongZ) return [0, 0, components[2]];
  return fail(
    located.location,
    `in a planar model "${key}" acts about z`,
    "write one number, positive counter-clockwise",
  );
}

function readInteger(key: string, located: Located): Scalar {
  const { value } = asNumber(located);
  if (typeof value !== "number") return value;
  const message = `"${key}" must be a whole number, but is ${shown(value, 15)}`;
  return wholeNumber(value) ?? fail(located.location, message, "round it with round(…), floor(…) or ceil(…)");
}

const readNumber = (_: string, located: Located): Scalar => asNumber(located).value;

const READERS = { number: readNumber, integer: readInteger, vector: readVector, axial: readAxial };

export function readQuantity(
  spec: QuantitySpec,
  key: string,
  located: Located,
  context: Context,
): Scalar | readonly Scalar[] {
  const { location } = located;
  const result = READERS[spec.type](key, located, context);
  const numbers = numbersIn(located);
  const wanted = schemaUnit(spec.unit, location);
  for (const { measure } of numbers) conform(measure, wanted, location, `"${key}"`);
  const formulas = numbers.map(({ value }) => value);
  checkVariables(spec.variables ?? [], key, formulas, location, context);
  for (const value of spec.type === "integer" ? [result] : formulas) {
    if (typeof value === "number") checkBounds(spec, key, value, location);
  }
  return result;
}

export function readDirection(key: string, located: Located, context: Context): readonly number[] {
  const formulas = componentsOf(key, located, context);
  checkVariables([], key, formulas, located.location, context);
  const components = formulas as readonly number[];
  const length = Math.hypot(...components);
  if (length > 0) return components.map((component) => component / length);
  return fail(
    located.location,
    `"${key}" has no direction, because it is zero`,
    "write an axis, such as x or [1, 1, 0]",
  );
}
