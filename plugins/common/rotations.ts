import {
  add,
  atan2,
  cos,
  div,
  less,
  mat,
  type Mat3,
  mul,
  type Scalar,
  select,
  sin,
  sqrt,
  square,
  sub,
  vec,
  type Vec3,
} from "../../core/index.ts";

/** Below this squared angle, three terms of a series are exact to round-off. */
const SMALL = 1e-5;

const series = (x: Scalar, a: number, b: number, c: number): Scalar => add(a, mul(x, add(b, mul(x, c))));

/** Twice the sine of a rotation's angle, times its axis. */
export function skewPart(R: Mat3): Vec3 {
  return [sub(R[2][1], R[1][2]), sub(R[0][2], R[2][0]), sub(R[1][0], R[0][1])];
}

export function fromRotationVector(vector: Vec3): Mat3 {
  const squared = vec.dot(vector, vector);
  const [small, angle] = [less(squared, SMALL), sqrt(squared)];
  const w = select(small, series(squared, 1, -1 / 8, 1 / 384), cos(mul(0.5, angle)));
  const factor = select(small, series(squared, 1 / 2, -1 / 48, 1 / 3840), div(sin(mul(0.5, angle)), angle));
  return mat.fromQuaternion([w, ...vec.scale(factor, vector)]);
}

/** A multiple of a rotation's quaternion, from the best conditioned of its four forms (Shepperd, 1978). */
function scaledQuaternion(R: Mat3): Scalar[] {
  const [skew, trace] = [skewPart(R), mat.trace(R)];
  let best = [add(1, trace), ...skew];
  let largest = best[0];
  for (const i of [0, 1, 2]) {
    const pivot = sub(add(1, mul(2, R[i][i])), trace);
    const form = [skew[i], ...[0, 1, 2].map((j) => (i === j ? pivot : add(R[i][j], R[j][i])))];
    const better = less(largest, pivot);
    best = best.map((component, k) => select(better, form[k], component));
    largest = select(better, pivot, largest);
  }
  return best;
}

/** The axis times the angle, which is at most half a turn. */
export function toRotationVector(R: Mat3): Vec3 {
  const quaternion = scaledQuaternion(R);
  const side = select(less(quaternion[0], 0), -1, 1);
  const [w, ...imaginary] = quaternion.map((component) => mul(side, component));
  const v = vec.from(imaginary);
  const [squared, length] = [vec.dot(v, v), vec.norm(v)];
  const nearZero = div(series(div(squared, square(w)), 1, -1 / 3, 1 / 5), w);
  const factor = select(less(squared, mul(SMALL, square(w))), nearZero, div(atan2(length, w), length));
  return vec.scale(mul(2, factor), v);
}
