import { derivative, substitute } from "../expression/calculus.ts";
import { Depends, type Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { div, neg } from "../expression/scalar.ts";
import { isFieldLeaf } from "../terms/node.ts";

/** A condition of the form `coefficient` times (coordinate minus `value`). */
export interface SingleCoordinate {
  readonly index: number;
  readonly coefficient: number;
  /** A function of time. */
  readonly value: Scalar;
}

/** Recognises a condition that is linear in one coordinate, with a constant coefficient, and has no other unknown. */
export function asSingleCoordinate(condition: Scalar): SingleCoordinate | undefined {
  const unknowns = new Graph([condition]).leaves.filter(({ depends }) => depends & Depends.State);
  if (unknowns.length !== 1) return undefined;
  const [unknown] = unknowns;
  const leaf = unknown.leaf!;
  if (!isFieldLeaf(leaf) || leaf.order !== 0 || leaf.field.shapes || leaf.field.kind === "rotation") return undefined;
  const coefficient = derivative(condition, unknown);
  if (typeof coefficient !== "number" || coefficient === 0) return undefined;
  const [rest] = substitute([condition], new Map([[unknown, 0]]));
  return { index: leaf.field.nodes[0].index + leaf.component, coefficient, value: div(neg(rest), coefficient) };
}
