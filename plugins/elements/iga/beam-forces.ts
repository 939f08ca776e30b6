import { Matrix, solve } from "ml-matrix";
import { gaussLegendre, parameter, vec, type Vec3 } from "../../../core/index.ts";
import type { Span } from "./beam-spans.ts";

/** The force and the moment at a quadrature point, in world axes. The weight is per fraction of its element. */
export interface PointForces {
  readonly at: number;
  readonly weight: number;
  readonly parts: readonly Vec3[];
}

/** Three means follow the moment of an even load. */
const FEWEST_MEANS = 3;

const combined = (factors: readonly number[], values: readonly (readonly Vec3[])[]): Vec3[] =>
  [0, 1].map((part) => vec.add(...values.map((parts, k) => vec.scale(parameter(factors[k]), parts[part]))));

/**
 * The section force and moment along a patch. Those at single points scatter, but one mean of them between each two
 * control points balances the loads beyond, whatever the rule. The result is the polynomial that has the nearest means.
 */
export function sectionForces(
  spans: readonly Span[],
  forcesIn: (span: number) => readonly PointForces[],
): (span: number, u: number) => Vec3[] {
  const degree = spans[0].positions.length - 1;
  const meanCount = spans.length + degree - 1;
  const count = Math.min(Math.max(degree, FEWEST_MEANS), meanCount);
  const supportOf = (mean: number): number[] =>
    Array.from({ length: degree }, (_, k) => mean - k).filter((span) => span >= 0 && span < spans.length);
  // The sum of the slopes of all later shapes, whose integral is 1.
  const density = (mean: number, span: number, u: number): number =>
    spans[span]
      .basis(u)[1]
      .slice(mean - span + 1)
      .reduce((sum, slope) => sum + slope);

  const points: (readonly PointForces[])[] = [];
  const means: Vec3[][] = [];
  const meanOf = (mean: number): Vec3[] => {
    const terms = supportOf(mean).flatMap((span) =>
      (points[span] ??= forcesIn(span)).map(({ at, weight, parts }) => ({
        share: weight * density(mean, span, at),
        parts,
      })),
    );
    return combined(
      terms.map(({ share }) => share),
      terms.map(({ parts }) => parts),
    );
  };

  return (span, u) => {
    const first = Math.max(0, Math.min(span - ((count - degree) >> 1), meanCount - count));
    const nearest = Array.from({ length: count }, (_, k) => first + k);
    const { cell } = spans[span];
    const meanPower = (mean: number, power: number): number =>
      supportOf(mean)
        .flatMap((other) =>
          gaussLegendre(degree + 1).map(({ at, weight }) => {
            const distance = (spans[other].cell.at(at).s - cell.at(u).s) / cell.length;
            return weight * density(mean, other, at) * distance ** power;
          }),
        )
        .reduce((sum, term) => sum + term);
    const powers = nearest.map((_, power) => nearest.map((mean) => meanPower(mean, power)));
    const factors = solve(powers, Matrix.eye(count, 1)).to1DArray();
    return combined(
      factors,
      nearest.map((mean) => (means[mean] ??= meanOf(mean))),
    );
  };
}
