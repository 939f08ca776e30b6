import { eigenpairs } from "./projected.ts";
import type { Complex, ComplexVector } from "./types.ts";
import { combine, dot, modulus, norm, orthogonalise, padded, scale } from "./vectors.ts";

/** A remainder below this share of the operator's size is round-off. */
export const BREAKDOWN = 1e-13;
/** Eigenvalues this close, relative to their size, may be a defective root that round-off has split. */
const SPLIT = 1e-3;

export interface Converged {
  /** Orthonormal bases, in the run's own, of one eigenvalue or one conjugate pair each. */
  readonly blocks: Float64Array[][];
  readonly values: Complex[];
  /** Whether nothing more can be had from this run. */
  readonly isComplete: boolean;
}

/** The long and the short axis of the ellipse that a complex vector describes. */
function axes({ re, im }: ComplexVector): Float64Array[] {
  const angle = Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im)) / 2;
  return [angle, angle + Math.PI / 2].map((turn) => combine([re, im], Float64Array.of(Math.cos(turn), Math.sin(turn))));
}

function orthonormalised(vectors: readonly Float64Array[], basis: readonly Float64Array[]): Float64Array[] {
  const block: Float64Array[] = [];
  for (const vector of vectors) {
    const y = vector.slice();
    orthogonalise(y, basis.concat(block));
    block.push(scale(y, 1 / norm(y)));
  }
  return block;
}

/** The leading Ritz pairs of a Hessenberg matrix that have converged. */
export function convergedPairs(hessenberg: Float64Array[], isSymmetric: boolean, tolerance: number): Converged {
  const size = hessenberg.length;
  const columns = hessenberg.map((column) => padded(column, size + 1));
  const all = eigenpairs(columns, isSymmetric);
  const roundOff = BREAKDOWN * Math.max(...columns.map((column) => norm(column)));
  // Far smaller eigenvalues drown in the round-off of the largest, and wait for a run without it.
  const smallest = (isSymmetric ? 1e-5 : 1e-2) * modulus(all[0].value);
  const blocks: Float64Array[][] = [];
  const values: Complex[] = [];
  const residual = (y: Float64Array, basis: Float64Array[]): number => {
    const image = combine(columns, y);
    if (isSymmetric) return Math.abs(image[size]);
    orthogonalise(image, basis);
    return norm(image);
  };
  for (const { value, vector } of all) {
    if (modulus(value) < smallest) break;
    const basis = blocks.flat();
    const whole = orthonormalised(value.im > 0 ? axes(vector) : [vector.re], basis);
    // A defective real root can pose as a pair, of which only the long axis is accurate.
    const block = (value.im > 0 ? [whole, whole.slice(0, 1)] : [whole]).find((candidate) =>
      candidate.every((y) => residual(y, basis.concat(candidate)) <= tolerance * modulus(value) + roundOff),
    );
    if (!block) {
      const isTwin = values.some(({ re, im }) => Math.hypot(re - value.re, im - value.im) < SPLIT * modulus(value));
      return { blocks, values, isComplete: isTwin && !isSymmetric };
    }
    blocks.push(block);
    values.push(value);
  }
  return { blocks, values, isComplete: true };
}
