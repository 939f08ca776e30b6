import type { SaddlePoint } from "./saddle-point.ts";
import { Role } from "./types.ts";

/** An entry of G this much smaller than the largest of its row may be the round-off of a zero. */
const NOISE = 1e-13;
/** The typical weight is the median of at most this many, evenly spread. */
const SAMPLES = 31;

/**
 * For each constraint row g, a weight w such that w gᵀg is about as stiff as the unknowns that it joins.
 * It is a ratio of maxima, so that entries that are small by chance or by round-off do not decide it.
 */
export class ConstraintWeights {
  private readonly system: SaddlePoint;
  private readonly weights: Float64Array;
  /** The largest entry of each constraint row, and each unknown's lever: its largest share of a constraint row. */
  private readonly largest: Float64Array;
  private readonly lever: Float64Array;
  private readonly known: Float64Array;

  constructor(system: SaddlePoint) {
    this.system = system;
    [this.weights, this.largest, this.lever] = [0, 1, 2].map(() => new Float64Array(system.pattern.size));
    this.known = new Float64Array(system.multipliers.length);
  }

  /** The next call overwrites the result. */
  of(values: Float64Array): Float64Array {
    const { weights, largest, lever, known } = this;
    const { multipliers, roles, diagonal, pattern } = this.system;
    const { rowStart, columns } = pattern;
    this.measure(values);
    weights.fill(0);
    let count = 0;
    let noise = 0;
    for (let i = 0; i < multipliers.length; i++) {
      const row = multipliers[i];
      let stiffness = 0;
      let reach = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1] && largest[row] !== 0; k++) {
        const column = columns[k];
        if (roles[column] !== Role.Free || Math.abs(values[k]) <= NOISE * largest[row]) continue;
        const own = Math.abs(values[diagonal[column]]);
        if (own > stiffness) stiffness = own;
        // Where some unknowns have no stiffness at all, others may have only round-off.
        if (own === 0) noise = 4 * Number.EPSILON;
        else if (lever[column] > reach) reach = lever[column];
      }
      if (stiffness > 0) known[count++] = weights[row] = stiffness / reach ** 2;
    }
    const typical = count > 0 ? known[sortSample(known, count) >> 1] : 1;
    for (let i = 0; i < multipliers.length; i++) {
      const row = multipliers[i];
      if (largest[row] > 0)
        weights[row] = (weights[row] > noise * typical ? weights[row] : typical) / largest[row] ** 2;
    }
    return weights;
  }

  private measure(values: Float64Array): void {
    const { largest, lever } = this;
    const { multipliers, roles, ignored, pattern } = this.system;
    const { rowStart, columns } = pattern;
    lever.fill(0);
    for (let i = 0; i < multipliers.length; i++) {
      const row = multipliers[i];
      let most = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1] && !ignored[row]; k++) {
        if (roles[columns[k]] === Role.Free && Math.abs(values[k]) > most) most = Math.abs(values[k]);
      }
      for (let k = rowStart[row]; k < rowStart[row + 1] && most > 0; k++) {
        const share = Math.abs(values[k]) / most;
        if (share > lever[columns[k]]) lever[columns[k]] = share;
      }
      largest[row] = most;
    }
  }
}

/** Sorts an evenly spread sample of the first `count` numbers into the front, and returns its size. */
function sortSample(numbers: Float64Array, count: number): number {
  const size = Math.min(count, SAMPLES);
  for (let i = 0; i < size; i++) {
    const value = numbers[Math.floor((i * count) / size)];
    let at = i;
    for (; at > 0 && numbers[at - 1] > value; at--) numbers[at] = numbers[at - 1];
    numbers[at] = value;
  }
  return size;
}

/** A natural size for each unknown: scaled by these on both sides, the matrix has entries near 1. Zero where held. */
export function unknownScales(system: SaddlePoint, values: Float64Array): Float64Array {
  const { rowStart, columns } = system.pattern;
  const { mirror, roles } = system;
  const weights = new ConstraintWeights(system).of(values);
  const scales = weights.map(Math.sqrt);
  for (const row of system.free) {
    let stiffness = Math.abs(values[system.diagonal[row]]);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (weights[columns[k]] > 0) stiffness += weights[columns[k]] * values[mirror[k]] ** 2;
    }
    if (stiffness > 0) scales[row] = 1 / Math.sqrt(stiffness);
  }
  for (const row of system.free) {
    if (scales[row] > 0) continue;
    let coupling = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (roles[columns[k]] === Role.Free) coupling = Math.max(coupling, Math.abs(values[k]) * scales[columns[k]]);
    }
    scales[row] = coupling > 0 ? 1 / coupling : 1;
  }
  return scales;
}
