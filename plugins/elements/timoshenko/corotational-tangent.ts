import {
  add,
  Depends,
  derivative,
  type Force,
  frozen,
  Graph,
  type Mat3,
  mul,
  rate,
  type Scalar,
  sub,
  sum,
  vec,
  withSlope,
} from "../../../core/index.ts";
import { chordOf, type FrameMotion } from "./frame-cell.ts";

/** As rows: the chord, and the two axes across it that lie closest to the mean of the local y of the ends. */
export function chordAxes(motion: FrameMotion): Mat3 {
  const along = vec.unit(chordOf(motion));
  const third = motion.angles ? vec.Z : vec.unit(vec.cross(along, vec.add(...motion.triads.map(([, up]) => up))));
  return [along, vec.cross(third, along), third];
}

/** The rate of a formula, whose factors on the velocities the tangent takes as constant. */
function frozenRate(formula: Scalar): Scalar {
  const [speed, coordinates] = [rate(formula), new Graph([formula]).leaves];
  const velocities = new Graph([speed]).leaves.filter(
    (leaf) => leaf.depends & Depends.State && !coordinates.includes(leaf),
  );
  return sum(velocities.map((velocity) => mul(frozen(derivative(speed, velocity)), velocity)));
}

/**
 * Exchanges the exact stress stiffness for that of Cai, Paik and Atluri (2010), in which the axial force alone acts on
 * the slopes of the centre line at the ends.
 */
export function publishedSteering(
  motion: FrameMotion,
  deformations: readonly Scalar[],
  stresses: readonly Scalar[],
): Force[] {
  const removed = deformations.map((deformation, k) => ({
    value: frozen(stresses[k]),
    along: sub(rate(deformation), frozenRate(deformation)),
  }));
  const factor = frozen(mul(-1 / 6, stresses[0], motion.length));
  const [, ...normals] = chordAxes(motion);
  const added = normals.flatMap((normal, k) => {
    const still = vec.from(normal.map(frozen));
    const slopes = motion.triads.map(([along], end) => add(vec.dot(still, along), motion.shears[end][k]));
    return slopes.map((slope, end) => ({
      value: withSlope(0, mul(factor, add(mul(2, slope), slopes[1 - end]))),
      along: rate(slope),
    }));
  });
  return [...removed, ...added];
}
