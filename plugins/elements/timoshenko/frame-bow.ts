import { add, hermite, mul, parameter, type Scalar, sub, sum, vec, type Vec3 } from "../../../core/index.ts";
import { type FrameCell, type FrameMotion, parameters } from "./frame-cell.ts";
import { deformationsOf, type FrameStiffness, type FrameTheory } from "./frame-theory.ts";

export interface BendingElement {
  readonly theory: FrameTheory;
  readonly frame: FrameCell;
  readonly stiffness: FrameStiffness;
}

/** What the bending of an element adds at a point to the mean of its ends, in its undeformed axes. */
export interface Bow {
  readonly shift: Vec3;
  readonly turn: Vec3;
}

function shearsOf({ theory, stiffness }: BendingElement, motion: FrameMotion): FrameMotion["shears"] {
  if (theory.shear !== "balanced") return motion.shears;
  const deformations = deformationsOf(theory, motion, []);
  const worked = (row: number[]): Scalar =>
    sum(row.map((entry, k) => (entry === 0 ? 0 : mul(parameter(entry), deformations[k]))));
  return [0, 1].map(() => vec.from(stiffness.shears.map(worked)));
}

/** The centre line is the cubic with the slopes of the ends, which are the turns of their sections and the shear. */
export function bowAt(element: BendingElement, motion: FrameMotion, u: number): Bow {
  const [{ aboutY, aboutZ }, shears] = [element.theory.bending(motion), shearsOf(element, motion)];
  const slopes = shears.map(([alongY, alongZ], end) => [add(alongY, aboutZ[end]), sub(alongZ, aboutY[end])]);
  const [, leverA, , leverB] = parameters(hermite(u, element.frame.length));
  const shifts = [0, 1].map((k) => {
    const [start, end] = motion.triads.map((triad) => triad[k + 1]);
    const direction = vec.add(start, vec.scale(parameter(u), vec.sub(end, start)));
    return vec.scale(add(mul(leverA, slopes[0][k]), mul(leverB, slopes[1][k])), direction);
  });
  const [towardsY, towardsZ] = [0, 1].map((k) => mul(parameter(3 * u * (u - 1)), add(slopes[0][k], slopes[1][k])));
  return { shift: vec.add(...shifts), turn: [0, mul(-1, towardsZ), towardsY] };
}
