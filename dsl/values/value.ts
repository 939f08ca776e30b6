import type { FindingSpec, PlaceReference, Scalar, SourceLocation } from "../../core/index.ts";
import type { Binding, Scope } from "../model/scope.ts";
import { ALREADY_REPORTED, fail } from "../report/mistake.ts";
import { counted, withArticle } from "../report/suggest.ts";
import type { Argument } from "../syntax/tree.ts";
import { BARE, common, describeMeasure, isBare, type Measure, quantity, type Quantity } from "./quantity.ts";

export interface Condition {
  readonly is: "condition";
  /** 1 or 0. */
  readonly value: Scalar;
  /** The value an instant later, which picks the slope at a kink. */
  readonly ahead: Scalar;
}

export interface List {
  readonly is: "list";
  readonly items: readonly Value[];
  /** The number of values in it at all depths, itself included. */
  readonly weight: number;
  readonly depth: number;
  readonly locations?: readonly SourceLocation[];
  /** The axes `x`, `y` and `z` serve as words too. */
  readonly word?: string;
}

/** A name that stands for nothing in the model: a type, a choice, or a slip. Its use decides which. */
export interface BareWord {
  readonly is: "word";
  readonly text: string;
  readonly location: SourceLocation;
  readonly scope: Scope;
}

export interface ScopedArgument extends Argument {
  readonly scope: Scope;
}

/** A type with its arguments, which are read once the kind of the type is known. */
export interface Draft {
  readonly is: "draft";
  readonly type: BareWord;
  readonly args: readonly ScopedArgument[];
  readonly complete: boolean;
}

/** Declarations, parts or indexed names; several if they share a name. Within `swing.front`, it has an analysis. */
export interface Named {
  readonly is: "named";
  readonly bindings: readonly Binding[];
  readonly analysis?: Binding;
}

/** What an expression gives. */
export type Value =
  | Quantity
  | Condition
  | List
  | BareWord
  | Draft
  | Named
  | { readonly is: "text"; readonly text: string; readonly file: string }
  | { readonly is: "place"; readonly place: PlaceReference }
  | { readonly is: "stats"; readonly analysis: string }
  | { readonly is: "findings"; readonly analysis: string; readonly spec: FindingSpec };

/** A value, and where it was written. */
export interface Located<V extends Value = Value> {
  readonly value: V;
  readonly location: SourceLocation;
}

export const condition = (value: Scalar, ahead = value): Condition => ({ is: "condition", value, ahead });

export function list(items: readonly Value[], locations?: readonly SourceLocation[]): List {
  let [weight, depth] = [1, 1];
  for (const item of items) {
    weight += item.is === "list" ? item.weight : 1;
    if (item.is === "list") depth = Math.max(depth, item.depth + 1);
  }
  return { is: "list", items, weight, depth, locations };
}

export const vector = (components: readonly Scalar[], measure: Measure): List =>
  list(components.map((component) => quantity(component, measure)));

export function itemsOf({ value, location }: Located<List>): Located[] {
  return value.items.map((item, i) => ({ value: item, location: value.locations?.[i] ?? location }));
}

export function describeBinding({ category, name }: Binding): string {
  return category === "family" ? `the indexed name "${name}"` : `the ${category} "${name}"`;
}

export function describe(value: Value): string {
  switch (value.is) {
    case "number":
      return isBare(value.measure) ? "a number" : describeMeasure(value.measure);
    case "condition":
      return "true or false";
    case "list":
      return `a list of ${counted(value.items.length, "value")}`;
    case "word":
      return `the word "${value.text}"`;
    case "draft":
      return `the type "${value.type.text}"`;
    case "named":
      return describeBinding(value.bindings[0]);
    case "place":
      return value.place.place ? `a place on "${value.place.body}"` : `"${value.place.body}"`;
    case "text":
      return "text";
    default:
      return withArticle(value.is === "stats" ? "set of statistics" : "list of results");
  }
}

export function unknownName({ text, location, scope }: BareWord): never {
  if (scope.isIncomplete()) throw ALREADY_REPORTED;
  return fail(location, `unknown name "${text}"`, scope.suggest(text) ?? `declare it, as in: param ${text} = …`);
}

function hintFor(value: Value): string | undefined {
  if (value.is === "findings") return "pick one with an index, as in [1]";
  if (value.is === "stats") return "pick one, as in .steps";
  if (value.is === "place") return "in an output, measure something there with an output function";
  if (value.is !== "named") return undefined;
  const [{ category, name }] = value.bindings;
  if (category === "family") return `pick one, as in ${name}[1]`;
  return /^([tsxyz]|pi)$/.test(name) ? `it hides the built-in "${name}", so give it another name` : undefined;
}

/** Fails because a value is not of the form that is needed. */
export function mismatch({ value, location }: Located, needed: string, hint?: string): never {
  if (value.is === "word") unknownName(value);
  return fail(location, `expected ${needed}, but this is ${describe(value)}`, hintFor(value) ?? hint);
}

export function asNumber(located: Located): Quantity {
  const { value } = located;
  if (value.is === "number") return value;
  if (value.is === "list") mismatch(located, "a number", "take a component with .x or [1], or the length with norm(…)");
  return mismatch(located, "a number", value.is === "condition" ? "write if(condition, a, b)" : undefined);
}

export function asCondition(located: Located): Condition {
  const { value } = located;
  return value.is === "condition" ? value : mismatch(located, "true or false", "write a comparison, such as n > 0");
}

export function asConstant(located: Located, subject: string): number {
  const { value } = asNumber(located);
  return typeof value === "number"
    ? value
    : fail(located.location, `${subject} must be a constant`, "leave t and s out");
}

/** The nearest whole number, if it is one but for rounding. */
export function wholeNumber(value: number): number | undefined {
  const whole = Math.round(value) + 0;
  return Number.isSafeInteger(whole) && Math.abs(value - whole) <= 1e-9 ? whole : undefined;
}

/** The numbers of a number, a vector or a matrix. */
export function numbersIn(located: Located, numbers: Quantity[] = []): Quantity[] {
  const { value, location } = located;
  if (value.is !== "list") numbers.push(asNumber(located));
  else for (const item of itemsOf({ value, location })) numbersIn(item, numbers);
  return numbers;
}

/** The value with each of its numbers changed, and all else kept. */
export function mapNumbers(value: Value, change: (number: Quantity) => Quantity): Value {
  if (value.is === "number") return change(value);
  if (value.is !== "list") return value;
  const items = value.items.map((item) => mapNumbers(item, change));
  return items.every((item, i) => item === value.items[i]) ? value : list(items);
}

/** The one measure of a number, a vector or a matrix: the 0 of `[0, 2 m]` is a length too. */
export function measureOf(located: Located): Measure {
  const numbers = numbersIn(located);
  return numbers.length === 0 ? BARE : common(numbers, located.location, "make a vector of");
}

export function asVector(located: Located): { components: Scalar[]; measure: Measure } {
  const { value, location } = located;
  if (value.is !== "list" || value.items.length === 0) return mismatch(located, "a vector", "write it as [x, y, z]");
  const components = itemsOf({ value, location }).map((item) => asNumber(item).value);
  return { components, measure: measureOf(located) };
}
