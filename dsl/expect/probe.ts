import type { Scalar } from "../../core/index.ts";

/** A point along an analysis: a time, or a load factor. */
export interface Moment {
  readonly value: Scalar;
  /** Whether it was written with a unit of time. */
  readonly isTime: boolean;
}

export type Reduction = "min" | "max" | "mean" | "last";

/** What a variable in an `expect` stands for in the results of an analysis. */
export type Probe = { readonly analysis: string } & (
  | { readonly is: "output"; readonly name: string; readonly component?: number }
  | { readonly is: "abscissa"; readonly key: "time" | "loadFactor" }
  | { readonly is: "window"; readonly formula: Scalar; readonly from: Moment; readonly to: Moment }
  | { readonly is: "reduction"; readonly formula: Scalar; readonly how: Reduction | Moment }
  | { readonly is: "finding"; readonly key: string; readonly index: number }
  | { readonly is: "statistic"; readonly key: string }
);

/** Whether it has a value at each sample, rather than one in all. */
export const isSeries = ({ is }: Probe): boolean => is === "output" || is === "abscissa" || is === "window";
