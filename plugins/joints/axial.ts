import {
  type BuildContext,
  define,
  field,
  mul,
  type Place,
  type Scalar,
  sub,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { areParallel, isZero, offsetBetween } from "../common/geometry.ts";
import { ENDS, requireInPlane, requireTurnAxis, TURN_AXIS } from "../common/keys.ts";
import { heldSites, hold } from "./hold.ts";

const ANGLE = field.number("drives it: the angle of `on` against `to`", "rad").varying("t").optional();
const TRAVEL = field.number("drives it: how far `on` has moved along the axis", "m").varying("t").optional();

/** Where a drive puts its joint. A static analysis ramps a given value, but not what a speed has added up to. */
export function driveOf(
  value: Scalar | undefined,
  speed: Scalar | undefined,
  context: BuildContext,
): Scalar | undefined {
  if (speed === undefined) return value === undefined ? undefined : mul(context.level, value);
  if (value === undefined) return context.integrate(speed);
  return context.fail("the joint has two drives", { key: "speed", hint: "keep one: each follows from the other" });
}

const driven = (drive: Scalar | undefined, measure: () => Scalar): Scalar[] =>
  drive === undefined ? [] : [sub(measure(), drive)];

/** A region can only turn about an axis that all its nodes lie on. */
function requireOnAxis(on: Place, axis: Vector3, context: BuildContext): void {
  const [first, ...others] = heldSites(on, context);
  const offsets = others.map(({ reference }) => offsetBetween(first.reference, reference));
  if (offsets.every((offset) => isZero(offset) || areParallel(vec.unit(offset), axis))) return;
  context.fail(`these points of "${first.body.name}" do not lie on one line along the axis, so they could not turn`, {
    key: "on",
    hint: "name a single site, or fix the region to a rigid body and put the joint on that",
  });
}

export const revolute = define("joint", {
  name: "revolute",
  summary: "A hinge, or with a drive a motor.",
  keys: {
    ...ENDS,
    axis: TURN_AXIS,
    angle: ANGLE,
    speed: field.number("drives it: the angular speed of `on` against `to`", "rad/s").varying("t").optional(),
    displacement: field.vector("moves its axis, in the axes of `to`", "m").varying("t").optional(),
  },
  create({ axis, angle, speed, displacement, ...ends }, context) {
    requireTurnAxis(axis, context);
    requireOnAxis(ends.on, axis, context);
    const drive = driveOf(angle, speed, context);
    return hold(ends, context, (pair) => ({
      lengths: displacement ? vec.sub(pair.gap, vec.scale(context.level, pair.inTo(displacement))) : pair.gap,
      angles: [...pair.hinged(axis), ...driven(drive, () => pair.turn(axis, angle === undefined ? "speed" : "angle"))],
    }));
  },
});

export const prismatic = define("joint", {
  name: "prismatic",
  summary: "A slider, or with a drive a linear actuator.",
  keys: {
    ...ENDS,
    axis: field.direction("what it slides along, fixed in `to`"),
    travel: TRAVEL,
    speed: field.number("drives it: the speed of `on` along the axis", "m/s").varying("t").optional(),
  },
  create({ axis, travel, speed, ...ends }, context) {
    requireInPlane(axis, context, "axis");
    const drive = driveOf(travel, speed, context);
    return hold(ends, context, (pair) => ({
      lengths: [...pair.gapAcross(axis), ...driven(drive, () => pair.travel(axis))],
      angles: pair.locked(),
    }));
  },
});

export const cylindrical = define("joint", {
  name: "cylindrical",
  summary: "Slides along an axis and turns about it. In a plane it does whichever of the two the plane allows.",
  keys: { ...ENDS, axis: TURN_AXIS, angle: ANGLE, travel: TRAVEL },
  create({ axis, angle, travel, ...ends }, context) {
    if (angle !== undefined || axis[2] !== 0) requireTurnAxis(axis, context);
    if (travel !== undefined) requireInPlane(axis, context, "axis");
    requireOnAxis(ends.on, axis, context);
    const [turn, slide] = [angle, travel].map((value) => driveOf(value, undefined, context));
    return hold(ends, context, (pair) => ({
      lengths: [...pair.gapAcross(axis), ...driven(slide, () => pair.travel(axis))],
      angles: [...pair.hinged(axis), ...driven(turn, () => pair.turn(axis, "angle"))],
    }));
  },
});
