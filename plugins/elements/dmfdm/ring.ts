import {
  add,
  type DiscCell,
  type DiscMotion,
  div,
  mul,
  type QuadratureRule,
  type Scalar,
  sub,
  sum,
} from "../../../core/index.ts";
import type { DiscLaw, DiscStrains, Pair } from "./disc-law.ts";

/** A value for each unknown of a ring: u, w and tilt at its inner node, then at its outer. */
export type RingValues = readonly Scalar[];

/** A cell of a disc, with its unknowns linear along the radius. */
export class Ring {
  readonly cell: DiscCell;
  readonly law: DiscLaw;
  readonly values: RingValues;
  readonly width: number;
  readonly u: Pair;
  readonly w: Pair;
  readonly tilt: Pair;

  constructor(cell: DiscCell, law: DiscLaw, values: RingValues) {
    this.cell = cell;
    this.law = law;
    this.values = values;
    this.width = cell.outer - cell.inner;
    [this.u, this.w, this.tilt] = [0, 1, 2].map((k): Pair => [values[k], values[k + 3]]);
  }

  with(values: RingValues): Ring {
    return new Ring(this.cell, this.law, values);
  }

  radius(at: number): number {
    return this.cell.inner + at * this.width;
  }

  slope([inner, outer]: Pair): Scalar {
    return div(sub(outer, inner), this.width);
  }

  motion(at: number): DiscMotion {
    return { u: between(this.u, at), w: between(this.w, at), tilt: between(this.tilt, at) };
  }

  stretch(at: number): Pair {
    return [this.slope(this.u), div(between(this.u, at), this.radius(at))];
  }

  strains(at: number): DiscStrains {
    return {
      stretch: this.stretch(at),
      curvature: [this.slope(this.tilt), div(between(this.tilt, at), this.radius(at))],
    };
  }

  /** Of a mixed model without shear: the hoop curvature follows the slope, and the radial one the moment. */
  strainsUnder(moments: Pair, at: number): DiscStrains {
    return this.law.underMoment(between(moments, at), this.stretch(at), div(this.slope(this.w), -this.radius(at)));
  }

  /** Taken in the middle alone, or a thin plate would lock. */
  get shearStrain(): Scalar {
    return add(between(this.tilt, 0.5), this.slope(this.w));
  }

  /** Along the radius, over the part that the rule covers. */
  integral(rule: QuadratureRule, integrand: (at: number) => Scalar): Scalar {
    return sum(rule.map(({ at, weight }) => mul(weight * this.width, integrand(at))));
  }

  /**
   * The radial moments at the two nodes that satisfy a mixed model's two linear equations. Each ring has its own
   * moments, and the balance of the nodes' tilts makes them continuous. That is the model with nodal moments, but it
   * takes every support and load as a displacement model does, and its stiffness is positive.
   */
  solveMoments(equations: (ring: Ring, moments: Pair) => readonly Scalar[]): Pair {
    const still = this.with(this.values.map(() => 0));
    const [[a, c], [b, d]] = [equations(still, [1, 0]), equations(still, [0, 1])] as number[][];
    const [first, second] = equations(this, [0, 0]);
    const determinant = a * d - b * c;
    return [
      sub(mul(b / determinant, second), mul(d / determinant, first)),
      sub(mul(c / determinant, first), mul(a / determinant, second)),
    ];
  }
}

export const between = ([first, second]: Pair, at: number): Scalar => add(mul(1 - at, first), mul(at, second));

/** One of the ways to discretise a disc. Energies and forces are per radian. */
export type DiscModel = {
  readonly hasShear: boolean;
  /** Whether its tilts serve only to make the moments continuous. */
  readonly isMixed?: boolean;
  /** Of convergence, where it is not 2. */
  readonly order?: number;
  readonly loadRule: QuadratureRule;
  motion(ring: Ring, at: number): DiscMotion;
  /** The displacement that a pressure at a point of the load rule works on. */
  bearing(ring: Ring, at: number): Scalar;
} & ({ energy(ring: Ring): Scalar } | { resistance(ring: Ring): RingValues });
