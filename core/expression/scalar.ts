import { Expr, type Op, type Primitive, type Scalar } from "./expr.ts";

const isNegation = (a: Scalar): a is Expr & { op: "neg" } => typeof a !== "number" && a.op === "neg";

export function plus(a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number" && typeof b === "number") return a + b;
  if (a === 0) return b;
  if (b === 0) return a;
  if (isNegation(b)) return sub(a, b.args[0]);
  if (isNegation(a)) return sub(b, a.args[0]);
  return new Expr("add", [a, b]);
}

export function times(a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number" && typeof b === "number") return a * b;
  if (typeof b === "number") return times(b, a);
  if (a === 0) return 0;
  if (a === 1) return b;
  if (a === -1) return neg(b);
  if (isNegation(a)) return neg(times(a.args[0], b));
  if (isNegation(b)) return neg(times(a, b.args[0]));
  if (typeof a === "number" && b.op === "mul" && typeof b.args[0] === "number") return times(a * b.args[0], b.args[1]);
  return new Expr("mul", [a, b]);
}

export const add = (...terms: Scalar[]): Scalar => sum(terms);
export const mul = (...factors: Scalar[]): Scalar => factors.reduce(times, 1);
export const sum = (terms: readonly Scalar[]): Scalar => terms.reduce(plus, 0);
export const square = (a: Scalar): Scalar => times(a, a);

export function sub(a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (b === 0) return a;
  if (a === 0) return neg(b);
  if (a === b) return 0;
  if (isNegation(b)) return plus(a, b.args[0]);
  return new Expr("sub", [a, b]);
}

export function neg(a: Scalar): Scalar {
  if (typeof a === "number") return 0 - a;
  return a.op === "neg" ? a.args[0] : new Expr("neg", [a]);
}

export function div(a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number" && typeof b === "number") return a / b;
  if (a === 0 || b === 1) return a;
  return new Expr("div", [a, b]);
}

export const sqrt = (a: Scalar): Scalar => (typeof a === "number" ? Math.sqrt(a) : new Expr("sqrt", [a]));
export const abs = (a: Scalar): Scalar => (typeof a === "number" ? Math.abs(a) : new Expr("abs", [a]));
export const floor = (a: Scalar): Scalar => (typeof a === "number" ? Math.floor(a) : new Expr("floor", [a]));

const comparison =
  (op: Op, holds: (a: number, b: number) => boolean) =>
  (a: Scalar, b: Scalar): Scalar =>
    typeof a === "number" && typeof b === "number" ? Number(holds(a, b)) : new Expr(op, [a, b]);

/** Comparisons are 1 where they hold, and 0 elsewhere. */
export const less = comparison("less", (a, b) => a < b);
export const lessOrEqual = comparison("lessOrEqual", (a, b) => a <= b);
export const equal = comparison("equal", (a, b) => a === b);

/** `yes` where the condition is not zero, else `no`. The branch that is not taken may be NaN, and so may its slope. */
export function select(condition: Scalar, yes: Scalar, no: Scalar): Scalar {
  if (typeof condition === "number") return condition === 0 ? no : yes;
  return yes === no ? yes : new Expr("select", [condition, yes, no]);
}

export const min = (a: Scalar, b: Scalar): Scalar => select(less(a, b), a, b);
export const max = (a: Scalar, b: Scalar): Scalar => select(less(a, b), b, a);
export const sign = (a: Scalar): Scalar => sub(less(0, a), less(a, 0));

/**
 * `value`, but the Newton tangent differentiates `model` in its place. It changes how a solution is found, never the
 * solution, as long as it is used in the value of a force.
 */
export function withSlope(value: Scalar, model: Scalar): Scalar {
  return typeof value === "number" && typeof model === "number" ? value : new Expr("withSlope", [value, model]);
}

/** A value that the Newton tangent takes as constant. */
export const frozen = (value: Scalar): Scalar => withSlope(value, 0);

export function call(primitive: Primitive, ...args: Scalar[]): Scalar {
  if (args.every((arg) => typeof arg === "number")) return primitive.evaluate(...args);
  return new Expr("call", args, undefined, primitive);
}

function unary(evaluate: (a: number) => number, slope: (result: Scalar, a: Scalar) => Scalar): (a: Scalar) => Scalar {
  const primitive: Primitive = { name: evaluate.name, evaluate, partials: (result, a) => [slope(result, a)] };
  return (a) => call(primitive, a);
}

export const sin: (a: Scalar) => Scalar = unary(Math.sin, (_, a) => cos(a));
export const cos: (a: Scalar) => Scalar = unary(Math.cos, (_, a) => neg(sin(a)));
export const tan = unary(Math.tan, (result) => plus(1, square(result)));
export const asin = unary(Math.asin, (_, a) => div(1, sqrt(sub(1, square(a)))));
export const acos = unary(Math.acos, (_, a) => div(-1, sqrt(sub(1, square(a)))));
export const atan = unary(Math.atan, (_, a) => div(1, plus(1, square(a))));
export const sinh: (a: Scalar) => Scalar = unary(Math.sinh, (_, a) => cosh(a));
export const cosh: (a: Scalar) => Scalar = unary(Math.cosh, (_, a) => sinh(a));
export const tanh = unary(Math.tanh, (result) => sub(1, square(result)));
export const exp = unary(Math.exp, (result) => result);
export const log = unary(Math.log, (_, a) => div(1, a));

const ATAN2: Primitive = {
  name: "atan2",
  evaluate: Math.atan2,
  partials(_, y, x) {
    const inverse = div(1, plus(square(x), square(y)));
    return [times(x, inverse), neg(times(y, inverse))];
  },
};

const POW: Primitive = {
  name: "pow",
  evaluate: Math.pow,
  partials: (result, base, power) => [times(power, pow(base, sub(power, 1))), times(result, log(base))],
};

export const atan2 = (y: Scalar, x: Scalar): Scalar => call(ATAN2, y, x);

export function pow(base: Scalar, power: Scalar): Scalar {
  if (typeof base === "number" || typeof power !== "number") return call(POW, base, power);
  if (power === 0.5) return sqrt(base);
  if (!Number.isInteger(power) || Math.abs(power) > 16) return call(POW, base, power);
  if (power < 0) return div(1, pow(base, -power));
  if (power === 0) return 1;
  return power % 2 === 0 ? square(pow(base, power / 2)) : times(base, pow(base, power - 1));
}

/** The operation of `like` on other arguments, folded where they allow. */
export function rebuild(like: Expr, args: readonly Scalar[]): Scalar {
  const [a, b, c] = args;
  switch (like.op) {
    case "leaf":
      return like;
    case "add":
      return plus(a, b);
    case "sub":
      return sub(a, b);
    case "mul":
      return times(a, b);
    case "div":
      return div(a, b);
    case "neg":
      return neg(a);
    case "sqrt":
      return sqrt(a);
    case "abs":
      return abs(a);
    case "floor":
      return floor(a);
    case "less":
      return less(a, b);
    case "lessOrEqual":
      return lessOrEqual(a, b);
    case "equal":
      return equal(a, b);
    case "select":
      return select(a, b, c);
    case "withSlope":
      return withSlope(a, b);
    case "call":
      return call(like.primitive!, ...args);
  }
}
