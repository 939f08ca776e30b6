import type { Scalar } from "./expr.ts";
import { cos, div, mul, neg, plus, sin, square, sub, sum } from "./scalar.ts";
import * as vec from "./vector.ts";
import type { Like, Vec3 } from "./vector.ts";

/** A 3 x 3 matrix as its rows. */
export type Mat3<T extends Scalar = Scalar> = readonly [Vec3<T>, Vec3<T>, Vec3<T>];
export type Matrix3 = Mat3<number>;

export const IDENTITY: Matrix3 = [vec.X, vec.Y, vec.Z];

export function build<T extends Scalar>(entry: (i: number, j: number) => T): Mat3<Like<T>> {
  const row = (i: number): Vec3 => [entry(i, 0), entry(i, 1), entry(i, 2)];
  return [row(0), row(1), row(2)] as unknown as Mat3<Like<T>>;
}

export function transpose<T extends Scalar>(a: Mat3<T>): Mat3<Like<T>> {
  return build((i, j) => a[j][i]);
}

export function fromColumns<T extends Scalar>(...columns: Mat3<T>): Mat3<Like<T>> {
  return transpose(columns);
}

export function column<T extends Scalar>(a: Mat3<T>, j: number): Vec3<T> {
  return [a[0][j], a[1][j], a[2][j]];
}

export function apply<A extends Scalar, B extends Scalar>(a: Mat3<A>, x: Vec3<B>): Vec3<Like<A | B>> {
  return [vec.dot(a[0], x), vec.dot(a[1], x), vec.dot(a[2], x)];
}

export function product<A extends Scalar, B extends Scalar>(a: Mat3<A>, b: Mat3<B>): Mat3<Like<A | B>> {
  return build<Scalar>((i, j) => vec.dot(a[i], column(b, j))) as Mat3<Like<A | B>>;
}

export function add<M extends readonly Mat3[]>(...matrices: M): Mat3<Like<M[number][number][number]>> {
  return build((i, j) => sum(matrices.map((a) => a[i][j]))) as Mat3<Like<M[number][number][number]>>;
}

export function scale<A extends Scalar, B extends Scalar>(factor: A, a: Mat3<B>): Mat3<Like<A | B>> {
  return [vec.scale(factor, a[0]), vec.scale(factor, a[1]), vec.scale(factor, a[2])];
}

export function outer<A extends Scalar, B extends Scalar>(a: Vec3<A>, b: Vec3<B>): Mat3<Like<A | B>> {
  return [vec.scale(a[0], b), vec.scale(a[1], b), vec.scale(a[2], b)];
}

export function trace<T extends Scalar>(a: Mat3<T>): Like<T> {
  return sum([a[0][0], a[1][1], a[2][2]]) as Like<T>;
}

export function determinant<T extends Scalar>(a: Mat3<T>): Like<T> {
  return vec.dot<Scalar, Scalar>(a[0], vec.cross(a[1], a[2])) as Like<T>;
}

/** The sum of the products of like entries. */
export function contract<A extends Scalar, B extends Scalar>(a: Mat3<A>, b: Mat3<B>): Like<A | B> {
  return sum(a.map((row, i) => vec.dot(row, b[i]))) as Like<A | B>;
}

/** The determinant times the inverse of the transpose. */
export function cofactor<T extends Scalar>(a: Mat3<T>): Mat3<Like<T>> {
  return [vec.cross(a[1], a[2]), vec.cross(a[2], a[0]), vec.cross(a[0], a[1])];
}

export function inverse<T extends Scalar>(a: Mat3<T>): Mat3<Like<T>> {
  return scale<Scalar, Scalar>(div(1, determinant(a)), transpose(cofactor(a))) as Mat3<Like<T>>;
}

/** The matrix that takes x to the cross product of `a` and x. */
export function skew<T extends Scalar>([x, y, z]: Vec3<T>): Mat3<Like<T>> {
  const rows: Mat3 = [
    [0, neg(z), y],
    [z, 0, neg(x)],
    [neg(y), x, 0],
  ];
  return rows as Mat3<Like<T>>;
}

/** The rotation by an angle about a unit axis. */
export function rotation<T extends Scalar>(axis: vec.Vector3, angle: T): Mat3<Like<T>> {
  const parallel = outer(axis, axis);
  const across = add(IDENTITY, scale(-1, parallel));
  return add(parallel, scale(cos(angle), across), scale(sin(angle), skew(axis))) as Mat3<Like<T>>;
}

/** The rotation of a unit quaternion, scalar part first. */
export function fromQuaternion<T extends Scalar>([w, x, y, z]: readonly T[]): Mat3<Like<T>> {
  const v = [x, y, z];
  const turn = skew<Scalar>([mul(w, x), mul(w, y), mul(w, z)]);
  return build((i, j) =>
    i === j
      ? sub(1, mul(2, plus(square(v[(i + 1) % 3]), square(v[(i + 2) % 3]))))
      : mul(2, plus(mul(v[i], v[j]), turn[i][j])),
  ) as Mat3<Like<T>>;
}
