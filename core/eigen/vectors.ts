import type { Complex, ComplexVector } from "./types.ts";

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y += factor x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) y[i] += factor * x[i];
}

export function scale(x: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
  return x;
}

/** The product entry by entry. */
export function weighted(weights: Float64Array, x: Float64Array): Float64Array {
  const result = new Float64Array(weights.length);
  for (let i = 0; i < result.length; i++) result[i] = weights[i] * x[i];
  return result;
}

export function combine(basis: readonly Float64Array[], weights: Float64Array): Float64Array {
  const result = new Float64Array(basis[0].length);
  weights.forEach((weight, j) => addScaled(result, weight, basis[j]));
  return result;
}

/** Multiplies by the matrix of an inner product. */
export type Metric = (x: Float64Array) => Float64Array;

export const euclidean: Metric = (x) => x;

export const norm = (x: Float64Array, metric: Metric = euclidean): number => Math.sqrt(Math.max(0, dot(x, metric(x))));

/** Removes from x its parts along an orthonormal basis, and returns them. The second pass removes the first's errors. */
export function orthogonalise(
  x: Float64Array,
  basis: readonly Float64Array[],
  metric: Metric = euclidean,
): Float64Array {
  const parts = new Float64Array(basis.length);
  for (let pass = 0; pass < 2 && basis.length > 0; pass++) {
    const dual = metric(x);
    const found = Float64Array.from(basis, (vector) => dot(vector, dual));
    basis.forEach((vector, j) => addScaled(x, -found[j], vector));
    addScaled(parts, 1, found);
  }
  return parts;
}

export const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);

/** y += factor x */
export function addComplex(y: ComplexVector, factor: Complex, x: ComplexVector): void {
  addScaled(y.re, factor.re, x.re);
  addScaled(y.re, -factor.im, x.im);
  addScaled(y.im, factor.re, x.im);
  addScaled(y.im, factor.im, x.re);
}

/** The multiple of x whose entry of largest weighted size is 1. */
export function withUnitPeak(x: ComplexVector, weights: Float64Array): ComplexVector {
  const size = (i: number): number => weights[i] ** 2 * (x.re[i] ** 2 + x.im[i] ** 2);
  let peak = 0;
  for (let i = 1; i < weights.length; i++) if (size(i) > size(peak)) peak = i;
  const squared = x.re[peak] ** 2 + x.im[peak] ** 2;
  const result = { re: new Float64Array(weights.length), im: new Float64Array(weights.length) };
  addComplex(result, { re: x.re[peak] / squared, im: -x.im[peak] / squared }, x);
  return result;
}

export const padded = (x: Float64Array, length: number): Float64Array =>
  new Float64Array(length).map((_, i) => x[i] ?? 0);
