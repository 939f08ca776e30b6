import {
  type BeamCell,
  type BuildContext,
  div,
  mat,
  type Motion,
  mul,
  neg,
  type Scalar,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { HeardLoads } from "../rods/heard-loads.ts";
import { fibreStrainIn } from "../rods/recovery.ts";
import { type CableCell, strainsOf, unfolded } from "./cable-cell.ts";

/** At one of the strain points. */
function forcesAt(cell: CableCell, point: number): { tension: Scalar; moment: Vec3 } {
  const resultants = cell.states?.[point].resultants;
  if (resultants) return { tension: resultants[0], moment: vec.from(resultants.slice(3)) };
  const { at } = cell.strainRule[point];
  const { EA, EI, restStretch, restCurvature } = cell.elasticity(at);
  const { stretch, curvature } = strainsOf(cell.current(at, 1), cell.current(at, 2));
  return {
    tension: mul(EA, sub(stretch, restStretch)),
    moment: vec.scale(EI, vec.sub(curvature, [0, 0, restCurvature])),
  };
}

/** Pointwise values swing about the true ones, so a straight line is fitted to those of a cell. */
function fitted(cell: CableCell, u: number): { tension: Scalar; moment: Vec3; momentSlope: Vec3 } {
  const points = cell.strainRule.map(({ at, weight }, k) => {
    const inSlope = 12 * weight * (at - 0.5);
    return { ...forcesAt(cell, k), inSlope, inValue: weight + inSlope * (u - 0.5) };
  });
  return {
    tension: sum(points.map((point) => mul(point.inValue, point.tension))),
    moment: vec.add(...points.map(({ moment, inValue }) => vec.scale(inValue, moment))),
    momentSlope: vec.add(...points.map(({ moment, inSlope }) => vec.scale(inSlope / cell.length, moment))),
  };
}

/** The mesh of a cell. */
export interface Surroundings {
  readonly loads: HeardLoads;
  readonly cellOf: (cell: BeamCell) => CableCell;
}

/** The force and moment in a cross-section. */
function resultantsOf(drawn: BeamCell, { loads, cellOf }: Surroundings, u: number): { force: Vec3; moment: Vec3 } {
  const cell = cellOf(drawn);
  const { tension, ...line } = fitted(cell, u);
  const slope = cell.current(u, 1);
  const tangent = vec.unit(slope);
  const bend = loads.evenPart("moment", drawn, tangent, (near) => fitted(cellOf(near), 0.5).momentSlope);
  const momentSlope = vec.add(line.momentSlope, vec.scale(cell.length * (u - 0.5), bend));
  const shear = vec.scale(div(1, vec.norm(slope)), vec.cross(tangent, momentSlope));
  return {
    force: vec.add(vec.scale(tension, tangent), shear),
    moment: vec.add(line.moment, vec.scale((cell.length ** 2 * ((u - 0.5) ** 2 - 1 / 12)) / 2, bend)),
  };
}

/** How the point at a fraction of a cell moves. */
export function motionOf(place: BeamCell, around: Surroundings, u: number, speed: Scalar, body: BuildContext): Motion {
  const cell = around.cellOf(place);
  const [position, slope, bend] = ([0, 1, 2] as const).map((order) => cell.current(u, order));
  const tangent = vec.unit(slope);
  const drawn = cell.reference(u, 1);
  const components = Object.fromEntries(drawn.map((part, k) => [`slope_${"xyz"[k]}`, sub(slope[k], part)]));
  const resultants = (): ReturnType<typeof resultantsOf> => resultantsOf(place, around, u);
  const motion: Motion = {
    position,
    tangent,
    components,
    slopes: { slope },
    resultants,
    tension: () => fitted(cell, u).tension,
    ...(cell.states && { fibreStrain: fibreStrainIn(() => cell.states!, u) }),
    ...(speed !== 0 && { flow: { speed, slope, bend } }),
  };
  if (body.space === "spatial") return motion;
  const start = unfolded(vec.unit(vec.from(drawn)).slice(0, 2), u);
  const [cosine, sine] = [vec.dot(start, tangent), vec.cross(start, tangent)[2]];
  let angle: Scalar | undefined;
  return {
    ...motion,
    rotation: mat.fromColumns<Scalar>([cosine, sine, 0], [neg(sine), cosine, 0], vec.Z),
    angle: () => (angle ??= body.unwrap(vec.cross(start, slope)[2], vec.dot(start, slope))),
  };
}
