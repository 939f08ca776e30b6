import type { SaddlePoint } from "./saddle-point.ts";
import { Role } from "./types.ts";

/** An entry of G this much smaller than the largest of its row may be the round-off of a zero. */
const NOISE = 1e-13;

/** The largest entry of each constraint row, and each unknown's lever: its largest share of a constraint row. */
function measureConstraints(system: SaddlePoint, values: Float64Array): { largest: Float64Array; lever: Float64Array } {
  const { size, rowStart, columns } = system.pattern;
  const largest = new Float64Array(size);
  const lever = new Float64Array(size);
  for (const row of system.multipliers) {
    if (system.ignored[row]) continue;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (system.roles[columns[k]] === Role.Free) largest[row] = Math.max(largest[row], Math.abs(values[k]));
    }
    for (let k = rowStart[row]; k < rowStart[row + 1] && largest[row] > 0; k++) {
      lever[columns[k]] = Math.max(lever[columns[k]], Math.abs(values[k]) / largest[row]);
    }
  }
  return { largest, lever };
}

/**
 * For each constraint row g, a weight w such that w gᵀg is about as stiff as the unknowns that it joins.
 * It is a ratio of maxima, so that entries that are small by chance or by round-off do not decide it.
 */
export function constraintWeights(system: SaddlePoint, values: Float64Array): Float64Array {
  const { size, rowStart, columns } = system.pattern;
  const { largest, lever } = measureConstraints(system, values);
  const weights = new Float64Array(size);
  const known: number[] = [];
  let noise = 0;
  for (const row of system.multipliers) {
    if (largest[row] === 0) continue;
    let stiffness = 0;
    let reach = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (system.roles[columns[k]] !== Role.Free || Math.abs(values[k]) <= NOISE * largest[row]) continue;
      const diagonal = Math.abs(values[system.diagonal[columns[k]]]);
      stiffness = Math.max(stiffness, diagonal);
      if (diagonal > 0) reach = Math.max(reach, lever[columns[k]]);
      // Where some unknowns have no stiffness at all, others may have only round-off.
      if (diagonal === 0) noise = 4 * Number.EPSILON;
    }
    if (stiffness > 0) known.push((weights[row] = stiffness / reach ** 2));
  }
  const typical = known.length > 0 ? Float64Array.from(known).toSorted()[known.length >> 1] : 1;
  for (const row of system.multipliers) {
    if (largest[row] > 0) weights[row] = (weights[row] > noise * typical ? weights[row] : typical) / largest[row] ** 2;
  }
  return weights;
}

/** A natural size for each unknown: scaled by these on both sides, the matrix has entries near 1. Zero where held. */
export function unknownScales(system: SaddlePoint, values: Float64Array): Float64Array {
  const { rowStart, columns } = system.pattern;
  const { mirror, roles } = system;
  const weights = constraintWeights(system, values);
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
