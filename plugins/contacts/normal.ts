import { add, max, min, mul, neg, rate, type Scalar } from "../../core/index.ts";

/**
 * The push of a spring and damper at a depth of penetration. The damper gives at most as much as the spring, so the
 * push never pulls and has no jump at the first touch, where Newton's method would find no solution.
 */
export function normalForce(depth: Scalar, stiffness: Scalar, damping: Scalar): Scalar {
  const elastic = mul(stiffness, max(depth, 0));
  return damping === 0 ? elastic : add(elastic, max(neg(elastic), min(mul(damping, rate(depth)), elastic)));
}
