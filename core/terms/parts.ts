import type { Scalar } from "../expression/expr.ts";
import type { Vec3 } from "../expression/vector.ts";
import type { Physics } from "./physics.ts";

/** A term's physics as flat lists of formulas, which are easy to compare and to rewrite. */
export interface Parts {
  /** Strain energy, potential, kinetic energy, dissipation, and whether the term is active. */
  scalars: Scalar[];
  forceValues: Scalar[];
  forceVelocities: Scalar[];
  /** Four entries each: the mass and its position. */
  masses: Scalar[];
  /** Ten entries each: the mass, its position, velocity and acceleration. */
  flowingMasses: Scalar[];
  gravity: Scalar[];
  multipliers: Scalar[];
  conditions: Scalar[];
  histories: Scalar[];
  nextHistories: Scalar[];
  reports: Scalar[];
}

const KEYS = new Set<string>([
  "strainEnergy",
  "strains",
  "potential",
  "masses",
  "kineticEnergy",
  "dissipation",
  "forces",
  "rows",
  "updates",
  "reports",
  "active",
] satisfies (keyof Physics)[]);

const componentsOf = (value: Scalar | Vec3): readonly Scalar[] => (Array.isArray(value) ? value : [value as Scalar]);

export function partsOf(physics: Physics, gravity: Vec3): Parts {
  for (const key in physics) {
    if (!KEYS.has(key)) throw new TypeError(`physics has no part "${key}"; its parts are ${[...KEYS].join(", ")}`);
  }
  const { strainEnergy = 0, potential = 0, kineticEnergy = 0, dissipation = 0, active = 1 } = physics;
  const { masses = [], forces = [], rows = [], updates = [], reports = {} } = physics;
  const parts: Parts = {
    scalars: [strainEnergy, potential, kineticEnergy, dissipation, active],
    forceValues: [],
    forceVelocities: [],
    masses: [],
    flowingMasses: [],
    gravity: masses.length > 0 ? [...gravity] : [],
    multipliers: rows.map(({ row }) => row.displacement[0]),
    conditions: rows.map(({ value }) => value),
    histories: updates.map(([history]) => history),
    nextHistories: updates.map(([, next]) => next),
    reports: Object.values(reports),
  };
  for (const { value, along } of forces) {
    parts.forceValues.push(...componentsOf(value));
    parts.forceVelocities.push(...componentsOf(along));
    if (parts.forceValues.length !== parts.forceVelocities.length) {
      throw new TypeError("a force and the velocity that it works along must both be numbers or both be vectors");
    }
  }
  for (const { mass, position, velocity, acceleration } of masses) {
    if (velocity && acceleration) parts.flowingMasses.push(mass, ...position, ...velocity, ...acceleration);
    else if (velocity || acceleration) throw new TypeError("a flowing mass needs both a velocity and an acceleration");
    else parts.masses.push(mass, ...position);
  }
  return parts;
}

export const formulasOf = (parts: Parts): Scalar[] => ([] as Scalar[]).concat(...(Object.values(parts) as Scalar[][]));

/** Parts of the same lengths as `like`, filled from a list in the order of `formulasOf`. */
export function partsLike(like: Parts, formulas: readonly Scalar[]): Parts {
  const parts = { ...like };
  let next = 0;
  for (const name of Object.keys(like) as (keyof Parts)[])
    parts[name] = formulas.slice(next, (next += like[name].length));
  return parts;
}
