import type { LinearSolver, SparsePattern } from "../sparse/types.ts";
import type { Arena } from "../wasm/arena.ts";

/**
 * What the matrices of an eigenproblem share. The constraint rows and columns stand in the stiffness.
 * The solver's `ignored` rows are honoured, and its factorisation is overwritten.
 */
export interface EigenContext {
  readonly arena: Arena;
  readonly pattern: SparsePattern;
  readonly roles: Uint8Array;
  readonly solver: LinearSolver;
}

/** Vectors have an entry for every row: zero where held, the reaction at a multiplier. */
export interface RealMode {
  readonly value: number;
  readonly vector: Float64Array;
}

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface ComplexMode {
  readonly value: Complex;
  readonly vector: ComplexVector;
}

export class EigenError extends Error {
  /** An unknown that nothing determines, if that is the cause; otherwise -1. */
  readonly singularRow: number;

  constructor(message: string, singularRow = -1) {
    super(message);
    this.singularRow = singularRow;
  }
}
