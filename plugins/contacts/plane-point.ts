import {
  abs,
  add,
  atan2,
  type BuildContext,
  div,
  type Force,
  less,
  lessOrEqual,
  mat,
  type Mat3,
  max,
  mul,
  neg,
  parameter,
  type Physics,
  type Pose,
  rate,
  type Scalar,
  select,
  type Site,
  sqrt,
  square,
  sub,
  time,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { separation, spinOf } from "../common/kinematics.ts";
import { cutTo, limitedByFriction } from "./coulomb.ts";
import { Memory } from "./memory.ts";
import { deepestAfter, depthReports, normalForce } from "./normal.ts";
import type { Feeler } from "./plane-surface.ts";

export interface Plane {
  /** A point of it, on the body that carries it. */
  readonly origin: Site;
  /** As drawn. */
  readonly normal: Vector3;
}

/** Its coefficients are already multiplied by the point's area. */
export interface PlaneLaw {
  readonly stiffness: number;
  readonly damping: number;
  readonly friction: number;
  /** That which rests on the point, and its weight. */
  readonly mass: number;
  readonly weight: number;
  /** A deeper penetration gets a warning. */
  readonly allowedDepth: number;
}

/** A circle that tilts by less than this lies flat, and its point of touch moves in to its centre. */
const FLAT = 1e-5;
/** A point that is drawn on the plane touches it, though round-off lifts it by this much, in m. */
const TOUCHING = 1e-14;
/** In radians a step. */
const LONG_TURN = 1;
/** A force that changes in a step by more than this share of the push, or of the limit of friction, leaps. */
const LEAP = 0.25;
const STEPS_PER_RADIAN = 3;

/** A feeler as the plane sees it: vectors are in the axes that the plane's body has as drawn. */
export class PlaneTouch {
  readonly center: Vec3;
  /** From the centre to the point of touch. */
  readonly arm: Vec3;
  readonly depth: Scalar;
  readonly toPlane: Mat3;

  constructor({ site, radius, axis }: Feeler, { origin, normal }: Plane) {
    this.toPlane = mat.transpose(origin.rotation!);
    this.center = mat.apply(this.toPlane, separation(site.position, origin.position));
    const size = radius && parameter(radius);
    let [reach, upwards]: [Scalar, Vec3] = [1, normal];
    if (axis) {
      const across = vec.reject(normal, mat.apply(this.toPlane, axis));
      const squared = vec.dot(across, across);
      const tilt = sqrt(max(squared, FLAT ** 2));
      reach = mul(0.5, add(tilt, div(squared, tilt)));
      upwards = vec.scale(div(1, tilt), across);
    }
    this.arm = vec.scale(neg(size), upwards);
    this.depth = sub(mul(size, reach), vec.dot(this.center, normal));
  }
}

/** The rotation vector of a site against the plane since the last step. */
function turnSinceLastStep(site: Pose, { origin }: Plane, toPlane: Mat3, spin: Vec3, memory: Memory): Vec3 {
  if (site.angle) {
    const angle = sub(site.angle(), origin.angle!());
    return [0, 0, sub(angle, memory.last([angle])[0])];
  }
  const axes = mat.transpose(mat.product(toPlane, site.rotation!));
  const [x, y] = axes.slice(0, 2).map((axis) => memory.last(axis));
  const before = [x, y, vec.cross(x, y)];
  const sine = vec.scale(0.5, vec.add(...axes.map((axis, k) => vec.cross(before[k], axis))));
  const cosine = mul(0.5, add(...axes.map((axis, k) => vec.dot(before[k], axis)), -1));
  const size = sqrt(max(vec.dot(sine, sine), 1e-16));
  const shortest = vec.scale(div(atan2(size, cosine), size), sine);
  // Two attitudes do not tell how many turns lie between them, so a long step goes by the angular velocity.
  const [lastSpin, step] = [memory.last(spin), sub(time, memory.last([time])[0])];
  const isLong = less(LONG_TURN, mul(vec.norm(lastSpin), step));
  return vec.from(shortest.map((part, k) => select(isLong, mul(0.5, step, add(spin[k], lastSpin[k])), part)));
}

/** How far the material at the point of touch has moved since the last step, and its velocity. Neither sees rolling. */
function slipOf({ site, radius }: Feeler, touch: PlaneTouch, plane: Plane, memory: Memory): [Vec3, Vec3] {
  const { center, arm, toPlane } = touch;
  const shift = vec.sub(center, memory.last(center));
  if (radius === 0 || !site.rotation) return [shift, rate(center)];
  const meanArm = vec.scale(0.5, vec.add(arm, memory.last(arm)));
  const spin = mat.apply(toPlane, vec.sub(spinOf(site)!, spinOf(plane.origin)!));
  return [
    vec.add(shift, vec.cross(turnSinceLastStep(site, plane, toPlane, spin, memory), meanArm)),
    vec.add(rate(center), vec.cross(spin, arm)),
  ];
}

/** The friction along each of the plane's tangents, from an elastic layer that holds on until it is dragged too hard. */
function frictionOf(slip: Vec3, sliding: Vec3, limit: Scalar, law: PlaneLaw, memory: Memory): Vec3 {
  const held = slip.slice(0, memory.context.dimension - 1).map(() => memory.context.history(0));
  const elastic = vec.sub(vec.from(held), vec.scale(parameter(law.stiffness), slip));
  const kept = cutTo(elastic, limit);
  const sticking = vec.sub(elastic, vec.scale(law.damping && parameter(law.damping), sliding));
  const { force, updates } = limitedByFriction(sticking, limit, memory.context);
  memory.updates.push(...held.map((part, k) => [part, kept[k]] as const), ...updates);
  return force;
}

/** While the push or the friction changes by leaps, steps must follow the contact's own vibration. */
function impactRateOf(push: Scalar, friction: Vec3, law: PlaneLaw, memory: Memory): Scalar {
  if (law.mass === 0) return 0;
  const [lastPush, ...lastFriction] = memory.last([push, friction[0], friction[1]], vec.ZERO);
  const [weight, largest] = [parameter(law.weight), max(push, lastPush)];
  const isStruck = less(add(weight, mul(LEAP, largest)), abs(sub(push, lastPush)));
  const allowed = mul(LEAP, parameter(law.friction), max(weight, largest));
  const isJerked = less(allowed, vec.norm(vec.sub(friction, vec.from(lastFriction))));
  return mul(max(isStruck, isJerked), parameter(STEPS_PER_RADIAN * Math.sqrt(law.stiffness / law.mass)));
}

/** The contact of one feeler with a plane. It reports `forceX`, `forceY` and `forceZ`. */
export function planePoint(feeler: Feeler, plane: Plane, law: PlaneLaw, context: BuildContext): Physics {
  const touch = new PlaneTouch(feeler, plane);
  const { depth } = touch;
  const stiffness = parameter(law.stiffness);
  const push = normalForce(depth, stiffness, law.damping && parameter(law.damping));
  const touches = lessOrEqual(-TOUCHING, depth);
  const memory = new Memory(context);
  const deepest = context.history(0);
  memory.updates.push([deepest, deepestAfter(deepest, depth, context)]);
  const forces: Force[] = [{ value: neg(push), along: rate(depth) }];
  const tangents = context.space === "planar" ? [vec.perp(plane.normal)] : vec.normalsOf(plane.normal);
  let friction: Vec3 = vec.ZERO;
  if (law.friction > 0) {
    const inPlane = (vector: Vec3): Vec3 => vec.from(tangents.map((tangent) => vec.dot(vector, tangent)));
    const [slip, sliding] = slipOf(feeler, touch, plane, memory).map(inPlane);
    friction = frictionOf(slip, sliding, mul(parameter(law.friction), push), law, memory);
    forces.push({ value: friction, along: sliding });
  } else {
    // Touching is a switch of laws too, and a history of this kind tells Newton's method so.
    memory.updates.push([context.history(0, "tangent"), touches]);
  }
  const force = vec.add(
    vec.scale(push, plane.normal),
    ...tangents.map((tangent, k) => vec.scale(friction[k], tangent)),
  );
  const [forceX, forceY, forceZ] = mat.apply(plane.origin.rotation!, force);
  const potential = mul(0.5, stiffness, square(max(depth, 0)));
  const impactRate = impactRateOf(push, friction, law, memory);
  const reports = { forceX, forceY, forceZ, ...depthReports(deepest, law.allowedDepth), potential, impactRate };
  return { forces, active: touches, updates: memory.updates, reports };
}
