import { PendingSteps, RowElimination, type RowList } from "./elimination.ts";
import { positionsIn } from "./matrix.ts";
import { eliminationOrder, isHub } from "./ordering.ts";
import { Role, type SparsePattern } from "./types.ts";

/** A whole row this much smaller than the largest is the round-off of a zero row. */
const NOISE_ROW = 1e-14;
/** A row of which more than this remains after elimination is independent without a closer look. */
const INDEPENDENT = 1e-2;
/** A component of a null vector this much smaller than its largest is round-off. */
const NOISE_COMPONENT = 1e-13;
/** Candidates this close to the best count as equal, so that round-off does not decide between them. */
const TIE = 0.9;

export interface Redundancy {
  readonly rank: number;
  /** Rows whose removal leaves the others independent and well conditioned. */
  readonly redundant: readonly number[];
  /** Every row that takes part in a dependency: its reaction is not unique. */
  readonly involved: readonly number[];
  /** The rows of each dependency. */
  readonly groups: readonly (readonly number[])[];
}

/** The weights, by step, with which the rows so far add up to what remains of the latest; and the largest of them. */
function combination(
  { start, indices, values }: RowList,
  pending: PendingSteps,
): { weights: Map<number, number>; largest: number } {
  const latest = start.length - 2;
  const weights = new Map([[latest, 1]]);
  let largest = 1;
  for (let step = latest; step >= 0; step = pending.take("latest")) {
    const weight = weights.get(step) ?? 0;
    if (Math.abs(weight) <= NOISE_COMPONENT * largest) {
      weights.delete(step);
      continue;
    }
    largest = Math.max(largest, Math.abs(weight));
    for (let k = start[step]; k < start[step + 1]; k++) {
      weights.set(indices[k], (weights.get(indices[k]) ?? 0) - weight * values[k]);
      pending.add(indices[k]);
    }
  }
  return { weights, largest };
}

/** Finds the dependencies among the constraint rows of matrices that share a pattern. */
export class ConstraintRank {
  private readonly pattern: SparsePattern;
  /** The constraint rows in the order of elimination, and the place of each free column. */
  private readonly rows: Int32Array;
  private readonly position: Int32Array;
  private readonly firstHub: number;
  private readonly hasHub: boolean;

  constructor(pattern: SparsePattern, roles: Uint8Array) {
    const order = eliminationOrder(pattern, roles);
    const free = order.filter((row) => roles[row] === Role.Free);
    this.pattern = pattern;
    this.rows = order.filter((row) => roles[row] === Role.Multiplier);
    this.position = positionsIn(free, pattern.size);
    this.firstHub = free.findLastIndex((row) => !isHub(pattern, roles, row)) + 1;
    this.hasHub = this.firstHub < free.length;
  }

  /**
   * `scales` holds a characteristic size for each unknown. Rows are dependent if a combination of them, each scaled to
   * a largest entry of 1, stays below `tolerance`; so that must exceed the relative error of the constraints.
   */
  analyse(values: Float64Array, scales: ArrayLike<number>, tolerance = 1e-8): Redundancy {
    const { rows } = this;
    const nullVectors = this.leftNullVectors(values, scales, tolerance);
    // Ties go to the earliest row, but around a hub that one is in every dependency, and would chain them together.
    const renumber = (step: number): number => (this.hasHub ? rows.length - 1 - step : step);
    const choice = new RowElimination(rows.length, TIE);
    for (const vector of nullVectors) {
      for (const [step, weight] of vector) choice.add(renumber(step), weight);
      choice.finishRow();
    }
    const groups = nullVectors.map((vector) =>
      [...vector].filter(([, weight]) => Math.abs(weight) > tolerance).map(([step]) => rows[step]),
    );
    const redundant = choice.pivotColumns.map((column) => rows[renumber(column)]).toSorted((a, b) => a - b);
    return {
      rank: rows.length - redundant.length,
      redundant,
      involved: [...new Set([...groups.flat(), ...redundant])].toSorted((a, b) => a - b),
      groups,
    };
  }

  private leftNullVectors(values: Float64Array, scales: ArrayLike<number>, tolerance: number): Map<number, number>[] {
    const { size, rowStart, columns } = this.pattern;
    const norms = Float64Array.from(this.rows, (row) => this.rowNorm(values, scales, row));
    const noise = NOISE_ROW * norms.reduce((a, b) => Math.max(a, b), 0);
    const elimination = new RowElimination(size, undefined, this.firstHub);
    const pending = new PendingSteps();
    const nullVectors: Map<number, number>[] = [];
    const isDependent = (remainder: number): boolean => {
      if (remainder > INDEPENDENT) return false;
      const { weights, largest } = combination(elimination.lower, pending);
      if (remainder > tolerance * largest) return false;
      nullVectors.push(new Map(Array.from(weights, ([step, weight]) => [step, weight / largest])));
      return true;
    };
    this.rows.forEach((row, step) => {
      for (let k = rowStart[row]; k < rowStart[row + 1] && norms[step] > noise; k++) {
        const place = this.position[columns[k]];
        if (place >= 0) elimination.add(place, (values[k] * scales[columns[k]]) / norms[step]);
      }
      elimination.finishRow(isDependent);
    });
    return nullVectors;
  }

  private rowNorm(values: Float64Array, scales: ArrayLike<number>, row: number): number {
    const { rowStart, columns } = this.pattern;
    let norm = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (this.position[columns[k]] >= 0) norm = Math.max(norm, Math.abs(values[k] * scales[columns[k]]));
    }
    if (!Number.isFinite(norm)) throw new RangeError(`constraint row ${row} is not finite`);
    return norm;
  }
}
