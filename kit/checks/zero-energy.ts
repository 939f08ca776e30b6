import { SingularValueDecomposition } from "ml-matrix";
import type { Verdict } from "../family.ts";
import type { Specimen } from "../specimen.ts";
import { largest, verdict } from "../verdict.ts";

const NEGLIGIBLE = 1e-11;

/** Scales rows and columns alike until each is of size one (Ruiz, 2001), as unknowns may be forces or lengths. */
function equilibrated(matrix: number[][]): number[][] {
  let scaled = matrix;
  for (let pass = 0; pass < 8; pass++) {
    const factors = scaled.map((row) => 1 / Math.sqrt(largest(row) || 1));
    scaled = scaled.map((row, i) => row.map((value, j) => value * factors[i] * factors[j]));
  }
  return scaled;
}

function countModes(specimen: Specimen): number {
  const { unknowns } = specimen;
  const entry = specimen.matrix(0);
  const stiffness = equilibrated(unknowns.map((row) => unknowns.map((column) => entry(row, column))));
  if (!stiffness.flat().every(Number.isFinite)) throw new Error("the stiffness of the undeformed body is not finite");
  const { diagonal } = new SingularValueDecomposition(stiffness, {
    computeLeftSingularVectors: false,
    computeRightSingularVectors: false,
  });
  return diagonal.filter((value) => value <= NEGLIGIBLE * diagonal[0]).length;
}

/** The motions of a free body that take no force are its rigid ones, and no others. */
export function checkZeroEnergyModes(smallest: Specimen, patch: Specimen, rigid: number): Verdict {
  const [few, many] = [smallest, patch].map(countModes);
  return verdict(
    few === rigid && many === rigid,
    `${few} in the smallest mesh and ${many} in a patch, for ${rigid} rigid motions`,
  );
}
