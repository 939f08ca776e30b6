import {
  abs,
  add,
  div,
  less,
  mat,
  type Mat3,
  max,
  min,
  mul,
  neg,
  parameter,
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
import { materialSpin, materialVelocity, separation, spinOf } from "../common/kinematics.ts";
import type { Memory } from "./memory.ts";

export interface Roll {
  readonly center: Site;
  readonly radius: number;
  readonly length: number;
  /** As drawn. */
  readonly axis: Vector3;
}

/** Where a face meets a roll: on the line from the roll's axis to a point behind the face. It has axes of its own. */
export interface Touch {
  readonly normal: Vec3;
  readonly tangents: readonly Vec3[];
  readonly depth: Scalar;
  /** The share of the point's area that lies between the ends of the roll. */
  readonly cover: Scalar;
  /** The velocity of the material against the roll's, and that of the mesh, on which forces do work. */
  readonly sliding: Vec3;
  readonly meshSliding: Vec3;
  /** How fast the roll and the material run, where a steady state can be found. */
  readonly runningSpeed?: Scalar;
  /** How far the face has slid over the roll since the last step, along each tangent. Zero however they move together. */
  slip(memory: Memory): Scalar[];
  inWorld(vector: Vec3): Vec3;
}

/** A vector now, and as drawn. */
export type Carried = readonly [now: Vec3, drawn: Vector3];

/** A point half a thickness behind the face that touches, in space. */
export interface RollFeeler {
  readonly position: Carried;
  /** One unit vector that tilts with the face, or three at right angles. */
  readonly directions: readonly Carried[];
  readonly halfThickness: number;
  /** Of the area that it stands for, along the roll. */
  readonly width: number;
  /** What a flow through the mesh adds to its velocity and its angular velocity. */
  readonly flow?: readonly [Vec3, Vec3];
}

/** A point leaves the end of a roll over this share of its width, so that a belt as wide as the roll lies fully on it. */
const FADING_SHARE = 0.8;
/** In radians a step. */
const LONG_TURN = 1;
/** Keeps a divisor from zero at points that do not touch, such as on the axis beyond the end of the roll. */
const TINY = 1e-12;

/** An angle over the tangent of its half, from the square of that tangent, without the cost of a call. */
const anglePerHalfTangent = (squared: Scalar): Scalar =>
  mul(2, add(1, mul(squared, add(-1 / 3, mul(squared, add(1 / 5, mul(squared, -1 / 7)))))));

/** The rotation vector that takes one vector to a nearby one. `lengths` is the product of theirs. */
function smallTurn(from: Vec3, to: Vec3, lengths: Scalar = 1): Vec3 {
  const half = vec.scale(div(1, max(add(lengths, vec.dot(from, to)), TINY)), vec.cross(from, to));
  return vec.scale(anglePerHalfTangent(min(vec.dot(half, half), 1)), half);
}

const stepOf = (memory: Memory): Scalar => sub(time, memory.lastOf(time, 0));

/** Adds to the slip of the mesh what has flowed through it. */
function withFlow(slip: readonly Scalar[], touch: Touch, step: Scalar, memory: Memory): Scalar[] {
  return slip.map((part, k) => {
    const flow = vec.dot(vec.sub(touch.sliding, touch.meshSliding), touch.tangents[k]);
    return add(part, mul(0.5, add(flow, memory.lastOf(flow, 0)), step));
  });
}

/** In world axes. */
export function planarTouch(site: Site, { center, radius }: Roll, halfThickness: number): Touch {
  const offset = separation(site.position, center.position);
  const [distance, normal, half] = [vec.norm(offset), vec.unit(offset), parameter(halfThickness)];
  const arm = vec.scale(neg(half), normal);
  const surface = vec.add(rate(center.position), vec.cross(spinOf(center)!, vec.add(offset, arm)));
  const against = (velocity: Vec3, spin: Vec3): Vec3 => vec.sub(vec.add(velocity, vec.cross(spin, arm)), surface);
  const angle = center.angle!();
  const touch: Touch = {
    normal,
    tangents: [vec.perp(normal)],
    depth: sub(parameter(radius + halfThickness), distance),
    cover: 1,
    sliding: against(materialVelocity(site), materialSpin(site)!),
    meshSliding: against(rate(site.position), spinOf(site)!),
    runningSpeed: add(abs(mul(distance, rate(angle))), abs(site.flow?.speed ?? 0)),
    slip(memory) {
      const spin = sub(angle, memory.lastOf(angle, 0));
      const turnOf = (now: Vec3, drawn: Vector3): Scalar => sub(smallTurn(memory.last(now, drawn), now)[2], spin);
      const orbit = turnOf(normal, vec.unit(vec.sub(site.reference, center.reference)));
      const tilt = turnOf(site.tangent!, mat.column(site.station!.axes, 0));
      const slip = [sub(mul(distance, orbit), mul(half, tilt))];
      return site.flow ? withFlow(slip, touch, stepOf(memory), memory) : slip;
    },
    inWorld: (vector) => vector,
  };
  return touch;
}

const distanceFromAxis = ([x, y]: Vec3): Scalar => sqrt(max(add(square(x), square(y)), TINY ** 2));

/**
 * In axes that run round the roll, along it and out of it. All is measured from the turning roll, whose axis is z, so
 * that a common motion cannot show.
 */
export function spatialTouch(feeler: RollFeeler, { center, radius, length, axis }: Roll): Touch {
  const drawnAxes = [...vec.normalsOf(axis), axis] as const;
  const toRoll = mat.product(drawnAxes, mat.transpose(center.rotation!));
  const offset = mat.apply(toRoll, separation(feeler.position[0], center.position));
  const distance = distanceFromAxis(offset);
  const outwards = vec.scale(div(1, distance), vec.from(offset.slice(0, 2)));
  const toTouch: Mat3 = [vec.perp(outwards), vec.Z, outwards];
  const half = parameter(feeler.halfThickness);
  const ofFace = (shift: Vec3, turn: Vec3): Vec3 =>
    vec.add(shift, vec.cross(mat.apply(toTouch, turn), [0, 0, neg(half)]));
  const moving = (velocity: Vec3, spin: Vec3): Vec3 => ofFace(mat.apply(toTouch, velocity), spin);
  const directions = feeler.directions.map(([now]) => mat.apply(toRoll, now));
  const turnOf = (each: (direction: Vec3, k: number) => Vec3): Vec3 =>
    vec.scale(directions.length === 1 ? 1 : 0.5, vec.add(...directions.map(each)));
  const meshSliding = moving(
    rate(offset),
    turnOf((direction) => vec.cross(direction, rate(direction))),
  );
  const [flow, flowSpin] = (feeler.flow ?? [vec.ZERO, vec.ZERO]).map((vector) => mat.apply(toRoll, vector));
  const inside = div(sub(parameter(length / 2), abs(offset[2])), parameter(FADING_SHARE * feeler.width));
  const touch: Touch = {
    normal: vec.Z,
    tangents: [vec.X, vec.Y],
    depth: sub(add(parameter(radius), half), distance),
    cover: max(0, min(add(0.5, inside), 1)),
    sliding: vec.add(meshSliding, moving(flow, flowSpin)),
    meshSliding,
    slip(memory) {
      const last = memory.last(offset, mat.apply(drawnAxes, vec.sub(feeler.position[1], center.reference)));
      const orbit = smallTurn(vec.from(last.slice(0, 2)), outwards, distanceFromAxis(last))[2];
      const tilt = turnOf((now, k) => smallTurn(memory.last(now, mat.apply(drawnAxes, feeler.directions[k][1])), now));
      const [round, along] = ofFace([mul(distance, orbit), sub(offset[2], last[2]), 0], tilt);
      // Two places do not tell how many turns lie between them, so a long step goes by the velocity.
      const step = stepOf(memory);
      const travel = mul(step, meshSliding[0]);
      const slip = [select(less(mul(LONG_TURN, distance), abs(travel)), travel, round), along];
      return feeler.flow ? withFlow(slip, touch, step, memory) : slip;
    },
    inWorld: (vector) => mat.apply(mat.transpose(toRoll), mat.apply(mat.transpose(toTouch), vector)),
  };
  return touch;
}
