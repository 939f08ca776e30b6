import {
  add,
  type BuildContext,
  type Contact,
  max,
  min,
  mul,
  neg,
  parameter,
  rate,
  type Scalar,
  sub,
  vec,
} from "../../core/index.ts";

/**
 * The push of a spring and damper at a depth of penetration. The damper gives at most as much as the spring, so the
 * push never pulls and has no jump at the first touch, where Newton's method would find no solution.
 */
export function normalForce(depth: Scalar, stiffness: Scalar, damping: Scalar): Scalar {
  const elastic = mul(stiffness, max(depth, 0));
  return damping === 0 ? elastic : add(elastic, max(neg(elastic), min(mul(damping, rate(depth)), elastic)));
}

/** The largest penetration so far. Only a motion in time has a past: the way to a balance is the solver's own. */
export const deepestAfter = (deepest: Scalar, depth: Scalar, { running, steady }: BuildContext): Scalar =>
  max(mul(running, sub(1, steady), deepest), depth);

/** What a point tells the run of its largest penetration. */
export const depthReports = (deepest: Scalar, allowedDepth: number): Record<string, Scalar> => ({
  penetration: deepest,
  sinking: mul(deepest, parameter(1 / allowedDepth)),
});

/** The contact whose points report `forceX`, `forceY` and `forceZ`. */
export function totalForce(context: BuildContext): Contact {
  const reports = ["forceX", "forceY", "forceZ"].slice(0, context.dimension);
  return { force: () => vec.from(reports.map((report) => context.total(report, context.name))) };
}
