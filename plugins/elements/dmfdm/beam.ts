import { add, BEAM_KEYS, define, div, field, type Force, mul, type Physics, rate, vec } from "../../../core/index.ts";
import { CHORD_CLAIMS, type ChordModel, discretiseChords } from "../timoshenko/mixed-beam.ts";
import { type Chord, SMALL_KINEMATICS } from "../timoshenko/mixed-chord.ts";
import { FACE, HALF_CELLS } from "./dual-mesh.ts";

/** What the face in the middle of a cell applies to the control volume on each side, per length of the cell. */
function faceForces(chord: Chord): Physics {
  const { tension, shear, moment, tangent, normal, lean, length } = chord;
  const pull = vec.add(tangent, vec.scale(lean, normal));
  const forces = HALF_CELLS.flatMap(({ node, outwards }): Force[] => {
    const [velocity, side] = [rate(chord.moves[node]), div(outwards, length)];
    return [
      { value: mul(side, tension), along: vec.dot(pull, velocity) },
      { value: mul(side, shear), along: vec.dot(normal, velocity) },
      // About the node, from which the shear force is half a cell away.
      { value: add(mul(side, moment), mul(FACE, shear)), along: rate(chord.angles[node]) },
    ];
  });
  return { forces, reports: { strainEnergy: chord.energy } };
}

/**
 * A load belongs to the control volume that it lies in: a step in the middle of the cell. This line is the projection
 * of that step on the parabolas, so with it the Gauss points of a whole cell integrate a load over each half.
 */
const shareOfSecondVolume = (u: number): number => FACE + 1.5 * (u - FACE);

/**
 * Over each half cell, a mixed model also balances the change of angle against the curvature of a linear moment. That
 * weighs the moments at its own node and the other as 3 to 1, and so adds h^2 / (8 EI) to the flexibility in shear.
 */
const onDualMesh = (hasShear: boolean, isMixed: boolean): ChordModel => ({
  hasShear,
  bendingShare: isMixed ? 1 / 8 : 0,
  varying: "moment",
  loadShare: shareOfSecondVolume,
  resistance: faceForces,
});

export const dmfdmBeam = define("element", {
  name: "dmfdm_beam",
  summary: "A planar beam for moderate rotations, balanced over the control volumes of a dual mesh.",
  source: "Reddy, Nampally and Srinivasa (2020)",
  family: "beam",
  spaces: ["planar"],
  conformance: { ...CHORD_CLAIMS, variants: [{ options: "theory = euler_bernoulli" }] },
  keys: {
    ...BEAM_KEYS,
    theory: field.word("with shear deformation, or without", ["timoshenko", "euler_bernoulli"]).default("timoshenko"),
    mixed: field.boolean("whether the moment is an unknown; by default only where it must be").optional(),
    kinematics: SMALL_KINEMATICS,
  },
  create(props, context) {
    const { material, section, theory, mixed } = props;
    const hasShear = theory === "timoshenko";
    if (!hasShear && mixed === false) {
      context.fail("dmfdm_beam has no displacement model of the euler_bernoulli theory", {
        key: "mixed",
        hint: "leave out `mixed`, or choose the other theory",
      });
    }
    const model = onDualMesh(hasShear, mixed ?? !hasShear);
    return {
      family: "beam",
      material,
      section,
      discretise: (mesh, body) => discretiseChords(model, props, mesh, body),
    };
  },
});
