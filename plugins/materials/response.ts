import {
  add,
  div,
  mat,
  type Mat3,
  type Material,
  mul,
  parameter,
  rate,
  type Scalar,
  sqrt,
  type VoigtMatrix,
} from "../../core/index.ts";
import { complianceOf, inverseOn, productOf, stiffnessOf, voigtMatrix } from "./voigt.ts";

/** The two matrices of a linear material: the stress of a strain, and the stress of its rate. */
export interface Moduli {
  readonly stiffness: VoigtMatrix;
  readonly damping?: VoigtMatrix;
}

/** Takes the strain components `kept` to all six, when the others are free of stress. */
export function completion(material: Material, kept: readonly number[]): number[][] {
  const compliance = complianceOf(material);
  const all = productOf(compliance, inverseOn(compliance, kept));
  return voigtMatrix((i, j) => (kept.includes(i) ? Number(i === j) : all[i][j]));
}

/** The moduli for the strain components `kept`, when the others are free of stress; for all six, if left out. */
export function moduliOf(material: Material, kept?: readonly number[]): Moduli {
  const compliance = complianceOf(material);
  const stiffness = kept ? inverseOn(compliance, kept) : stiffnessOf(material);
  if (!material.retardation) return { stiffness };
  const { bulk, shear } = material.retardation;
  const swelling = compliance.map((row) => row[0] + row[1] + row[2]);
  const compressibility = swelling[0] + swelling[1] + swelling[2];
  // The change of volume for a unit of each strain.
  const volume = stiffness.map((row, i) =>
    kept ? row.reduce((total, entry, j) => total + entry * swelling[j], 0) : Number(i < 3),
  );
  const extra = compressibility > 0 ? (bulk - shear) / compressibility : 0;
  return { stiffness, damping: voigtMatrix((i, j) => shear * stiffness[i][j] + extra * volume[i] * volume[j]) };
}

/** a + factor b. */
export function combined(a: Moduli, factor: number, b: Moduli): Moduli {
  const mix = (x: VoigtMatrix, y: VoigtMatrix): number[][] => voigtMatrix((i, j) => x[i][j] + factor * y[i][j]);
  return { stiffness: mix(a.stiffness, b.stiffness), damping: a.damping && b.damping && mix(a.damping, b.damping) };
}

/** The stress of a unit strain rate along a bar whose sides are free: all that a thin beam feels of its damping. */
export function axialViscosity(material: Material): number {
  const squares = completion(material, [0]).reduce((total, [strain], i) => total + strain ** 2 / (i < 3 ? 1 : 2), 0);
  return 2 * (material.viscosity ?? 0) * squares + (moduliOf(material, [0]).damping?.[0][0] ?? 0);
}

export const rightCauchyGreen = (strain: Mat3): Mat3 => mat.add(mat.IDENTITY, mat.scale(2, strain));

export const rateOf = (tensor: Mat3): Mat3 => {
  const rates = rate(tensor.flat());
  return mat.build((i, j) => rates[3 * Math.min(i, j) + Math.max(i, j)]);
};

/** mu J D:D, written in the Green strain and its rate, so that no rigid motion changes it (Grossi and Shabana, 2019). */
export function viscousDissipation(viscosity: number, strain: Mat3, strainRate: Mat3): Scalar {
  const C = rightCauchyGreen(strain);
  const squared = mat.determinant(C);
  const mixed = mat.product(mat.cofactor(C), strainRate);
  const trace = add(...mixed.map((row, i) => add(...row.map((entry, j) => mul(entry, mixed[j][i])))));
  return mul(div(parameter(viscosity), mul(squared, sqrt(squared))), trace);
}
