/**
 * `converging`: the last three values close in from one side. `oscillating`: they close in from both, and no order
 * follows. `round_off`: they agree as far as arithmetic lets them.
 */
export type Trend = "converging" | "oscillating" | "round_off" | "not_converging";

export interface Estimate {
  readonly status: Trend;
  readonly order: number | null;
  /** Whether the three values before the last gave nearly the same order. Null without a fourth value. */
  readonly isOrderSettled: boolean | null;
  readonly extrapolated: number | null;
  /** Of the last value. */
  readonly error: number | null;
}

/** Shares of a quantity's size: a change that is round-off, and one that is once it has stopped falling. */
const [ROUND_OFF, NOISE] = [1e-12, 1e-8];
const [LEAST_ORDER, MOST_ORDER] = [0.1, 200];
/** Two orders agree if they differ by less than this share. */
const SETTLED = 0.15;

/** The order p for which value = limit + C size^p passes through three points, if it is a positive one. */
function orderOf([a, b, c]: readonly number[], [x, y, z]: readonly number[]): number | undefined {
  const ratioAt = (p: number): number => ((a / b) ** p - 1) / (1 - (c / b) ** p);
  const ratio = (x - y) / (y - z);
  if (!(ratio > ratioAt(LEAST_ORDER))) return undefined;
  let [low, high] = [LEAST_ORDER, MOST_ORDER];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (ratioAt(middle) < ratio) low = middle;
    else high = middle;
  }
  return low;
}

/** Richardson's extrapolation. `sizes` fall, at any ratios, and `scale` is what round-off is measured against. */
export function estimate(sizes: readonly number[], values: readonly number[], scale: number): Estimate {
  const [x, y, z] = values.slice(-3);
  const [before, last] = [Math.abs(y - x), Math.abs(z - y)];
  const bare = { order: null, isOrderSettled: null, extrapolated: null, error: null };
  const order = orderOf(sizes.slice(-3), [x, y, z]);
  const both = Math.max(before, last);
  const isFlat = last <= ROUND_OFF * scale;
  if (isFlat || (order === undefined && both <= NOISE * scale)) {
    return { ...bare, status: "round_off", extrapolated: z, error: isFlat ? last : both };
  }
  if (order === undefined) {
    const closesIn = (y - x) * (z - y) < 0 && last < 0.9 * before;
    return closesIn ? { ...bare, status: "oscillating", error: last } : { ...bare, status: "not_converging" };
  }
  const correction = (z - y) / ((sizes.at(-2)! / sizes.at(-1)!) ** order - 1);
  const earlier = values.length > 3 ? (orderOf(sizes.slice(-4), values.slice(-4)) ?? 0) : undefined;
  const isOrderSettled = earlier === undefined ? null : Math.abs(order - earlier) < SETTLED * order;
  const error = Math.max(Math.abs(correction), isOrderSettled === false ? last : 0);
  return { status: "converging", order, isOrderSettled, extrapolated: z + correction, error };
}
