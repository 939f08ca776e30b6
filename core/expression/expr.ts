/** A number, or a traced formula for one. Every function of this folder takes both, and folds plain numbers at once. */
export type Scalar = number | Expr;

export type Op =
  | "leaf"
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "neg"
  | "sqrt"
  | "abs"
  | "floor"
  | "less"
  | "lessOrEqual"
  | "equal"
  | "select"
  | "call"
  | "withSlope";

/** What a formula depends on, as bits. */
export const Depends = {
  /** Time, and whatever else is fixed while a step is solved. */
  Time: 1,
  /** The unknowns or the history. */
  State: 2,
  /** A number that differs between the terms that share a kernel. */
  Data: 4,
  /** A variable that stands for something else, and is replaced before the formula is evaluated. */
  Free: 8,
} as const;

export interface Leaf {
  readonly name: string;
  readonly depends: number;
  /** The time derivative; zero if left out. */
  readonly rate?: () => Scalar;
}

/** A function of one or two numbers that is evaluated in JavaScript. */
export interface Primitive {
  readonly name: string;
  readonly evaluate: (...values: number[]) => number;
  /** The derivative by each argument. */
  readonly partials: (result: Scalar, ...args: Scalar[]) => Scalar[];
  /** For a piecewise function of one number: which smooth piece holds it. Time steps end where this changes. */
  readonly piece?: (value: number) => number;
}

/** Thrown when JavaScript's own operators meet a traced value. */
export class TracingError extends Error {}

/** One operation of a formula. Immutable, apart from the scratch fields that a `Graph` uses while it sorts. */
export class Expr {
  readonly op: Op;
  readonly args: readonly Scalar[];
  readonly leaf: Leaf | undefined;
  readonly primitive: Primitive | undefined;
  readonly depends: number;
  /** @internal */
  visit = 0;
  /** @internal */
  order = 0;

  constructor(op: Op, args: readonly Scalar[], leaf?: Leaf, primitive?: Primitive) {
    this.op = op;
    this.args = args;
    this.leaf = leaf;
    this.primitive = primitive;
    let depends = leaf?.depends ?? 0;
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (arg instanceof Expr) depends |= arg.depends;
      else if (typeof arg !== "number") throw new TracingError(`"${op}" needs numbers, but got ${String(arg)}`);
    }
    this.depends = depends;
  }

  valueOf(): never {
    throw new TracingError(
      "a traced value has no number yet, so JavaScript cannot compare it, branch on it or compute with it: " +
        "write select(less(a, b), x, y) for `a < b ? x : y`, and add(a, b), mul(a, b) or sqrt(a) for arithmetic",
    );
  }
}

const NO_ARGS: readonly Scalar[] = [];

export const leafOf = (leaf: Leaf): Expr => new Expr("leaf", NO_ARGS, leaf);

/** A variable to replace later, with `substitute`. */
export const variable = (name: string): Expr => leafOf({ name, depends: Depends.Free });

/** The `t` of a model. */
export const time: Expr = leafOf({ name: "t", depends: Depends.Time, rate: () => 1 });

/** The `s` of a model: the undeformed length along a beam. `along` gives it a value. */
export const arcLength: Expr = variable("s");

export interface ParameterLeaf extends Leaf {
  readonly value: number;
}

/** A number that is never folded into the formula, so that terms share a kernel even where it happens to be 0 or 1. */
export function parameter(value: number): Expr {
  const leaf: ParameterLeaf = { name: "parameter", depends: Depends.Data, value };
  return leafOf(leaf);
}

export const isParameter = (leaf: Leaf): leaf is ParameterLeaf => "value" in leaf;
