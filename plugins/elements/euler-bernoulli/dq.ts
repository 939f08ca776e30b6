import { define, field, type QuadratureRule } from "../../../core/index.ts";
import { collocated, COLLOCATION_CLAIMS, COLLOCATION_KEYS } from "./collocation.ts";

/**
 * The inner Chebyshev-Lobatto points, with Fejer's weights. The slopes at the ends are unknowns of their own: to give up
 * the rows next to the ends for the end conditions instead would bring complex roots, which grow in time.
 */
function innerPoints(count: number): QuadratureRule {
  const intervals = count - 1;
  const odd = Array.from({ length: Math.floor(intervals / 2) }, (_, k) => 2 * k + 1);
  return Array.from({ length: count - 2 }, (_, i) => {
    const angle = ((i + 1) * Math.PI) / intervals;
    const series = odd.reduce((total, n) => total + Math.sin(n * angle) / n, 0);
    return { at: (1 - Math.cos(angle)) / 2, weight: (2 * Math.sin(angle) * series) / intervals };
  });
}

export const dqBeam = define("element", {
  name: "dq_beam",
  summary: "A straight, uniform, planar beam for moderate rotations, by differential quadrature in each division.",
  source: "Peng, Liu and Yang (2010)",
  family: "beam",
  spaces: ["planar"],
  conformance: { ...COLLOCATION_CLAIMS, required: "points = 5" },
  keys: {
    ...COLLOCATION_KEYS,
    points: field.integer("the Chebyshev-Lobatto points of each division").within({ min: 4, max: 29 }).default(15),
  },
  create: (props) => collocated(props, { name: "dq_beam", rule: innerPoints(props.points) }),
});
