import {
  add,
  div,
  less,
  mat,
  max,
  min,
  mul,
  neg,
  parameter,
  type Physics,
  rate,
  type Scalar,
  select,
  square,
  sub,
  vec,
  type Vec3,
} from "../../core/index.ts";
import type { Tank } from "./container-walls.ts";
import { cutTo } from "./coulomb.ts";

/** Per area. */
export interface WallLaw {
  readonly stiffness: number;
  readonly damping: number;
  readonly friction: number;

  /** Whether joints hold the wet faces, in place of the penalty. */
  readonly isExact: boolean;
  readonly vibrating: Scalar;
}

/** A point of a face. */
export type WallPoint = {
  /** From the tank's centre, as drawn. */
  readonly arm: readonly number[];
  /** In the tank's axes, at the start. */
  readonly start: readonly number[];
  /** For each wall, 1 if the point wets it. */
  readonly wets: readonly number[];
  /** The depth at the start in the wall that it wets, and the pressure then. */
  readonly offset: number;
  readonly preload: number;
  /** The part of that pressure that acts along a curved wall, since a face only comes close to it. */
  readonly skew: readonly number[];
  /** Above the rim, it counts as at a wall within this distance. */
  readonly reach: number;
};

type Traced = { readonly [K in keyof WallPoint]: WallPoint[K] extends number ? Scalar : readonly Scalar[] };

/** The stiffness of the layer that holds on by friction, as a share of that of the wall. */
const GRIP = 0.1;
const AXES = ["X", "Y", "Z"];

export const FRICTION_HISTORY = Object.fromEntries(
  AXES.flatMap((axis) => [`held${axis}`, `moved${axis}`]).map((name) => [name, 0]),
);

export const reportNames = (name: string): string[] => AXES.map((axis) => name + axis);
const vectorReports = (name: string, value: Vec3): Record<string, Scalar> =>
  Object.fromEntries(reportNames(name).map((report, k) => [report, value[k]]));

interface Touch {
  readonly depth: Scalar;
  readonly potential: Scalar;
  readonly drag: Scalar;
  readonly pressure: Scalar;
}

/** A liquid clings to a wall that it wets, so that law is smooth. Anything else is only ever pushed. */
function touchOf(beyond: Scalar, wets: Scalar, { offset, preload }: Traced, law: WallLaw): Touch {
  const share = law.isExact ? sub(1, wets) : 1;
  const depth = sub(beyond, mul(wets, offset));
  const pressed = mul(share, select(wets, depth, max(depth, 0)));
  const [elastic, borne] = [mul(parameter(law.stiffness), pressed), mul(share, wets, preload)];
  const viscous = law.damping && mul(sub(1, law.vibrating), parameter(law.damping), rate(depth));
  const drag = mul(share, select(wets, viscous, max(neg(elastic), min(viscous, elastic))));
  const potential = add(mul(borne, depth), mul(parameter(law.stiffness / 2), square(pressed)));
  return { depth, potential, drag, pressure: add(borne, elastic, drag) };
}

/** An elastic layer that holds on until it is dragged too hard. */
function frictionOf(
  moved: Vec3,
  push: Vec3,
  history: Record<string, Scalar>,
  law: WallLaw,
): { force: Vec3; updates: NonNullable<Physics["updates"]> } {
  const [held, before] = ["held", "moved"].map((name) => vec.from(reportNames(name).map((key) => history[key])));
  const size = vec.safeNorm(push);
  const normal = vec.scale(div(1, max(size, 1e-30)), push);
  const sticking = vec.reject(
    vec.sub(held, vec.scale(parameter(GRIP * law.stiffness), vec.sub(moved, before))),
    normal,
  );
  const force = cutTo(sticking, mul(parameter(law.friction), size));
  return { force, updates: [0, 1, 2].flatMap((k) => [[held[k], force[k]] as const, [before[k], moved[k]] as const]) };
}

/** What the walls do to a point of a face. It reports `force`, `moment`, and `wall0`, `wall1` and so on. */
export function wallPhysics(
  tank: Tank,
  law: WallLaw,
): (fields: Record<string, Vec3>, data: Traced, history: Record<string, Scalar>) => Physics {
  return ({ moved }, data, history) => {
    const point = tank.locate(vec.from(data.arm), moved);
    const touches = tank.walls.map((wall, w) => touchOf(wall.depth(point), data.wets[w], data, law));
    const pushOf = (pressure: (touch: Touch) => Scalar): Vec3 =>
      vec.add(...tank.walls.map((wall, w) => vec.scale(neg(pressure(touches[w])), wall.normalAt(point))));
    const [travel, skew] = [vec.sub(point, vec.from(data.start)), tank.rim ? vec.ZERO : vec.from(data.skew)];
    const friction =
      law.friction > 0
        ? frictionOf(
            travel,
            pushOf(({ pressure }) => max(pressure, 0)),
            history,
            law,
          )
        : undefined;
    const force = vec.add(
      pushOf(({ pressure }) => pressure),
      vec.neg(skew),
      friction?.force ?? vec.ZERO,
    );
    const isNearWall = less(
      neg(data.reach),
      touches.map(({ depth }) => depth).reduce((a, b) => max(a, b)),
    );
    return {
      potential: add(vec.dot(skew, travel), ...touches.map(({ potential }) => potential)),
      forces: [
        ...touches.map(({ drag, depth }) => ({ value: neg(drag), along: rate(depth) })),
        ...(friction ? [{ value: friction.force, along: rate(point) }] : []),
      ],
      updates: friction?.updates,
      reports: {
        ...vectorReports("force", mat.apply(tank.axes, force)),
        ...vectorReports("moment", mat.apply(tank.axes, vec.cross(point, force))),
        ...Object.fromEntries(touches.map(({ pressure }, w) => [`wall${w}`, pressure])),
        overRim: tank.rim ? mul(isNearWall, less(data.reach, mul(10, tank.rim.depth(point)))) : 0,
      },
    };
  };
}
