import { add, mul, neg, type Physics, rate, type Scalar, square, sub, vec, type Vec3 } from "../../../core/index.ts";
import type { Values } from "../../sections/points.ts";

/** A point of a straight cell. `u` along it and `w` across it are listed by their derivative. */
export interface Local {
  readonly u: readonly Scalar[];
  readonly w: readonly Scalar[];
  /** The slope as far as it stretches the axis: 0 in the linear theory. */
  readonly lean: Scalar;
  readonly strain: Scalar;
  readonly position: Vec3;
}

export const ALONG = [0, 1, 2];
export const ACROSS = [0, 1, 2, 3, 4];

export function localOf(isLinear: boolean, fields: Values, data: Values): Local {
  const tangent = vec.from(data.tangent);
  const normal: Vec3 = [neg(tangent[1]), tangent[0], 0];
  const u = ALONG.map((d) => vec.dot(tangent, vec.from(fields[`along ${d}`])));
  const w = ACROSS.map((d) => add(vec.dot(normal, vec.from(fields[`across ${d}`])), fields[`turn ${d}`][0]));
  const lean = isLinear ? 0 : w[1];
  const position = vec.add(vec.from(data.drawn), vec.scale(u[0], tangent), vec.scale(w[0], normal));
  return { u, w, lean, position, strain: add(u[1], mul(0.5, square(lean))) };
}

/** The speed that the axial force works on. */
const glide = ({ u, w, lean }: Local): Scalar => add(rate(u[0]), mul(lean, rate(w[0])));

/** The totals that masses report, for a mass that is not given as one. */
function massReports(mass: Scalar, position: Vec3, gravity: Vec3): Record<string, Scalar> {
  const velocity = rate(position);
  return {
    kineticEnergy: mul(0.5, mass, vec.dot(velocity, velocity)),
    potential: mul(-1, mass, vec.dot(gravity, position)),
    massX: mul(mass, position[0]),
    massY: mul(mass, position[1]),
  };
}

/** The differential equation at a collocation point. Its weight cancels, so the totals are left to `totals`. */
export function equation(local: Local, data: Values, isLinear: boolean, gravity: Vec3): Physics {
  const { u, w, lean, strain, position } = local;
  const [EA, EI, mass, preload] = data.section;
  const across = rate(w[0]);
  return {
    masses: [{ mass, position }],
    forces: [
      { value: mul(EA, add(u[2], mul(lean, w[2]))), along: glide(local) },
      { value: mul(EA, strain), along: isLinear ? 0 : mul(w[2], across) },
      { value: sub(mul(preload, w[2]), mul(EI, w[4])), along: across },
    ],
    reports: massReports(neg(mass), position, gravity),
  };
}

/** What a cell applies to the node at one of its ends. */
export function endForces(local: Local, data: Values): Physics {
  const { w, strain } = local;
  const [EA, EI] = data.section;
  const [outwards] = data.outwards;
  return {
    forces: [
      { value: mul(-1, outwards, EA, strain), along: glide(local) },
      { value: mul(outwards, EI, w[3]), along: rate(w[0]) },
      { value: mul(-1, outwards, EI, w[2]), along: rate(w[1]) },
    ],
  };
}

export function totals({ w, strain, position }: Local, data: Values, gravity: Vec3): Physics {
  const [EA, EI, mass, preload] = data.section;
  const doubled = add(mul(EA, square(strain)), mul(EI, square(w[2])), mul(preload, square(w[1])));
  return { reports: { ...massReports(mass, position, gravity), strainEnergy: mul(0.5, doubled) } };
}
