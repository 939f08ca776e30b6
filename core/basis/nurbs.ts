import * as vec from "../expression/vector.ts";
import type { Vector3 } from "../expression/vector.ts";
import {
  grevillePoints,
  knotSpan,
  multiplicityOf,
  refinedSpace,
  solveCollocation,
  type SplineBasis,
  splineBasis,
  type SplineShare,
  type SplineSpace,
  splineTransfer,
} from "./nurbs-basis.ts";

export interface ControlNet {
  readonly points: readonly Vector3[];
  readonly weights: readonly number[];
}

export interface NurbsCurve extends SplineSpace, ControlNet {}

/** The rational functions at a parameter, with derivatives up to `order`. `span` chooses the side of a knot. */
export function nurbsBasis(curve: NurbsCurve, at: number, order = 0, span = knotSpan(curve, at)): SplineBasis {
  const { first, derivatives } = splineBasis(curve, at, order, span);
  const weighted = derivatives.map((row) => row.map((value, a) => value * curve.weights[first + a]));
  const totals = weighted.map((row) => row.reduce((sum, value) => sum + value));
  // Leibniz's rule for the product of a function and the total.
  weighted.forEach((row, k) => {
    for (let j = 1, binomial = k; j <= k; binomial *= (k - j) / (j + 1), j++) {
      for (let a = 0; a < row.length; a++) row[a] -= binomial * totals[j] * weighted[k - j][a];
    }
    for (let a = 0; a < row.length; a++) row[a] /= totals[0];
  });
  return { first, derivatives: weighted };
}

/** The position at a parameter, and its derivatives up to `order`. */
export function nurbsPoint(curve: NurbsCurve, at: number, order = 0, span = knotSpan(curve, at)): Vector3[] {
  const { first, derivatives } = nurbsBasis(curve, at, order, span);
  const origin = curve.points[first];
  return derivatives.map((row, k) =>
    row.reduce(
      (sum: Vector3, shape, a) => vec.add(sum, vec.scale(shape, vec.sub(curve.points[first + a], origin))),
      k === 0 ? origin : vec.ZERO,
    ),
  );
}

/** New control points as sums of old ones in homogeneous coordinates. `indexOf` finds those of each sum in the net. */
export function combinedNet(
  net: ControlNet,
  sums: readonly SplineShare[],
  indexOf: (position: number, sum: number) => number = (position) => position,
): ControlNet {
  const combined = sums.map(({ first, shares }, n) => {
    const indices = shares.map((_, j) => indexOf(first + j, n));
    const parts = shares.map((share, j) => share * net.weights[indices[j]]);
    const weight = parts.reduce((sum, part) => sum + part);
    // From the nearest point, so that ends and shared coordinates keep every digit.
    const origin = net.points[indices[parts.indexOf(Math.max(...parts))]];
    const offsets = parts.map((part, j) => vec.scale(part / weight, vec.sub(net.points[indices[j]], origin)));
    return { weight, point: vec.add(origin, vec.add(...offsets)) };
  });
  return { points: combined.map(({ point }) => point), weights: combined.map(({ weight }) => weight) };
}

const inSpace = (curve: NurbsCurve, space: SplineSpace): NurbsCurve => ({
  ...space,
  ...combinedNet(curve, splineTransfer(curve, space)),
});

/** k-refinement: the same curve with a higher degree, and then with more knots, at which it is as smooth as can be. */
export const refineCurve = (curve: NurbsCurve, degree: number, knots: readonly number[]): NurbsCurve =>
  inSpace(curve, refinedSpace(curve, degree, knots));

export const insertKnots = (curve: NurbsCurve, knots: readonly number[]): NurbsCurve =>
  refineCurve(curve, curve.degree, knots);

export const elevateDegree = (curve: NurbsCurve, degree: number): NurbsCurve => refineCurve(curve, degree, []);

/** The curve cut at each knot that stands at least `multiplicity` times. The parts keep their parameters. */
export function splitCurve(curve: NurbsCurve, multiplicity: number): NurbsCurve[] {
  const { degree, knots } = curve;
  const cuts = [...new Set(knots)].filter((knot) => multiplicityOf(curve, knot) >= Math.min(multiplicity, degree + 1));
  const end = (knot: number): number[] => Array<number>(degree + 1).fill(knot);
  return cuts.slice(1).map((to, i) => {
    const inner = knots.filter((knot) => knot > cuts[i] && knot < to);
    return inSpace(curve, { degree, knots: [...end(cuts[i]), ...inner, ...end(to)] });
  });
}

export const nurbsLine = (from: Vector3, to: Vector3): NurbsCurve => ({
  degree: 1,
  knots: [0, 0, 1, 1],
  points: [from, to],
  weights: [1, 1],
});

/** The exact arc about `center` from one point to another, which must be less than half a turn. */
export function nurbsArc(center: Vector3, from: Vector3, to: Vector3): NurbsCurve {
  const middle = vec.scale(0.5, vec.add(vec.sub(from, center), vec.sub(to, center)));
  const cosine = vec.norm(middle) / vec.norm(vec.sub(from, center));
  if (!(cosine > 1e-8)) throw new RangeError("one quadratic arc must be less than half a turn");
  const corner = vec.add(center, vec.scale(cosine ** -2, middle));
  return { degree: 2, knots: [0, 0, 0, 1, 1, 1], points: [from, corner, to], weights: [1, cosine, 1] };
}

/** The spline that meets a curve at the Greville points of a space. */
export function interpolateCurve(space: SplineSpace, positionAt: (parameter: number) => Vector3): NurbsCurve {
  const sites = grevillePoints(space);
  const targets = sites.map((at) => positionAt(at));
  const rows = sites.map((at) => {
    const { first, derivatives } = splineBasis(space, at);
    return { first, shares: derivatives[0] };
  });
  const offsets = vec.ZERO.map((_, k) =>
    solveCollocation(
      rows,
      targets.map((target) => target[k] - targets[0][k]),
    ),
  );
  const points = sites.map((_, i) => vec.add(targets[0], vec.from(offsets.map((offset) => offset[i]))));
  return { ...space, points, weights: points.map(() => 1) };
}
