import { inverse, Matrix } from "ml-matrix";
import { mat, type Mat3, type Material, mul, parameter, type Scalar, sum, type VoigtMatrix } from "../../core/index.ts";

/** The row and column of a tensor that each of the six components stands for. */
export const PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
] as const;
export const COMPONENTS = [0, 1, 2, 3, 4, 5];
export const IN_PLANE = [0, 1, 5];

/** An entry this much smaller than its row and column is the round-off of a zero. */
const NOISE = 1e-13;

export const voigtMatrix = (entry: (i: number, j: number) => number): number[][] =>
  COMPONENTS.map((i) => COMPONENTS.map((j) => entry(i, j)));

/** The six components of a strain, with engineering shear. */
export const strainVector = (strain: Mat3): Scalar[] => PAIRS.map(([i, j]) => mul(i === j ? 1 : 2, strain[i][j]));

/** The tensor of six components. `shear` is 1 for a stress and 0.5 for a strain. */
export const tensorOf = (vector: readonly Scalar[], shear: number): Mat3 =>
  mat.build((i, j) => (i === j ? vector[i] : mul(shear, vector[6 - i - j])));

/** A tensor, carried along by a rotation or a deformation gradient. */
export const carried = (by: Mat3, tensor: Mat3): Mat3 => mat.product(mat.product(by, tensor), mat.transpose(by));

/** A matrix times a vector. Its zeros fold, and its other entries are inputs of the kernel. */
export const applied = (matrix: VoigtMatrix, vector: readonly Scalar[]): Scalar[] =>
  matrix.map((row) => sum(row.map((entry, j) => (entry === 0 ? 0 : mul(parameter(entry), vector[j])))));

/** Half of v.A.v, for a symmetric A. */
export function quadraticForm(matrix: VoigtMatrix, vector: readonly Scalar[]): Scalar {
  const upper = voigtMatrix((i, j) => (j < i ? 0 : matrix[i][j] / (i === j ? 2 : 1)));
  return sum(applied(upper, vector).map((value, i) => mul(value, vector[i])));
}

/** Symmetric, and with exact zeros where round-off left specks, so that kernels skip them. */
export const tidied = (matrix: VoigtMatrix): number[][] =>
  voigtMatrix((i, j) => {
    const entry = (matrix[i][j] + matrix[j][i]) / 2;
    return Math.abs(entry) < NOISE * Math.sqrt(Math.abs(matrix[i][i] * matrix[j][j])) ? 0 : entry;
  });

/** The inverse of the part of a matrix in these rows and columns, with zeros around it. */
export function inverseOn(matrix: VoigtMatrix, kept: readonly number[] = COMPONENTS): number[][] {
  const part = inverse(new Matrix(kept.map((i) => kept.map((j) => matrix[i][j]))));
  return tidied(
    voigtMatrix((i, j) => (kept.includes(i) && kept.includes(j) ? part.get(kept.indexOf(i), kept.indexOf(j)) : 0)),
  );
}

export const productOf = (a: VoigtMatrix, b: VoigtMatrix): number[][] =>
  voigtMatrix((i, j) => COMPONENTS.reduce((total, k) => total + a[i][k] * b[k][j], 0));

/** T^T A T: the matrix A of one strain, for another from which T gives that one. */
export const transformed = (matrix: VoigtMatrix, by: VoigtMatrix): number[][] =>
  tidied(
    productOf(
      voigtMatrix((i, j) => by[j][i]),
      productOf(matrix, by),
    ),
  );

/** The strain of a stress. Unlike the stiffness, it is finite for a material that keeps its volume. */
export function complianceOf({ stiffness, youngsModulus, shearModulus, poissonsRatio }: Material): number[][] {
  if (stiffness) return inverseOn(stiffness);
  return voigtMatrix((i, j) => {
    if (i < 3 && j < 3) return (i === j ? 1 : -poissonsRatio) / youngsModulus;
    return i === j ? 1 / shearModulus : 0;
  });
}

export const isotropicStiffness = (lambda: number, mu: number): number[][] =>
  voigtMatrix((i, j) => (i < 3 && j < 3 ? lambda : 0) + (i !== j ? 0 : i < 3 ? 2 * mu : mu));

/** The stiffness at small strain, in the element's local axes. It is infinite where nu is 0.5. */
export function stiffnessOf({ stiffness, shearModulus: G, poissonsRatio: nu }: Material): VoigtMatrix {
  return stiffness ?? isotropicStiffness((2 * G * nu) / (1 - 2 * nu), G);
}

/** The stiffness of a sheet whose faces are free, with zeros outside the components 11, 22 and 12. */
export const planeStressStiffness = (material: Material): number[][] => inverseOn(complianceOf(material), IN_PLANE);
