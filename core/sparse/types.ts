import type { Arena } from "../wasm/arena.ts";

/** Compressed rows of a square matrix: structurally symmetric, columns sorted, every diagonal entry present. */
export interface SparsePattern {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

/** What a row and its column are to a solver. */
export const Role = {
  /** Left out: the solution is zero there, and the right-hand side is not read. */
  Held: 0,
  Free: 1,
  /** A constraint row. Its diagonal is zero, and it may depend on other constraint rows. */
  Multiplier: 2,
} as const;

/** A direct solver for many matrices of one pattern. Neither method allocates on its usual path. */
export interface LinearSolver {
  /**
   * Factorises the matrix with these values, which lie in the arena and may change afterwards.
   * Returns false if it is singular or not finite; `singularRow` then names an unknown that nothing determines.
   */
  factor(values: Float64Array): boolean;
  /** Both vectors lie in the arena, and may be the same one. */
  solve(rightHandSide: Float64Array, solution: Float64Array): void;
  readonly singularRow: number;
  /**
   * For a symmetric matrix, the number of negative eigenvalues on the motions that the constraints allow;
   * -1 when the factorisation cannot tell.
   */
  readonly unstableDirections: number;
  /** 1 for each multiplier row to leave out of later factorisations, as if held. The caller writes it. */
  readonly ignored: Uint8Array;
  /** 1 for each multiplier row that the last factorisation found dependent, and left out. */
  readonly dependent: Uint8Array;
  readonly dependentCount: number;
  /** What it has learnt from earlier matrices, if that can change the bits of a later solution. */
  remember?(): Float64Array[];
  /** Forgets all that, and takes up what `remember` gave instead. It passes over what does not fit. */
  recall?(memories: readonly Float64Array[]): void;
}

export type LinearSolverFactory = (arena: Arena, pattern: SparsePattern, roles: Uint8Array) => LinearSolver;
