/** L D U with pivots in a fixed order. Pivots are named by their place in that order. */
export interface StaticFactors {
  /** The row of each pivot. */
  readonly order: Int32Array;
  factor(values: Float64Array): void;
  solve(rightHandSide: Float64Array, solution: Float64Array): void;
  /** Later factorisations leave the row out unless its pivot exceeds this share of its magnitude. */
  setCutoff(place: number, share: number): void;
  pivot(place: number): number;
  /** The sum of the sizes of the terms that made the pivot. */
  magnitude(place: number): number;
  isLeftOut(place: number): boolean;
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
