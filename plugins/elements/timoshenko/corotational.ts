import {
  add,
  atan2,
  define,
  BEAM_KEYS,
  div,
  field,
  mat,
  type Mat3,
  mul,
  neg,
  type Scalar,
  sub,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { skewPart } from "../../common/rotations.ts";
import { chordAxes, publishedSteering } from "./corotational-tangent.ts";
import { chordOf, type FrameMotion } from "./frame-cell.ts";
import { discretiseFrame } from "./frame-element.ts";
import { AXIAL_MODES, type Bending, type ForceMode, type FrameTheory, opening, shareOf } from "./frame-theory.ts";

const polynomial = (x: Scalar, coefficients: readonly number[]): Scalar =>
  coefficients.reduceRight<Scalar>((value, coefficient) => add(coefficient, mul(x, value)), 0);

/**
 * The axis times the angle. A Padé form of the arc tangent has no branch at zero, and is right to 1e-11 at 30 deg,
 * which is more than the end of an element should turn against its chord.
 */
function smallRotationVector(rotation: Mat3): Vec3 {
  const tangent = vec.scale(div(1, add(1, mat.trace(rotation))), skewPart(rotation));
  const squared = vec.dot(tangent, tangent);
  const ratio = div(polynomial(squared, [15015, 19250, 5943, 256]), polynomial(squared, [15015, 24255, 11025, 1225]));
  return vec.scale(mul(2, ratio), tangent);
}

/** The difference of the angles is taken as it is, so that no node can slip by a whole turn. */
function planarBending(motion: FrameMotion, [start, end]: readonly Scalar[]): Bending {
  const [along, across] = mat.apply(mat.rotation(vec.Z, mul(-0.5, add(start, end))), chordOf(motion));
  const [mean, half] = [neg(atan2(across, along)), mul(0.5, sub(end, start))];
  return { twist: 0, aboutY: [0, 0], aboutZ: [sub(mean, half), add(mean, half)] };
}

function bending(motion: FrameMotion): Bending {
  if (motion.angles) return planarBending(motion, motion.angles);
  const axes = chordAxes(motion);
  const [start, end] = motion.triads.map((triad) => smallRotationVector(mat.product(axes, mat.transpose(triad))));
  return { twist: sub(end[0], start[0]), aboutY: [start[1], end[1]], aboutZ: [start[2], end[2]] };
}

const meanShear = ({ shears }: FrameMotion, k: number): Scalar => mul(0.5, add(shears[0][k], shears[1][k]));

/** The moments and shear forces at one end, which are independent of each other. */
const endModes = (end: number): ForceMode[] => [
  {
    forces: (u) => [0, 0, 0, 0, shareOf(end, u), 0],
    deformation: (motion, { aboutY }) => opening(end, sub(aboutY[end], meanShear(motion, 1))),
  },
  {
    forces: (u) => [0, 0, 0, 0, 0, shareOf(end, u)],
    deformation: (motion, { aboutZ }) => opening(end, add(aboutZ[end], meanShear(motion, 0))),
  },
  ...[0, 1].map((k): ForceMode => ({
    forces: (u) => [0, 1, 2, 3, 4, 5].map((component) => (component === 1 + k ? shareOf(end, u) : 0)),
    deformation: ({ length, shears }) => mul(length, add(mul(1 / 3, shears[end][k]), mul(1 / 6, shears[1 - end][k]))),
  })),
];

const MODES = [...AXIAL_MODES, ...[0, 1].flatMap(endModes)];

export const corotationalFrame = define("element", {
  name: "corotational_frame",
  summary: "A linear two-node beam in axes that turn with its chord, with the shear strains as unknowns of its nodes.",
  source: "Cai, Paik and Atluri (2010)",
  family: "beam",
  keys: {
    ...BEAM_KEYS,
    thin: field.boolean("whether it leaves out the shear strains").default(false),
    tangent: field.word("the iteration matrix; the paper's is approximate", ["exact", "published"]).default("exact"),
  },
  conformance: { variants: [{ options: "thin = true", spaces: ["planar"] }] },
  create({ thin, tangent, material, section }, context) {
    if (tangent === "published") {
      context.warn(
        "the published tangent leaves out the stiffness that comes from moments and shear forces, " +
          "so iterations converge slowly, and the modes and stability of a loaded frame are approximate",
        { key: "tangent", hint: "leave it out" },
      );
    }
    const steering = tangent === "published" ? publishedSteering : undefined;
    const theory: FrameTheory = { shear: thin ? "none" : "nodal", largestTurn: 60, modes: MODES, bending, steering };
    const props = { material, section };
    return { family: "beam", ...props, discretise: (mesh, body) => discretiseFrame(theory, mesh, body, props) };
  },
});
