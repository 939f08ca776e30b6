import type { Verdict } from "./family.ts";

/** An error, and the most that it may be. */
export type Measure = readonly [what: string, error: number, limit: number];

export const figure = (value: number): string =>
  value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e4)
    ? `${Number(value.toPrecision(4))}`
    : value.toExponential(1);

export const verdict = (holds: boolean, detail: string): Verdict => ({ status: holds ? "passed" : "failed", detail });

/** Passes if every error is within its limit, which NaN never is. */
export function judge(measures: readonly Measure[], note?: string): Verdict {
  const holds = ([, error, limit]: Measure): boolean => error <= limit;
  const errors = measures.map((measure) => {
    const [what, error, limit] = measure;
    return `${what} ${figure(error)}${holds(measure) ? "" : ` (more than ${figure(limit)})`}`;
  });
  return verdict(measures.every(holds), `errors: ${errors.join(", ")}${note ? `; ${note}` : ""}`);
}

export const largest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference of like entries, as a share of `scale`, which is by default the largest expected entry. */
export function mismatch(found: readonly number[], expected: readonly number[], scale = largest(expected)): number {
  const difference = largest(expected.map((value, i) => found[i] - value));
  return difference === 0 ? 0 : difference / scale;
}
