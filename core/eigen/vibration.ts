import { Role } from "../sparse/types.ts";
import type { Operator } from "./krylov.ts";
import { type Pencil, positiveRange } from "./pencil.ts";
import { EigenError } from "./types.ts";
import { weighted } from "./vectors.ts";

/** The first shift to try, as a share of the least ratio of stiffness to mass: just above round-off. */
export const FIRST_SHIFT = 1e-14;
const MOST_SHIFTS = 60;

/** The range of the squared frequencies that the unknowns have one at a time; undefined without stiffness or mass. */
export function squaredFrequencyRange(pencil: Pencil, mass: Float64Array): ReturnType<typeof positiveRange> {
  const { pattern, roles } = pencil.context;
  const masses = pencil.diagonalSizes(mass);
  const own = pencil.diagonalSizes(pencil.stiffness);
  const ratios = own.map((stiffness, row) => {
    // In a mixed formulation the stiffness comes through massless neighbours.
    let total = stiffness;
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      const other = pattern.columns[k];
      if (roles[other] === Role.Free && masses[other] === 0 && own[other] > 0)
        total += pencil.stiffness[k] ** 2 / own[other];
    }
    return total / masses[row];
  });
  return positiveRange(ratios);
}

/** The first of `first`, `first * growth`, … that `accept` takes. */
export function searchShift(pencil: Pencil, first: number, growth: number, accept: (shift: number) => boolean): number {
  let singularRow = -1;
  for (let attempt = 0; attempt < MOST_SHIFTS; attempt++) {
    const shift = first * growth ** attempt;
    if (accept(shift)) return shift;
    if (pencil.context.solver.singularRow >= 0) singularRow = pencil.context.solver.singularRow;
  }
  throw new EigenError("some motion has neither mass nor stiffness; hold it, or give it one of them", singularRow);
}

/** The pencil's inverse times the mass, on the unknowns that have mass. */
export function inverseTimesMass(
  pencil: Pencil,
  mass: Float64Array,
  greatestRatio: number,
  isSymmetric: boolean,
): Operator {
  const hasMass = pencil.diagonalSizes(mass).map(Math.sign);
  return {
    size: hasMass.length,
    apply: (x) => weighted(hasMass, pencil.solve(pencil.times(mass, x))),
    metric: (x) => pencil.times(mass, x),
    isSymmetric,
    floor: 1e-11 / greatestRatio,
    // Locked vectors are removed both before and after each application, which squares their round-off.
    relativeFloor: 1e-29,
  };
}
