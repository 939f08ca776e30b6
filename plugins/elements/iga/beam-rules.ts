import {
  type BuildContext,
  field,
  gaussLegendre,
  grevillePoints,
  knotSpan,
  type NurbsCurve,
  nurbsBasis,
  type QuadratureRule,
  solveCollocation,
} from "../../../core/index.ts";

export const INTEGRATION = field
  .word("the points at which stretch and shear are taken; the default and the `sri` rules do not lock", [
    "greville",
    "sri",
    "sri_1",
    "sri_2",
    "uri_1",
    "uri_2",
    "reduced",
    "full",
  ])
  .default("greville");

export type Integration = typeof INTEGRATION.received;

/** For each element of a patch. `bending`, which includes twist, is left out where it has the same points. */
export interface PatchRules {
  readonly stretching: readonly QuadratureRule[];
  readonly bending?: QuadratureRule;
}

const MOST_FOR_FIRST_RULE = 5;

export function checkIntegration(
  integration: Integration,
  degree: number,
  isSmooth: boolean,
  context: BuildContext,
): void {
  const detail = { key: "integration", hint: "leave `integration` out" };
  if (integration === "full") context.warn("full integration locks: a slender beam comes out too stiff", detail);
  if (!isSmooth) return;
  if (integration === "reduced") {
    context.warn("reduced integration still locks on a smooth spline: a slender beam comes out too stiff", detail);
  }
  if (integration.endsWith("_1") && degree > MOST_FOR_FIRST_RULE) {
    context.fail(`${integration} is defined only up to degree ${MOST_FOR_FIRST_RULE}`, detail);
  }
  if (integration === "uri_1" && degree >= 3) {
    context.warn(
      "uri_1 leaves a spline of degree 3 or more almost free to bend: results can be many times too large",
      detail,
    );
  }
}

/** For each of some shapes but the first, the sum of it and those after it. */
export const tailSums = (shapes: readonly number[]): number[] =>
  shapes.slice(1).map((_, a) => shapes.slice(a + 1).reduce((sum, shape) => sum + shape));

/**
 * As many points as the slope of the curve has unknowns, so that nothing locks, with the weights that integrate every
 * slope exactly, so that a constant force is in balance (after Zou and others, 2021).
 */
export function grevilleRules(curve: NurbsCurve): QuadratureRule[] {
  const { degree, knots } = curve;
  const sites = grevillePoints({ degree: degree - 1, knots: knots.slice(1, -1) });
  const rows = sites.map(() => ({ first: Infinity, shares: [] as number[] }));
  sites.forEach((site, q) => {
    const { first, derivatives } = nurbsBasis(curve, site, 1);
    tailSums(derivatives[1]).forEach((slope, a) => {
      rows[first + a].first = Math.min(rows[first + a].first, q);
      rows[first + a].shares.push(slope);
    });
  });
  const weights = solveCollocation(
    rows,
    sites.map(() => 1),
  );
  const rules = knots.slice(2 * degree + 1).map((): QuadratureRule[number][] => []);
  sites.forEach((site, q) => {
    // A point on a knot is shared by the elements on its two sides, whose sections may differ.
    const slack = 1e-12 * (knots.at(-1)! - knots[0]);
    const spans = [...new Set([knotSpan(curve, site - slack), knotSpan(curve, site + slack)])];
    const width = knots[spans.at(-1)! + 1] - knots[spans[0]];
    for (const span of spans) {
      const at = (site - knots[span]) / (knots[span + 1] - knots[span]);
      rules[span - degree].push({ at: Math.min(1, Math.max(0, at)), weight: weights[q] / width });
    }
  });
  return rules;
}

/** The points beyond the first of each element, by the number of the element that takes them (Helgedagsrud, 2015). */
function extraPoints(isFirstRule: boolean, degree: number, count: number): number[] {
  if (!isFirstRule) return degree === 2 ? [count] : [1, count].flatMap((end) => Array<number>(degree - 2).fill(end));
  const middle = Array<number>(degree === 2 ? 1 : degree - 3).fill(Math.ceil((1 + count) / 2));
  return degree === 2 ? middle : [2, ...middle, count - 1];
}

/** The rules of an element that is a patch of its own. */
export const loneRules = (integration: Integration, degree: number): PatchRules => ({
  stretching: [gaussLegendre(integration === "full" ? degree + 1 : degree)],
});

export function patchRules(integration: Integration, curve: NurbsCurve, body: BuildContext): PatchRules {
  const { degree } = curve;
  const count = curve.points.length - degree;
  if (count === 1 || degree === 1 || integration === "full" || integration === "reduced") {
    return { stretching: Array<QuadratureRule>(count).fill(loneRules(integration, degree).stretching[0]) };
  }
  const bending = integration.startsWith("uri") ? undefined : gaussLegendre(degree);
  if (integration === "greville") return { stretching: grevilleRules(curve), bending };
  const isFirstRule = integration.endsWith("_1") || (integration === "sri" && degree === 2);
  const fewest = isFirstRule && degree > 2 ? Math.min(degree + 1, 5) : 1;
  if (count < fewest) {
    body.fail(`${integration} of degree ${degree} needs ${fewest} elements in each patch, but one has ${count}`, {
      key: "divisions",
      hint: "use more divisions, or leave `integration` out",
    });
  }
  const extra = extraPoints(isFirstRule, degree, count);
  const counts = Array.from({ length: count }, (_, e) => 1 + extra.filter((element) => element === e + 1).length);
  return { stretching: counts.map((points) => gaussLegendre(points)), bending };
}
