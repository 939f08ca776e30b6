import { inverse, Matrix } from "ml-matrix";
import { add, gaussLegendre, mul, type Physics, type Scalar } from "../../../core/index.ts";
import { extensionOf, type FrameMotion } from "./frame-cell.ts";

/** How the cross-sections at the ends of an element have turned against its chord. */
export interface Bending {
  readonly twist: Scalar;
  /** At each end, about local y and about local z. */
  readonly aboutY: readonly Scalar[];
  readonly aboutZ: readonly Scalar[];
}

/** One way in which the section forces may vary along an element, and the deformation that it works on. */
export interface ForceMode {
  /** N, Qy, Qz, T, My and Mz at a fraction of the element. */
  forces(u: number, length: number): readonly number[];
  deformation(motion: FrameMotion, bending: Bending): Scalar;
}

/** What sets one two-node frame element apart from another. */
export interface FrameTheory {
  /** Whether the shear strains are unknowns of the nodes, follow from the end moments, or are zero. */
  readonly shear: "nodal" | "balanced" | "none";
  readonly modes: readonly ForceMode[];
  /** In degrees: where the ends of an element have turned against each other by more, it errs by about 5 %. */
  readonly largestTurn: number;
  bending(motion: FrameMotion): Bending;
  /** Forces of no size, which change the tangent alone. The first stress is the axial force. */
  steering?(motion: FrameMotion, deformations: readonly Scalar[], stresses: readonly Scalar[]): Physics["forces"];
}

/** What an element needs of a cross-section. */
export interface FrameSection {
  /** Six by six, for the forces of a `ForceMode`. */
  readonly stiffness: readonly (readonly number[])[];
  /** The strains that it has as drawn. */
  readonly prestrain: readonly number[];
}

export interface FrameStiffness {
  /** Between the deformations. */
  readonly matrix: number[][];
  /** The deformations that it has as drawn. */
  readonly drawn: number[];
  /** The shear strains along y and z in its middle, for a unit of each deformation. */
  readonly shears: number[][];
}

/** Exact for the mass of an even element, and close for the flexibility of a tapered one. */
export const FRAME_RULE = gaussLegendre(4);

const ROUND_OFF = 1e-13;

const actingIn = (planar: boolean): number[] => (planar ? [0, 1, 5] : [0, 1, 2, 3, 4, 5]);

export const modesIn = ({ modes }: FrameTheory, planar: boolean): ForceMode[] =>
  modes.filter((mode) => actingIn(planar).some((k) => mode.forces(0.5, 1)[k] !== 0));

/** The inverse of the flexibility that the modes of force find in an element, so a taper costs it no accuracy. */
export function frameStiffness(
  theory: FrameTheory,
  length: number,
  sectionAt: (u: number) => FrameSection,
  planar: boolean,
): FrameStiffness {
  const [modes, acting] = [modesIn(theory, planar), actingIn(planar)];
  const forcesAt = (u: number): Matrix =>
    new Matrix(modes.map((mode) => mode.forces(u, length))).subMatrixColumn(acting);
  const strainsAt = (u: number, { stiffness } = sectionAt(u)): Matrix =>
    inverse(new Matrix(acting.map((i) => acting.map((j) => stiffness[i][j])))).mmul(forcesAt(u).transpose());
  const [flexibility, drawn] = [Matrix.zeros(modes.length, modes.length), Matrix.zeros(modes.length, 1)];
  for (const { at, weight } of FRAME_RULE) {
    const [section, forces] = [sectionAt(at), forcesAt(at).mul(weight * length)];
    flexibility.add(forces.mmul(strainsAt(at, section)));
    drawn.add(forces.mmul(Matrix.columnVector(acting.map((k) => section.prestrain[k]))));
  }
  const stiffness = inverse(flexibility);
  const rows = stiffness.to2DArray();
  const matrix = rows.map((row, i) =>
    row.map((entry, j) => (Math.abs(entry) < ROUND_OFF * Math.sqrt(rows[i][i] * rows[j][j]) ? 0 : entry)),
  );
  const shears = strainsAt(0.5).mmul(stiffness).to2DArray();
  return { matrix, drawn: drawn.to1DArray(), shears: shears.slice(1, planar ? 2 : 3) };
}

export function deformationsOf(theory: FrameTheory, motion: FrameMotion, drawn: readonly Scalar[]): Scalar[] {
  const bending = theory.bending(motion);
  const modes = modesIn(theory, motion.angles !== undefined);
  return modes.map((mode, k) => add(mode.deformation(motion, bending), drawn[k] ?? 0));
}

/** The share of one end, 0 or 1, in a quantity that is linear along an element. */
export const shareOf = (end: number, u: number): number => (end === 0 ? 1 - u : u);

/** A turn against the chord, as the moment at that end works on it. */
export const opening = (end: number, turn: Scalar): Scalar => mul(2 * end - 1, turn);

export const AXIAL_MODES: readonly ForceMode[] = [
  { forces: () => [1, 0, 0, 0, 0, 0], deformation: extensionOf },
  { forces: () => [0, 0, 0, 1, 0, 0], deformation: (_, { twist }) => twist },
];
