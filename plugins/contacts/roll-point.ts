import {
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
  type Physics,
  pow,
  type Scalar,
  select,
  square,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { cutTo, limitedByFriction } from "./coulomb.ts";
import { Memory } from "./memory.ts";
import { deepestAfter, depthReports, normalForce } from "./normal.ts";
import type { Touch } from "./roll-touch.ts";

export interface GivenLaw {
  readonly stiffness: number | undefined;
  readonly damping: number | undefined;
  readonly friction: number;
  /** Left out for true sticking. */
  readonly creep: number | undefined;
}

/** The law of one point of contact. Its coefficients are already multiplied by the point's area. */
export interface PointLaw {
  readonly stiffness: Scalar;
  readonly damping: Scalar;
  readonly friction: number;
  readonly creep: Scalar | undefined;
  /** A deeper penetration gets a warning. */
  readonly allowedDepth: number;
  /** That of a beam, EA, which a steady state needs. */
  readonly axialStiffness?: number;
}

/** What lies on the roll at a point. */
export interface Layer {
  readonly youngsModulus: number;
  readonly density: number;
  readonly thickness: number;
  /** By default it sinks into a roll that it wraps by this share of what it stretches over one radius. */
  readonly sinkingShare: number;
}

const DAMPING_RATIO = 0.5;
/** Below this speed, in m/s, a steady state is one of rest. */
const RESTING_SPEED = 1e-9;
const STEADY_PECLET_NUMBER = 2;

export function lawOf(layer: Layer, area: number, radius: number, given: GivenLaw): PointLaw {
  const { youngsModulus, density, thickness, sinkingShare } = layer;
  const { friction, creep } = given;
  const stiffness =
    given.stiffness ?? youngsModulus * Math.min(1 / thickness, thickness / (sinkingShare * radius ** 2));
  // The creep law damps the contact by itself.
  const damping =
    given.damping ?? (creep === undefined ? 2 * DAMPING_RATIO * Math.sqrt(stiffness * density * thickness) : 0);
  const overArea = (value: number): Scalar => value && parameter(value * area);
  return {
    stiffness: overArea(stiffness),
    damping: overArea(damping),
    friction,
    creep: creep && overArea(creep),
    allowedDepth: thickness,
  };
}

/**
 * The most creep that a steady state can use. A stiffer law acts over less than the spacing of the points, which
 * changes no force that the mesh can show, and leaves the equations without a smooth way to their solution.
 * It starts far softer and stiffens as the flow is brought up, so that the first steps see no sticking.
 */
function steadyCreep({ runningSpeed }: Touch, { axialStiffness }: PointLaw, { running }: BuildContext): Scalar {
  const speed = frozen(add(runningSpeed!, RESTING_SPEED));
  return div(mul(parameter(STEADY_PECLET_NUMBER * axialStiffness!), pow(running, 3)), speed);
}

function creepingForce(touch: Touch, law: PointLaw, creep: Scalar, context: BuildContext): Vec3 {
  const used = context.hasSteadyAnalysis
    ? select(context.steady, min(creep, steadyCreep(touch, law, context)), creep)
    : creep;
  return vec.scale(neg(used), touch.sliding);
}

/** The force of an elastic layer that holds on to the roll until it is dragged past the limit of friction. */
function stickingForce(touch: Touch, law: PointLaw, limit: Scalar, memory: Memory): Vec3 {
  const { context } = memory;
  const speeds = vec.from(touch.tangents.map((tangent) => vec.dot(touch.sliding, tangent)));
  const held = touch.tangents.map(() => context.history(0));
  let elastic: Vec3 = vec.sub(vec.from(held), vec.scale(law.stiffness, vec.from(touch.slip(memory))));
  if (context.hasSteadyAnalysis)
    elastic = [select(context.steady, neg(mul(steadyCreep(touch, law, context), speeds[0])), elastic[0]), 0, 0];
  const kept = cutTo(elastic, limit);
  memory.updates.push(...held.map((part, k) => [part, kept[k]] as const));
  const force = vec.sub(elastic, vec.scale(law.damping, speeds));
  return vec.add(...touch.tangents.map((tangent, k) => vec.scale(force[k], tangent)));
}

/** The contact of one point with one roll. It reports `forceX`, `forceY`, `forceZ`, `push` and `state`. */
export function rollPoint(touch: Touch, law: PointLaw, context: BuildContext): Physics {
  const { depth, cover } = touch;
  const push = mul(cover, normalForce(depth, law.stiffness, law.damping));
  const isBetweenEnds = less(0, cover);
  const touches = mul(less(0, depth), isBetweenEnds);
  const memory = new Memory(context);
  const { updates } = memory;
  const deepest = context.history(0);
  updates.push([deepest, deepestAfter(deepest, mul(isBetweenEnds, depth), context)]);
  let force = vec.scale(push, touch.normal);
  let state = add(touches, touches);
  if (law.friction > 0) {
    const limit = mul(parameter(law.friction), push);
    const sticking =
      law.creep === undefined
        ? stickingForce(touch, law, limit, memory)
        : creepingForce(touch, law, law.creep, context);
    const friction = limitedByFriction(sticking, limit, context);
    force = vec.add(force, friction.force);
    // After a step the layer's force stands at the limit, not beyond it.
    state = mul(touches, add(1, less(mul(1 - 1e-9, limit), vec.norm(sticking))));
    updates.push(...friction.updates);
  } else {
    // Touching is a switch of laws too, and a history of this kind tells Newton's method so.
    updates.push([context.history(0, "tangent"), touches]);
  }
  const [forceX, forceY, forceZ] = touch.inWorld(force);
  const potential = mul(0.5, cover, law.stiffness, square(max(depth, 0)));
  return {
    forces: [{ value: force, along: touch.meshSliding }],
    active: touches,
    updates,
    reports: { forceX, forceY, forceZ, push, state, ...depthReports(deepest, law.allowedDepth), potential },
  };
}
