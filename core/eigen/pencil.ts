import { entryIndex, multiply, RoundingEstimate, seededNoise } from "../sparse/matrix.ts";
import { type LinearSolver, Role } from "../sparse/types.ts";
import { type EigenContext, EigenError } from "./types.ts";

/** Splits a double into halves whose products are exact (Dekker 1971). */
const SPLITTER = 2 ** 27 + 1;
const ACCURACY = 1e-14;
/** A diagonal entry below this share of its column is the round-off of a zero. */
const NEGLIGIBLE = 1e-9;
const MOST_REFINEMENTS = 60;
/** A shift that needs more refinements than this is lost in the round-off of the stiffness. */
const FEW_REFINEMENTS = 12;

/** The arena never frees, so every eigenproblem on one solver uses the same buffers. */
const buffers = new WeakMap<LinearSolver, { high: Float64Array; step: Float64Array }>();

/** The least and the greatest of the finite positive numbers; undefined if there are none. */
export function positiveRange(numbers: Float64Array): { least: number; greatest: number } | undefined {
  const sorted = numbers.filter((value) => value > 0 && value < Infinity).toSorted();
  return sorted.length > 0 ? { least: sorted[0], greatest: sorted[sorted.length - 1] } : undefined;
}

/**
 * A stiffness plus multiples of other matrices, solved to full accuracy. In a fine mesh the sum loses the other
 * matrices to round-off, so it is kept in twice the precision, and each solution is refined against that.
 */
export class Pencil {
  readonly context: EigenContext;
  readonly stiffness: Float64Array;
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private readonly step: Float64Array;
  private weights: Float64Array = new Float64Array(0);

  constructor(context: EigenContext, stiffness: Float64Array) {
    const { arena, pattern, solver } = context;
    const own = buffers.get(solver) ?? {
      high: arena.doubles(pattern.columns.length),
      step: arena.doubles(pattern.size),
    };
    buffers.set(solver, own);
    this.context = context;
    this.stiffness = this.restrict(stiffness);
    this.high = own.high;
    this.step = own.step;
    this.low = new Float64Array(own.high.length);
  }

  /** A copy without the held and ignored rows and columns. */
  restrict(values: Float64Array): Float64Array {
    const { pattern, roles, solver } = this.context;
    const isActive = (row: number): boolean => roles[row] !== Role.Held && !solver.ignored[row];
    const result = new Float64Array(pattern.columns.length);
    for (let row = 0; row < pattern.size; row++) {
      for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1] && isActive(row); k++) {
        if (isActive(pattern.columns[k])) result[k] = values[k];
        if (!Number.isFinite(result[k])) throw new EigenError("a matrix of the eigenproblem is not finite", row);
      }
    }
    return result;
  }

  times(values: Float64Array, x: Float64Array): Float64Array {
    const result = new Float64Array(this.context.pattern.size);
    multiply(this.context.pattern, values, x, result);
    return result;
  }

  /** The round-off in the stiffness of a shape. */
  stiffnessError(shape: Float64Array): number {
    const { pattern, roles } = this.context;
    const x = shape.map((value, row) => (roles[row] === Role.Free ? value : 0));
    const estimate = new RoundingEstimate();
    for (let row = 0; row < pattern.size; row++) {
      for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
        estimate.add(x[row] * this.stiffness[k] * x[pattern.columns[k]]);
      }
    }
    return estimate.error;
  }

  diagonalSizes(values: Float64Array): Float64Array {
    const { pattern } = this.context;
    return new Float64Array(pattern.size).map((_, row) => Math.abs(values[entryIndex(pattern, row, row)]));
  }

  /** The size of each diagonal entry; where that is zero or round-off, of the largest entry in its column. */
  columnSizes(values: Float64Array): Float64Array {
    const { pattern, roles } = this.context;
    const largest = new Float64Array(pattern.size);
    for (let row = 0; row < pattern.size; row++) {
      for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1] && roles[row] === Role.Free; k++) {
        largest[pattern.columns[k]] = Math.max(largest[pattern.columns[k]], Math.abs(values[k]));
      }
    }
    return this.diagonalSizes(values).map((size, row) => (size > NEGLIGIBLE * largest[row] ? size : largest[row]));
  }

  /** Factorises the stiffness plus these multiples. Returns false if that is singular. */
  factor(...terms: (readonly [number, Float64Array])[]): boolean {
    const { stiffness, high, low } = this;
    const { roles, solver } = this.context;
    low.fill(0);
    for (const [factor, values] of terms) for (let k = 0; k < low.length; k++) low[k] += factor * values[k];
    for (let k = 0; k < low.length; k++) {
      high[k] = stiffness[k] + low[k];
      const added = high[k] - stiffness[k];
      low[k] = stiffness[k] - (high[k] - added) + (low[k] - added);
    }
    this.weights = this.diagonalSizes(high).map((size, row) => (roles[row] === Role.Free ? Math.sqrt(size) : 0));
    return solver.factor(high);
  }

  /** Whether the factors are good enough for refinement to converge quickly. */
  isWellResolved(): boolean {
    const noise = seededNoise();
    const forces = this.weights.map((weight) => weight * noise());
    return this.refine(forces, FEW_REFINEMENTS) !== undefined;
  }

  solve(forces: Float64Array): Float64Array {
    const solution = this.refine(forces, MOST_REFINEMENTS);
    if (solution) return solution;
    throw new EigenError("the stiffness is too ill-conditioned for its eigenvalues to be found; use fewer elements");
  }

  private refine(forces: Float64Array, limit: number): Float64Array | undefined {
    const { step, weights } = this;
    const x = new Float64Array(step.length);
    let first = 0;
    let previous = 0;
    step.set(forces);
    for (let iteration = 0; iteration <= limit; iteration++) {
      this.context.solver.solve(step, step);
      let size = 0;
      for (let row = 0; row < x.length; row++) {
        x[row] += step[row];
        size = Math.max(size, weights[row] * Math.abs(step[row]));
      }
      if (iteration > 0) {
        if (size === 0 || size * Math.min(1, size / previous) <= ACCURACY * first) return x;
        // Forces that the constraints take up entirely leave only round-off, which never settles.
        if (size > previous / 2 && size <= Number.EPSILON * this.scaledSize(forces)) return x;
      }
      previous = size;
      first ||= size;
      this.residual(forces, x);
    }
    return undefined;
  }

  private scaledSize(forces: Float64Array): number {
    return this.weights.reduce(
      (size, weight, row) => (weight > 0 ? Math.max(size, Math.abs(forces[row]) / weight) : size),
      0,
    );
  }

  /** Leaves the residual in `step`, as if summed in twice the precision (Ogita, Rump and Oishi 2005). */
  private residual(forces: Float64Array, x: Float64Array): void {
    const { high, low, step } = this;
    const { size, rowStart, columns } = this.context.pattern;
    for (let row = 0; row < size; row++) {
      let sum = -forces[row];
      let error = 0;
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
        const a = high[k];
        const b = x[columns[k]];
        const aHead = SPLITTER * a - (SPLITTER * a - a);
        const bHead = SPLITTER * b - (SPLITTER * b - b);
        const aTail = a - aHead;
        const bTail = b - bHead;
        const product = a * b;
        const next = sum + product;
        const added = next - sum;
        error += aHead * bHead - product + aHead * bTail + aTail * bHead + aTail * bTail;
        error += sum - (next - added) + (product - added) + low[k] * b;
        sum = next;
      }
      step[row] = -(sum + error);
    }
  }
}
