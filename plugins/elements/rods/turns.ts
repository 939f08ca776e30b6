import { add, cos, div, mat, type Mat3, mul, type Scalar, sin, square, sub, vec } from "../../../core/index.ts";
import type { Vec3 } from "../../../core/index.ts";

/** A rotation, as any multiple of its quaternion. `squared` is the square of its length, where that is known. */
export interface Turn {
  readonly w: Scalar;
  readonly v: Vec3;
  readonly squared?: Scalar;
}

export const fromAngle = (angle: Scalar): Turn => ({
  w: cos(mul(0.5, angle)),
  v: [0, 0, sin(mul(0.5, angle))],
  squared: 1,
});

export const fromUnit = ([w, ...v]: readonly Scalar[]): Turn => ({ w, v: vec.from(v), squared: 1 });

/** By the series of the cotangent, whose error is 2e-5 rad at a quarter turn. */
export function fromVector(vector: Vec3): Turn {
  const a = vec.dot(vector, vector);
  return { w: sub(1, mul(a, add(1 / 12, mul(a, add(1 / 720, mul(a, 1 / 30240)))))), v: vec.scale(0.5, vector) };
}

/** Of a unit quaternion, by Padé's form of the arc tangent, whose error is 3e-7 rad at a quarter turn. */
export function toVector({ w, v }: Turn): Vec3 {
  const quarter = vec.scale(div(1, add(1, w)), v);
  const x = vec.dot(quarter, quarter);
  const ratio = div(add(945, mul(x, add(735, mul(x, 64)))), add(945, mul(x, add(1050, mul(x, 225)))));
  return vec.scale(mul(4, ratio), quarter);
}

export const reversed = (turn: Turn): Turn => ({ ...turn, v: vec.neg(turn.v) });

/** First `b`, then `a`. */
export const product = (a: Turn, b: Turn): Turn => ({
  w: sub(mul(a.w, b.w), vec.dot(a.v, b.v)),
  v: vec.add(vec.scale(a.w, b.v), vec.scale(b.w, a.v), vec.cross(a.v, b.v)),
});

/** A weighted sum of quaternions. It is objective, and it has no history. */
export const blend = (turns: readonly Turn[], shapes: readonly Scalar[]): Turn => ({
  w: add(...turns.map(({ w }, a) => mul(shapes[a], w))),
  v: vec.add(...turns.map(({ v }, a) => vec.scale(shapes[a], v))),
});

const scaleOf = ({ w, v, squared }: Turn): Scalar => div(2, squared ?? add(square(w), vec.dot(v, v)));

/** What a turn adds to a vector. A small turn loses no digits. */
export function swing(turn: Turn, x: Vec3): Vec3 {
  const across = vec.cross(turn.v, x);
  return vec.scale(scaleOf(turn), vec.add(vec.scale(turn.w, across), vec.cross(turn.v, across)));
}

export const turned = (turn: Turn, x: Vec3): Vec3 => vec.add(x, swing(turn, x));

/** The rate of turning, in the turned axes, from the derivative of the quaternion. */
export const spinOf = (turn: Turn, derivative: Turn): Vec3 =>
  vec.scale(scaleOf(turn), product(reversed(turn), derivative).v);

export const matrixOf = (turn: Turn): Mat3 =>
  mat.fromColumns(turned(turn, vec.X), turned(turn, vec.Y), turned(turn, vec.Z));
