import type { PivotTable } from "./pivots.ts";

/** L D U with pivots in a fixed order. Pivots are named by their place in that order. */
export interface StaticFactors {
  /** The row of each pivot. */
  readonly order: Int32Array;
  readonly pivots: PivotTable;
  factor(values: Float64Array): void;
  solve(rightHandSide: Float64Array, solution: Float64Array): void;
  /** That column of U⁻¹, or that row of L⁻¹, by place: a null vector of the rows so far if the pivot is zero. */
  nullVector(place: number, side: "left" | "right"): Float64Array;
}

export type Outcome = "solved" | "singular" | "unreliable";

/** One way to factorise a saddle point. The solver tries them from the cheapest up. */
export interface Method {
  factor(values: Float64Array): Outcome;
  solve(rightHandSide: Float64Array, solution: Float64Array): void;
  /** The multiplier rows that were found dependent. */
  readonly dependentRows: readonly number[];
  readonly singularRow: number;
  readonly unstableDirections: number;
  /** As those of a `LinearSolver`, for one method. */
  remember?(): Float64Array;
  recall?(memory: Float64Array | undefined): void;
}
