import { defineBeam, div, mul, neg, sub, vec } from "../../../core/index.ts";
import { chordOf } from "./frame-cell.ts";
import { discretiseFrame } from "./frame-element.ts";
import { AXIAL_MODES, type ForceMode, type FrameTheory, opening, shareOf } from "./frame-theory.ts";

/** The moments at one end, each with the shear force that balances it. */
const endModes = (end: number): ForceMode[] => [
  {
    forces: (u, length) => [0, 0, (2 * end - 1) / length, 0, shareOf(end, u), 0],
    deformation: (_, { aboutY }) => opening(end, aboutY[end]),
  },
  {
    forces: (u, length) => [0, (1 - 2 * end) / length, 0, 0, 0, shareOf(end, u)],
    deformation: (_, { aboutZ }) => opening(end, aboutZ[end]),
  },
];

/** The six generalised strains of Schwab and Meijaard, equation 2, with those of the turns divided by the length. */
const CLASSICAL: FrameTheory = {
  shear: "balanced",
  largestTurn: 30,
  modes: [...AXIAL_MODES, ...[0, 1].flatMap(endModes)],
  bending(motion) {
    const [[, startY, startZ], [, endY, endZ]] = motion.triads;
    const chord = vec.scale(div(1, motion.length), chordOf(motion));
    return {
      twist: mul(0.5, sub(vec.dot(startZ, endY), vec.dot(startY, endZ))),
      aboutY: [startZ, endZ].map((axis) => vec.dot(chord, axis)),
      aboutZ: [startY, endY].map((axis) => neg(vec.dot(chord, axis))),
    };
  },
};

export const classicalBeam = defineBeam({
  name: "classical_beam",
  summary:
    "A two-node Timoshenko beam for large motion, in which each element bends little. " +
    "One element is exact for small loads on its ends.",
  source: "Schwab and Meijaard (2010)",
  discretise: (mesh, body, props) => discretiseFrame(CLASSICAL, mesh, body, props),
});
