import type { Reduction } from "./probe.ts";

/** A list that is read one item at a time, from 0, so that it need not fit in memory. An array is one. */
export interface Samples<T = number> {
  readonly length: number;
  at(index: number): T | undefined;
}

export interface Curve {
  readonly xs: Samples;
  readonly ys: Samples;
}

export const lastOf = (samples: Samples): number => samples.at(samples.length - 1)!;

export function isRising(xs: Samples): boolean {
  for (let i = 1, before = xs.at(0)!; i < xs.length; i++) {
    const x = xs.at(i)!;
    if (x < before) return false;
    before = x;
  }
  return true;
}

/** How many samples come before the first that fails the test, which all later ones must fail too. */
function countWhile(xs: Samples, holds: (x: number) => boolean): number {
  let [low, high] = [0, xs.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (holds(xs.at(middle)!)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The abscissas must rise, and `x` lie among them. */
export function interpolate({ xs, ys }: Curve, x: number): number {
  const i = countWhile(xs, (each) => each <= x) - 1;
  const [x0, y0] = [xs.at(i)!, ys.at(i)!];
  return x0 === x ? y0 : y0 + ((ys.at(i + 1)! - y0) * (x - x0)) / (xs.at(i + 1)! - x0);
}

export function clip(curve: Curve, from: number, to: number): Curve {
  const before = countWhile(curve.xs, (x) => x <= from);
  const inside = Math.max(0, countWhile(curve.xs, (x) => x < to) - before);
  const between = (first: number, samples: Samples, last: number): Samples => ({
    length: inside + 2,
    at: (i) => (i === 0 ? first : i > inside ? last : samples.at(before + i - 1)),
  });
  return { xs: between(from, curve.xs, to), ys: between(interpolate(curve, from), curve.ys, interpolate(curve, to)) };
}

/** By the trapezoidal rule, so that uneven steps do not bias it. */
function mean({ xs, ys }: Curve): number {
  let [area, span] = [0, 0];
  for (let i = 1, x0 = xs.at(0)!, y0 = ys.at(0)!; i < xs.length; i++) {
    const x = xs.at(i)!;
    const y = ys.at(i)!;
    const width = Math.abs(x - x0);
    area += (width * (y + y0)) / 2;
    span += width;
    x0 = x;
    y0 = y;
  }
  return span > 0 ? area / span : lastOf(ys);
}

function extreme(ys: Samples, pick: (a: number, b: number) => number): number {
  let best = ys.at(0)!;
  for (let i = 1; i < ys.length; i++) best = pick(best, ys.at(i)!);
  return best;
}

export const REDUCTIONS: Readonly<Record<Reduction, (curve: Curve) => number>> = {
  min: ({ ys }) => extreme(ys, Math.min),
  max: ({ ys }) => extreme(ys, Math.max),
  last: ({ ys }) => lastOf(ys),
  mean,
};
