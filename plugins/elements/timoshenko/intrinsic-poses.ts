import { add, div, mul, type Scalar, sqrt, square, sub, vec, type Vec3 } from "../../../core/index.ts";
import { blend, fromVector, product, reversed, toVector, type Turn, turned } from "../rods/turns.ts";

/** The whole turn and shift of a piece of beam, in the axes that turn with it: its strains times its length. */
export interface Screw {
  readonly turn: Vec3;
  readonly shift: Vec3;
}

export function normalised({ w, v }: Turn): Turn {
  const factor = div(1, sqrt(add(square(w), vec.dot(v, v))));
  return { w: mul(factor, w), v: vec.scale(factor, v), squared: 1 };
}

const polynomial = (x: Scalar, coefficients: readonly number[]): Scalar =>
  coefficients.reduceRight((total: Scalar, coefficient) => add(coefficient, mul(x, total)), 0);

/** In the square of an angle a: (a / (2 sin(a / 2)) - 1) / a^2, and (2 sin(a / 2) / a - 1) / a^2. */
const ARC_OVER_CHORD = [1 / 24, 7 / 5760, 31 / 967_680, 127 / 154_828_800];
const CHORD_OVER_ARC = [-1 / 24, 1 / 1920, -1 / 322_560, 1 / 92_897_280];

/** Scales the part of a vector across a turn. */
function acrossTurn(turn: Vec3, vector: Vec3, series: readonly number[]): Vec3 {
  const factor = polynomial(vec.dot(turn, turn), series);
  return vec.sub(vector, vec.scale(factor, vec.cross(turn, vec.cross(turn, vector))));
}

/** The constant strains that lead from one cross-section to another. The shift is seen from `frame`. */
export function screwBetween(from: Turn, to: Turn, chord: Vec3, frame: Turn): Screw {
  const turn = toVector(product(reversed(from), to));
  return { turn, shift: acrossTurn(turn, turned(reversed(frame), chord), ARC_OVER_CHORD) };
}

export const halfway = (from: Turn, to: Turn): Turn => blend([from, to], [1, 1]);

/** The exponential map: the cross-section at a fraction of the way, and its offset from the first. */
export function recovered(from: Turn, to: Turn, chord: Vec3, fraction: Scalar): { turn: Turn; offset: Vec3 } {
  const { turn, shift } = screwBetween(from, to, chord, halfway(from, to));
  const part = vec.scale(fraction, turn);
  const middle = product(from, fromVector(vec.scale(0.5, part)));
  const offset = turned(middle, acrossTurn(part, vec.scale(fraction, shift), CHORD_OVER_ARC));
  return { turn: product(from, fromVector(part)), offset };
}

export const differenceOf = (a: readonly Scalar[], b: readonly Scalar[]): Scalar[] => a.map((x, k) => sub(x, b[k]));
