import { type InvariantForm, productCount, productIndex, vec, type VoigtMatrix } from "../../../core/index.ts";
import { PAIRS } from "../../materials/voigt.ts";
import { type CellNodes, centred } from "./geometry.ts";
import type { VolumePoint } from "./quadrature.ts";

export interface LinearPart {
  readonly points: readonly VolumePoint[];
  readonly stiffness: VoigtMatrix;
}

/** For each of the six strains, its derivative by each product of two nodal vectors. */
function strainRows({ slopes }: VolumePoint): Float64Array[] {
  const count = slopes[0].length;
  return PAIRS.map(([i, j]) => {
    const row = new Float64Array(productCount(count));
    if (j >= slopes.length) return row;
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) row[productIndex(a, b)] += (i === j ? 0.5 : 1) * slopes[i][a] * slopes[j][b];
    }
    return row;
  });
}

function addPoint(matrix: Float64Array, point: VolumePoint, stiffness: VoigtMatrix): void {
  const strains = strainRows(point);
  const size = strains[0].length;
  const stress = new Float64Array(size);
  strains.forEach((strain, i) => {
    stress.fill(0);
    stiffness[i].forEach((modulus, j) => {
      if (modulus !== 0) for (let q = 0; q < size; q++) stress[q] += point.volume * modulus * strains[j][q];
    });
    for (let p = 0; p < size; p++) {
      const factor = strain[p];
      if (factor !== 0) for (let q = 0; q <= p; q++) matrix[p * size + q] += factor * stress[q];
    }
  });
}

/** Integrates the energy of a linear material once, for all states (Garcia-Vallejo and others, 2004). */
export function invariantFormOf({ nodes, rest }: CellNodes, parts: readonly LinearPart[]): InvariantForm {
  const size = productCount(nodes.length);
  const matrix = new Float64Array(size * size);
  for (const { points, stiffness } of parts) for (const point of points) addPoint(matrix, point, stiffness);
  for (let p = 0; p < size; p++) for (let q = 0; q < p; q++) matrix[q * size + p] = matrix[p * size + q];
  const vectors = centred(nodes);
  const free = rest ? centred(nodes, [...rest]) : vectors;
  const initial = vectors.flatMap((_, a) =>
    vectors.slice(0, a + 1).map((other, b) => vec.dot(vectors[a], other) - vec.dot(free[a], free[b])),
  );
  return { vectors, initial, matrix };
}

/**
 * Whether a force and a tangent are cheaper from the invariants. The factors are nanoseconds for a multiplication,
 * from bench/evaluation.ts; the rule reads no clock, so that every run makes the same choice.
 */
export function areInvariantsFaster(nodes: number, dimension: number, points: number): boolean {
  const products = productCount(nodes);
  const invariants = products * (2 * products + nodes * dimension * (nodes + 2 * dimension));
  const quadrature = points * dimension ** 3 * (products + 2 * nodes + 40);
  return 0.18 * invariants < 0.11 * quadrature;
}
