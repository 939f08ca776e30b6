import { mat, type Matrix3, vec, type Vector3, type VoigtMatrix } from "../../../core/index.ts";
import { complianceOf, IN_PLANE, planeStressStiffness } from "../../materials/voigt.ts";
import { type Outline, ratesOf } from "./shell-cell.ts";
import { shearLaw, type ShearOptions } from "./shell-shear.ts";

/**
 * As shares of the shear modulus: what ties the nodes' turn about the normal to that of the material (Hughes and
 * Brezzi, 1989), and what keeps that turn smooth. The second is small, since it stiffens bending in the plane.
 */
const DRILLING = 0.1;
const SMOOTHING = 1e-3;

/** All of a cell's stiffness but that of the membrane and bending strains in its middle. */
export interface ShellStiffness {
  /** Against each rise of a stretch, and then against each strain of drilling. */
  readonly diagonal: readonly number[];
  /** Against the two rises of the curvatures. */
  readonly bending: readonly (readonly number[])[];
  readonly shear: readonly (readonly number[])[];
  /** The two shear forces per width in the middle, for a unit of each sample. */
  readonly shearForces: readonly (readonly number[])[];
  /** For a unit of each of the four rises: the strains 11, 22 and twice 12, per unit of the coordinate across. */
  readonly patterns: readonly Vector3[];
}

const inPlane = (matrix: VoigtMatrix): Matrix3 => mat.build((i, j) => matrix[IN_PLANE[i]][IN_PLANE[j]]);

/** A stretch that varies across its direction has a stress along that direction alone (Pian and Sumihara, 1984). */
function membraneRise([x, y]: Vector3, compliance: Matrix3): { modulus: number; pattern: Vector3 } {
  const stress: Vector3 = [x * x, y * y, x * y];
  const strain = mat.apply(compliance, stress);
  const modulus = 1 / vec.dot(stress, strain);
  return { modulus, pattern: vec.scale(modulus, strain) };
}

function drillingOf({ sides, area }: Outline, { material, thickness }: ShearOptions): number[] {
  const whole = material.shearModulus * thickness * area;
  const lengths = sides.map((side) => vec.norm(side));
  const shares = [...lengths, Math.max(...lengths)].map((length) => (Math.min(...lengths) / length) ** 2);
  // More than the stiffness in bending would lock a thin, curved shell.
  const most = material.shearModulus * thickness ** 3;
  return [DRILLING * whole, ...shares.map((share) => Math.min(SMOOTHING * share * whole, most))];
}

export function shellStiffness(outline: Outline, options: ShearOptions): ShellStiffness {
  const { material, thickness } = options;
  // The mean square of a natural coordinate is a third.
  const weight = (outline.area * thickness) / 3;
  const stretches = outline.sides.map((side) => membraneRise(side, inPlane(complianceOf(material))));
  const [[p, q], [r, s]] = ratesOf(outline);
  const curvatures: Vector3[] = [
    [p * p, r * r, 2 * p * r],
    [q * q, s * s, 2 * q * s],
  ];
  const twist: Vector3 = [p * q, r * s, p * s + q * r];
  const moduli = mat.scale((weight * thickness ** 2) / 12, inPlane(planeStressStiffness(material)));
  const work = (a: Vector3, b: Vector3): number => vec.dot(a, mat.apply(moduli, b));
  const coupling = work(curvatures[0], twist) + work(curvatures[1], twist);
  const { stiffness, forces } = shearLaw(outline, options);
  return {
    diagonal: [...stretches.map(({ modulus }) => weight * modulus), ...drillingOf(outline, options)],
    bending: curvatures.map((own, i) => [0, 1].map((j) => (i === j ? work(own, own) + work(twist, twist) : coupling))),
    shear: stiffness,
    shearForces: forces,
    patterns: [...stretches.map(({ pattern }) => pattern), ...curvatures],
  };
}
