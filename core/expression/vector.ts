import type { Scalar } from "./expr.ts";
import { div, less, neg, plus, select, sqrt, sub, sum, times } from "./scalar.ts";

/**
 * Vectors have three components in a planar model too: the zeros fold away when a formula is traced.
 * Given plain numbers, each function here returns plain numbers, and its type says so.
 */
export type Vec3<T extends Scalar = Scalar> = readonly [T, T, T];
export type Vector3 = Vec3<number>;

/** `number` if `T` is, else `Scalar`. */
export type Like<T extends Scalar> = [T] extends [number] ? number : Scalar;

function build<T extends Scalar>(component: (i: number) => Scalar): Vec3<Like<T>> {
  return [component(0), component(1), component(2)] as unknown as Vec3<Like<T>>;
}

export const ZERO: Vector3 = [0, 0, 0];
export const X: Vector3 = [1, 0, 0];
export const Y: Vector3 = [0, 1, 0];
export const Z: Vector3 = [0, 0, 1];

/** One to three components, filled up with zeros. */
export function from<T extends Scalar>(components: readonly T[]): Vec3<Like<T>> {
  return build<T>((i) => components[i] ?? 0);
}

export function add<V extends readonly Vec3[]>(...vectors: V): Vec3<Like<V[number][number]>> {
  return build<V[number][number]>((i) => sum(vectors.map((vector) => vector[i])));
}

function subtract<A extends Scalar, B extends Scalar>(a: Vec3<A>, b: Vec3<B>): Vec3<Like<A | B>> {
  return build<A | B>((i) => sub(a[i], b[i]));
}

function negate<T extends Scalar>(a: Vec3<T>): Vec3<Like<T>> {
  return build<T>((i) => neg(a[i]));
}

export { negate as neg, subtract as sub };

export function scale<A extends Scalar, B extends Scalar>(factor: A, a: Vec3<B>): Vec3<Like<A | B>> {
  return build<A | B>((i) => times(factor, a[i]));
}

export function dot<A extends Scalar, B extends Scalar>(a: Vec3<A>, b: Vec3<B>): Like<A | B> {
  return plus(plus(times(a[0], b[0]), times(a[1], b[1])), times(a[2], b[2])) as Like<A | B>;
}

export function cross<A extends Scalar, B extends Scalar>(a: Vec3<A>, b: Vec3<B>): Vec3<Like<A | B>> {
  return build<A | B>((i) => sub(times(a[(i + 1) % 3], b[(i + 2) % 3]), times(a[(i + 2) % 3], b[(i + 1) % 3])));
}

export function norm<T extends Scalar>(a: Vec3<T>): Like<T> {
  return sqrt(dot(a, a)) as Like<T>;
}

/** The length of a vector that may be zero, where its slope is then taken as zero and not as NaN. */
export function safeNorm<T extends Scalar>(a: Vec3<T>): Like<T> {
  const squared: Scalar = dot(a, a);
  return select(less(0, squared), sqrt(squared), 0) as Like<T>;
}

export function unit<T extends Scalar>(a: Vec3<T>): Vec3<Like<T>> {
  const length: Scalar = norm(a);
  const inverse = div(1, length);
  return build<T>((i) => (typeof length === "number" ? div(a[i], length) : times(inverse, a[i])));
}

/** The vector turned a quarter turn counter-clockwise in the x-y plane. */
export function perp<T extends Scalar>(a: Vec3<T>): Vec3<Like<T>> {
  return from<Scalar>([neg(a[1]), a[0]]) as Vec3<Like<T>>;
}

/** The part of `a` that is perpendicular to a unit vector. */
export function reject<A extends Scalar, B extends Scalar>(a: Vec3<A>, normal: Vec3<B>): Vec3<Like<A | B>> {
  const height: Scalar = dot(a, normal);
  return build<A | B>((i) => sub(a[i], times(height, normal[i])));
}

/** Two unit vectors that make a right-handed triad with a unit `axis`. For an axis in the x-y plane, the second is z. */
export function normalsOf(axis: Vector3): [Vector3, Vector3] {
  const first = unit(Math.abs(axis[2]) > 0.9 ? reject(X, axis) : cross(Z, axis));
  return [first, cross(axis, first)];
}
