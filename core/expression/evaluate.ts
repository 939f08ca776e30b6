import { type Expr, isParameter, type Scalar } from "./expr.ts";
import type { Graph } from "./graph.ts";
import { rebuild } from "./scalar.ts";

/** The values of a graph's roots. For formulas that are read once or twice, it costs less than making a `Tape`. */
export function evaluate({ nodes, links, roots, rootLinks }: Graph, valueOf: (leaf: Expr) => number): Float64Array {
  const values = new Float64Array(nodes.length);
  const at = (link: number, given: Scalar): number => (link < 0 ? (given as number) : values[link]);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const { leaf, args } = node;
    if (leaf) values[i] = isParameter(leaf) ? leaf.value : valueOf(node);
    else
      values[i] = rebuild(
        node,
        args.map((arg, k) => at(links[3 * i + k], arg)),
      ) as number;
  }
  return Float64Array.from(rootLinks, (link, r) => at(link, roots[r]));
}
