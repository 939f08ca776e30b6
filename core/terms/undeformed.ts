import { isParameter, type Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { isFieldLeaf } from "./node.ts";

/** The values of formulas in the undeformed model at rest, with time and every history at zero. */
export function undeformed(formulas: readonly Scalar[]): number[] {
  return new Graph(formulas).map(({ leaf }) => {
    if (!leaf) return undefined;
    if (isParameter(leaf)) return leaf.value;
    return Number(isFieldLeaf(leaf) && leaf.field.kind === "rotation" && leaf.order === 0 && leaf.component === 0);
  }) as number[];
}
