import { inverse } from "ml-matrix";
import { type BuildContext, gaussLegendre, type Node } from "../../../core/index.ts";
import type { Sampled } from "../timoshenko/cell.ts";
import type { Span } from "./beam-spans.ts";

/** An unknown strain, with its shape at each Gauss point of one element. */
interface Mode {
  readonly node: Node;
  readonly shapes: readonly number[];
}

/** Row k takes the values at the Gauss points to the coefficient of the power k of the distance from an end. */
function taylorRows(count: number, end: number): number[][] {
  const rule = gaussLegendre(count);
  return inverse(rule.map(({ at }) => rule.map((_, power) => (at - end) ** power))).to2DArray();
}

/**
 * Extra stretch and shear at the Gauss points of each element, whose work is the jump of a derivative of the force at a
 * knot. Equilibrium then makes the force a spline of one degree less, which has too few unknowns to lock. This is the
 * projection of Bouclier and others (2012) as enhanced strains, so the stiffness stays sparse and positive.
 */
export function projectionStrains(spans: readonly Span[], breaks: readonly number[], body: BuildContext): Sampled[][] {
  const degree = spans[0].positions.length - 1;
  const rule = gaussLegendre(degree);
  const sides = [taylorRows(degree, 1), taylorRows(degree, 0)];
  const lengths = spans.map((span) => span.places(rule).map(({ weight }) => weight * span.cell.length));
  const modes = spans.map((): Mode[] => []);
  for (let before = 0; before < spans.length - 1; before++) {
    for (let order = 0; order < degree - 1; order++) {
      const pair = sides.map((rows, side) => {
        const e = before + side;
        const factor = (side === 0 ? -1 : 1) / (breaks[e + 1] - breaks[e]) ** order;
        return rows[order].map((share, q) => (factor * share) / lengths[e][q]);
      });
      const largest = Math.max(...pair.flat().map(Math.abs));
      const node = body.node("other", body.dimension, 1);
      pair.forEach((shapes, side) =>
        modes[before + side].push({ node, shapes: shapes.map((shape) => shape / largest) }),
      );
    }
  }
  return modes.map((own) =>
    rule.map((_, q) => ({
      fields: { enhanced: own.map(({ node }) => node) },
      shapes: { enhanced: own.map(({ shapes }) => shapes[q]) },
      data: {},
    })),
  );
}
