import { type BuildContext, field, gaussLegendre, type QuadratureRule } from "../../../core/index.ts";

export const INTEGRATION = field
  .word("how stretch and shear are kept from locking: by projection, or by a rule with few points", [
    "projected",
    "sri",
    "sri_1",
    "sri_2",
    "uri_1",
    "uri_2",
    "reduced",
    "full",
  ])
  .default("projected");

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
  } else if (/^[su]ri/.test(integration)) {
    context.warn(`${integration} balances an axial force only roughly: a thin arch bends where it should not`, detail);
  }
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

/** Whether bending has other points than stretch and shear. */
export const isSelective = (integration: Integration): boolean => integration.startsWith("sri");

/** The rules of a patch of `count` elements, whose degree is 2 or more. */
export function patchRules(integration: Integration, degree: number, count: number, body: BuildContext): PatchRules {
  if (count === 1 || !/^[su]ri/.test(integration)) {
    return { stretching: Array<QuadratureRule>(count).fill(loneRules(integration, degree).stretching[0]) };
  }
  const bending = isSelective(integration) ? gaussLegendre(degree) : undefined;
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
