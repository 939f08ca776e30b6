import { Depends, less, neg, rate, type Scalar, select, sub, withSlope } from "../../core/index.ts";
import { type Condition, condition } from "./value.ts";

/** Piecewise formulas of `select` and `less` alone. At a kink in time, their slope is that of the piece to come. */

const isTimed = (value: Scalar): boolean => typeof value !== "number" && (value.depends & Depends.Time) !== 0;

export const not = (holds: Scalar): Scalar => select(holds, 0, 1);

export function isLess(a: Scalar, b: Scalar): Condition {
  const value = less(a, b);
  const gain = isTimed(a) || isTimed(b) ? rate(sub(b, a)) : 0;
  if (typeof gain === "number" && gain <= 0) return condition(value);
  const unlessGreater = select(less(b, a), 0, less(0, gain));
  return condition(value, typeof gain === "number" ? unlessGreater : select(value, 1, unlessGreater));
}

/** Applies a rule of logic now and an instant later. */
export function logic(rule: (...holds: Scalar[]) => Scalar, ...conditions: Condition[]): Condition {
  const value = rule(...conditions.map((each) => each.value));
  const steady = conditions.every((each) => each.ahead === each.value);
  return condition(value, steady ? value : rule(...conditions.map((each) => each.ahead)));
}

export function choose({ value, ahead }: Condition, yes: Scalar, no: Scalar): Scalar {
  const now = select(value, yes, no);
  const constant = typeof yes === "number" && typeof no === "number";
  return ahead === value || constant ? now : withSlope(now, select(ahead, yes, no));
}

export const smaller = (a: Scalar, b: Scalar): Scalar => select(isLess(a, b).ahead, a, b);
export const larger = (a: Scalar, b: Scalar): Scalar => select(isLess(a, b).ahead, b, a);
export const magnitude = (a: Scalar): Scalar => select(isLess(a, 0).ahead, neg(a), a);

/** 0 before `start`, 1 from `end` on, and `between` in between. */
export function transition(at: Scalar, start: Scalar, end: Scalar, between: Scalar): Scalar {
  return select(less(at, start), 0, start === end ? 1 : select(less(at, end), between, 1));
}
