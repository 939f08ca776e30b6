import {
  abs,
  add,
  type BuildContext,
  div,
  frozen,
  less,
  max,
  min,
  mul,
  neg,
  parameter,
  pow,
  type Physics,
  rate,
  type Scalar,
  select,
  type Site,
  square,
  sub,
  type Term,
  time,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { materialSpin, materialVelocity, separation, spinOf } from "../shared/kinematics.ts";
import { limitedByFriction } from "./coulomb.ts";
import { deepestAfter, normalForce } from "./normal.ts";

/** The law of one point of contact. Its coefficients are already multiplied by the point's area. */
export interface PointLaw {
  readonly stiffness: number;
  readonly damping: number;
  readonly friction: number;
  /** Left out for true sticking. */
  readonly creep: number | undefined;
  readonly halfThickness: number;
  /** That of the beam, EA. */
  readonly axialStiffness: number;
}

export interface Roll {
  readonly center: Site;
  readonly radius: number;
}

type Updates = NonNullable<Physics["updates"]>;

/** Below this speed, in m/s, a steady state is one of rest. */
const RESTING_SPEED = 1e-9;
const STEADY_PECLET_NUMBER = 2;

/** Where a beam's face meets a roll: on the line from the roll's axis to the beam's centre line. */
class Touch {
  readonly site: Site;
  readonly roll: Roll;
  readonly distance: Scalar;
  readonly normal: Vec3;
  readonly depth: Scalar;
  readonly halfThickness: Scalar;
  /** The velocity of the beam's material against the roll's, and that of the mesh, on which forces do work. */
  readonly sliding: Vec3;
  readonly meshSliding: Vec3;

  constructor(site: Site, roll: Roll, halfThickness: number) {
    this.site = site;
    this.roll = roll;
    const offset = separation(site.position, roll.center.position);
    this.distance = vec.norm(offset);
    this.normal = vec.unit(offset);
    this.halfThickness = parameter(halfThickness);
    this.depth = sub(parameter(roll.radius + halfThickness), this.distance);
    const arm = vec.scale(neg(this.halfThickness), this.normal);
    const surface = vec.add(rate(roll.center.position), vec.cross(spinOf(roll.center)!, vec.add(offset, arm)));
    const against = (velocity: Vec3, spin: Vec3): Vec3 => vec.sub(vec.add(velocity, vec.cross(spin, arm)), surface);
    this.sliding = against(materialVelocity(site), materialSpin(site)!);
    this.meshSliding = against(rate(site.position), spinOf(site)!);
  }
}

/** The angle from one unit vector to a nearby one, without the cost of a call. */
function smallAngle(from: Vec3, to: Vec3): Scalar {
  const half = div(vec.cross(from, to)[2], add(1, vec.dot(from, to)));
  const squared = square(half);
  return mul(2, half, add(1, mul(squared, add(-1 / 3, mul(squared, add(1 / 5, mul(squared, -1 / 7)))))));
}

/** How far the beam's face has slid along the roll since the last step. It is zero however they turn together. */
function slipSinceLastStep(touch: Touch, context: BuildContext): [Scalar, Updates] {
  const { site, roll, normal, distance, halfThickness } = touch;
  const updates: (readonly [Scalar, Scalar])[] = [];
  const last = (value: Scalar, initial: number): Scalar => {
    if (typeof value === "number") return value;
    updates.push([context.history(initial), value]);
    return updates[updates.length - 1][0];
  };
  const turnOf = (direction: Vec3, initial: vec.Vector3): Scalar =>
    smallAngle(vec.from(direction.map((part, k) => last(part, initial[k]))), direction);
  const orbit = turnOf(normal, vec.unit(vec.sub(site.reference, roll.center.reference)));
  const tilt = turnOf(site.tangent!, vec.from(site.station!.axes.map(([along]) => along)));
  const angle = roll.center.angle!();
  const spin = sub(angle, last(angle, 0));
  const slip = sub(mul(distance, sub(orbit, spin)), mul(halfThickness, sub(tilt, spin)));
  if (!site.flow) return [slip, updates];
  const flow = vec.dot(vec.sub(touch.sliding, touch.meshSliding), vec.perp(normal));
  return [add(slip, mul(0.5, add(flow, last(flow, 0)), sub(time, last(time, 0)))), updates];
}

/**
 * The most creep that a steady state can use. A stiffer law acts over less than the spacing of the points, which
 * changes no force that the mesh can show, and leaves the equations without a smooth way to their solution.
 * It starts far softer and stiffens as the flow is brought up, so that the first steps see no sticking.
 */
function steadyCreep({ site, roll, distance }: Touch, law: PointLaw, { running }: BuildContext): Scalar {
  const speed = add(abs(mul(distance, rate(roll.center.angle!()))), abs(site.flow?.speed ?? 0), RESTING_SPEED);
  return div(mul(parameter(STEADY_PECLET_NUMBER * law.axialStiffness), pow(running, 3)), frozen(speed));
}

function creepingForce(touch: Touch, law: PointLaw, creep: number, context: BuildContext): [Vec3, Updates] {
  const given = parameter(creep);
  const used = context.hasSteadyAnalysis
    ? select(context.steady, min(given, steadyCreep(touch, law, context)), given)
    : given;
  return [vec.scale(neg(used), touch.sliding), []];
}

/** The force of an elastic layer that holds on to the roll until it is dragged past the limit of friction. */
function stickingForce(touch: Touch, law: PointLaw, limit: Scalar, context: BuildContext): [Vec3, Updates] {
  const along = vec.perp(touch.normal);
  const stiffness = parameter(law.stiffness);
  const speed = vec.dot(touch.sliding, along);
  const held = context.history(0);
  const [slip, updates] = slipSinceLastStep(touch, context);
  let elastic = sub(held, mul(stiffness, slip));
  if (context.hasSteadyAnalysis)
    elastic = select(context.steady, neg(mul(steadyCreep(touch, law, context), speed)), elastic);
  const force = sub(elastic, mul(law.damping && parameter(law.damping), speed));
  return [vec.scale(force, along), [...updates, [held, max(neg(limit), min(elastic, limit))]]];
}

/** Adds the contact of one point of a beam with one roll. It reports `forceX`, `forceY`, `push` and `state`. */
export function addRollPoint(site: Site, roll: Roll, law: PointLaw, context: BuildContext): Term {
  const touch = new Touch(site, roll, law.halfThickness);
  const { depth } = touch;
  const stiffness = parameter(law.stiffness);
  const push = normalForce(depth, stiffness, law.damping && parameter(law.damping));
  const touches = less(0, depth);
  const deepest = context.history(0);
  let force = vec.scale(push, touch.normal);
  let state = add(touches, touches);
  const updates: Updates[number][] = [[deepest, deepestAfter(deepest, depth, context)]];
  if (law.friction > 0) {
    const limit = mul(parameter(law.friction), push);
    const [sticking, memory] =
      law.creep === undefined
        ? stickingForce(touch, law, limit, context)
        : creepingForce(touch, law, law.creep, context);
    const friction = limitedByFriction(sticking, limit, context);
    force = vec.add(force, friction.force);
    // After a step the layer's force stands at the limit, not beyond it.
    state = mul(touches, add(1, less(mul(1 - 1e-9, limit), vec.norm(sticking))));
    updates.push(...memory, ...friction.updates);
  } else {
    // Touching is a switch of laws too, and a history of this kind tells Newton's method so.
    updates.push([context.history(0, "tangent"), touches]);
  }
  return context.addTerm({
    forces: [{ value: force, along: touch.meshSliding }],
    active: touches,
    updates,
    reports: {
      forceX: force[0],
      forceY: force[1],
      push,
      state,
      penetration: deepest,
      potential: mul(0.5, stiffness, square(max(depth, 0))),
    },
  });
}
