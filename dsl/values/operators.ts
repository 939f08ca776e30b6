import { add, equal, neg, type Scalar, select, type SourceLocation, sub } from "../../core/index.ts";
import { fail, mapAll } from "../report/mistake.ts";
import { isLess, logic, not } from "./kinks.ts";
import { common, product, quantity, type Quantity, raise } from "./quantity.ts";
import {
  asCondition,
  asNumber,
  type Condition,
  condition,
  describe,
  list,
  type Located,
  mapNumbers,
  measureOf,
  numbersIn,
  type Value,
} from "./value.ts";

/** Where an operation stands, and whether the model is planar, which is asked only if it matters. */
export interface Site {
  readonly location: SourceLocation;
  isPlanar(): boolean;
}

/** A number, or a vector or matrix whose numbers all have its one measure. */
export function uniform(located: Located): Value {
  if (located.value.is === "number") return located.value;
  const measure = measureOf(located);
  return mapNumbers(located.value, ({ value }) => quantity(value, measure));
}

/** Joins two values of one shape, number by number. In a planar model, a missing z is zero. */
export function zip(a: Value, b: Value, site: Site, action: string, join: (a: Scalar, b: Scalar) => Scalar): Value {
  if (a.is === "number" && b.is === "number") {
    return quantity(join(a.value, b.value), common([a, b], site.location, action));
  }
  if (a.is === "list" && b.is === "list") {
    const sizes = [a.items.length, b.items.length];
    if (sizes[0] === sizes[1] || (sizes[0] * sizes[1] === 6 && sizes.includes(2) && site.isPlanar())) {
      const item = (of: readonly Value[], i: number): Value => of[i] ?? quantity(0);
      const longer = sizes[0] < sizes[1] ? b : a;
      return list(longer.items.map((_, i) => zip(item(a.items, i), item(b.items, i), site, action, join)));
    }
  }
  const hint = "give both the same shape: a component is v.x, and a number along an axis is a * x";
  return fail(site.location, `cannot ${action} ${describe(a)} and ${describe(b)}`, hint);
}

function multiply(a: Value, b: Value, power: 1 | -1, { location }: Site): Value {
  if (b.is === "number") return mapNumbers(a, (number) => product(number, b, power));
  if (power === -1) return fail(location, "cannot divide by a vector", "divide by norm(…) or by a component");
  if (a.is === "number") return mapNumbers(b, (number) => product(a, number));
  return fail(location, "cannot multiply two vectors", "write dot(a, b) or cross(a, b)");
}

function wordIn(value: Value): string | undefined {
  if (value.is === "word" || value.is === "draft") return (value.is === "word" ? value : value.type).text.toLowerCase();
  if (value.is === "named") return value.bindings[0].name.toLowerCase();
  return value.is === "list" ? value.word : value.is === "text" ? value.text.toLowerCase() : undefined;
}

/** Constants are equal but for rounding, so that `300 mm == 0.3 m` and `0.1 * 3 == 0.3` hold. */
function same(a: Scalar, b: Scalar): Scalar {
  if (typeof a !== "number" || typeof b !== "number") return equal(a, b);
  return Number(Math.abs(a - b) <= 4 * Number.EPSILON * Math.abs(a));
}

const both = (a: Scalar, b: Scalar): Scalar => select(a, b, 0);

function isEqual(left: Located, right: Located, site: Site): Condition {
  const [a, b] = [left.value, right.value];
  if (a.is === "text" && b.is === "text") return condition(Number(a.text === b.text));
  if (a.is === "named" && b.is === "named") return condition(Number(a.bindings[0] === b.bindings[0]));
  if (wordIn(a) !== undefined && wordIn(b) !== undefined) return condition(Number(wordIn(a) === wordIn(b)));
  if (a.is === "condition" || b.is === "condition") return logic(equal, ...mapAll([left, right], asCondition));
  const [first, second] = mapAll([left, right], uniform);
  const matches = numbersIn({ value: zip(first, second, site, "compare", same), location: site.location });
  return condition(matches.map(({ value }) => value).reduce(both, 1));
}

function isBelow(left: Located, right: Located, { location }: Site): Condition {
  if (left.value.is === "condition" || right.value.is === "condition") {
    fail(location, "only numbers can be ordered", 'join two comparisons with "and", as in a < b and b < c');
  }
  const [a, b]: Quantity[] = mapAll([left, right], asNumber);
  common([a, b], location, "compare");
  return same(a.value, b.value) === 1 ? condition(0) : isLess(a.value, b.value);
}

type Operator = (left: Located, right: Located, site: Site) => Value;

const arithmetic =
  (apply: (a: Value, b: Value, site: Site) => Value): Operator =>
  (left, right, site) => {
    if (left.value.is === "number" && right.value.is === "number") return apply(left.value, right.value, site);
    const [a, b] = mapAll([left, right], uniform);
    return apply(a, b, site);
  };

export const BINARY: Readonly<Record<string, Operator>> = {
  "+": arithmetic((a, b, site) => zip(a, b, site, "add", add)),
  "-": arithmetic((a, b, site) => zip(a, b, site, "subtract", sub)),
  "*": arithmetic((a, b, site) => multiply(a, b, 1, site)),
  "/": arithmetic((a, b, site) => multiply(a, b, -1, site)),
  "^": (left, right, { location }) => raise(asNumber(left), asNumber(right), location),
  "==": isEqual,
  "!=": (left, right, site) => logic(not, isEqual(left, right, site)),
  "<": isBelow,
  ">": (left, right, site) => isBelow(right, left, site),
  "<=": (left, right, site) => logic(not, isBelow(right, left, site)),
  ">=": (left, right, site) => logic(not, isBelow(left, right, site)),
  and: (left, right) => logic(both, ...mapAll([left, right], asCondition)),
  or: (left, right) => logic((a, b) => select(a, 1, b), ...mapAll([left, right], asCondition)),
};

export const UNARY: Readonly<Record<string, (operand: Located) => Value>> = {
  "+": uniform,
  "-": (operand) => mapNumbers(uniform(operand), ({ value, measure }) => quantity(neg(value), measure)),
  not: (operand) => logic(not, asCondition(operand)),
};

/** Fails on a constant such as 1/0 or sqrt(-1). */
export function finite(value: Value, location: SourceLocation): Value {
  if (value.is === "list") for (const item of value.items) finite(item, location);
  if (value.is !== "number") return value;
  const formula = value.value;
  const sound = typeof formula === "number" ? Number.isFinite(formula) : formula.op !== "div" || formula.args[1] !== 0;
  if (sound) return value;
  if (Number.isNaN(formula)) {
    return fail(location, "this is not a number", "look for 0/0, or a root or logarithm of a negative number");
  }
  return fail(location, "this is infinite", "look for a division by zero, or a number that is too large");
}
