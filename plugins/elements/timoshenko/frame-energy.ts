import { mul, type Scalar, sum } from "../../../core/index.ts";

/** Row by row, with half of each entry on the diagonal: the coefficients of the energy of a symmetric stiffness. */
export const upperTriangle = (stiffness: readonly (readonly number[])[]): number[] =>
  stiffness.flatMap((row, i) => row.slice(i).map((entry, k) => (k === 0 ? entry / 2 : entry)));

/** The energy of some strains, from the `upperTriangle` of their stiffness. */
export function energyOf(coefficients: readonly Scalar[], strains: readonly Scalar[]): Scalar {
  let next = 0;
  const rowOf = (i: number): Scalar => sum(strains.slice(i).map((other) => mul(coefficients[next++], other)));
  return sum(strains.map((strain, i) => mul(strain, rowOf(i))));
}
