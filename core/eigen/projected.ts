import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Complex, ComplexMode, ComplexVector } from "./types.ts";
import { addComplex, combine, dot, modulus, norm, scale } from "./vectors.ts";

/** Eigenvalues this close, relative to their size, are one repeated root. */
const REPEATED = 1e-8;

/** The eigenpairs of a small matrix given by columns, largest first, with one of each conjugate pair. */
export function eigenpairs(columns: readonly Float64Array[], isSymmetric: boolean): ComplexMode[] {
  const size = columns.length;
  if (size === 0) return [];
  const unit = Math.max(...columns.map((column) => norm(column))) || 1;
  const matrix = new Matrix(size, size);
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++)
      matrix.set(i, j, ((isSymmetric && i > j ? columns[i][j] : columns[j][i]) ?? 0) / unit);
  }
  const found = new EigenvalueDecomposition(matrix, { assumeSymmetric: isSymmetric });
  const column = (j: number): Float64Array => Float64Array.from(found.eigenvectorMatrix.getColumn(j));
  const pairs = found.imaginaryEigenvalues.flatMap((im, j) => {
    if (im < 0) return [];
    const vector = { re: column(j), im: im > 0 ? column(j + 1) : new Float64Array(size) };
    return [{ value: { re: unit * found.realEigenvalues[j], im: unit * im }, vector }];
  });
  return pairs.toSorted((a, b) => modulus(b.value) - modulus(a.value));
}

const length = (x: ComplexVector): number => Math.hypot(norm(x.re), norm(x.im));

function isEigenvector(columns: readonly Float64Array[], value: Complex, x: ComplexVector): boolean {
  const residual = { re: combine(columns, x.re), im: combine(columns, x.im) };
  addComplex(residual, { re: -value.re, im: -value.im }, x);
  return length(residual) < 10 * REPEATED * modulus(value) * length(x);
}

/** The same for a square matrix, with orthogonal vectors for a repeated root wherever it has enough of them. */
export function separatedEigenpairs(columns: readonly Float64Array[]): ComplexMode[] {
  const pairs: ComplexMode[] = [];
  for (const { value, vector } of eigenpairs(columns, false)) {
    const x = { re: vector.re.slice(), im: vector.im.slice() };
    for (const { value: other, vector: y } of pairs) {
      if (Math.hypot(other.re - value.re, other.im - value.im) > REPEATED * modulus(value)) continue;
      addComplex(x, { re: -dot(y.re, x.re) - dot(y.im, x.im), im: dot(y.im, x.re) - dot(y.re, x.im) }, y);
    }
    const chosen = isEigenvector(columns, value, x) ? x : vector;
    const factor = 1 / length(chosen);
    pairs.push({ value, vector: { re: scale(chosen.re, factor), im: scale(chosen.im, factor) } });
  }
  return pairs;
}

/** An orthonormal basis of the vectors that a matrix maps to `value` times themselves, within `tolerance`. */
export function eigenspace(columns: readonly Float64Array[], value: number, tolerance: number): Float64Array[] {
  const shifted = new Matrix(columns).transpose().sub(Matrix.eye(columns[0].length, columns.length, value));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(shifted.div(value));
  return diagonal
    .flatMap((size, j) =>
      size * Math.abs(value) <= tolerance ? [Float64Array.from(rightSingularVectors.getColumn(j))] : [],
    )
    .toReversed();
}
