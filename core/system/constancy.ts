import { Depends, type Expr, variable } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { Equations } from "../terms/equations.ts";
import { isFieldLeaf } from "../terms/node.ts";
import type { Template } from "../terms/template.ts";
import type { System } from "./system.ts";

const isSolvedFor = ({ leaf }: Expr): boolean =>
  isFieldLeaf(leaf!) && (leaf.order === 2 || leaf.field.kind === "multiplier");

function isConstantIn(template: Template): boolean {
  const histories = new Set(template.parts.histories);
  // Each seed is a variable of its own, so that the entries of a row cannot cancel.
  const slopes = new Graph(new Equations(template).residual()).forward((leaf) =>
    isSolvedFor(leaf) ? variable("seed") : 0,
  );
  return new Graph(slopes).leaves.every(
    (leaf) => (leaf.depends & (Depends.State | Depends.Time)) === 0 && !histories.has(leaf),
  );
}

const isVelocity = ({ leaf }: Expr): boolean => isFieldLeaf(leaf!) && leaf.order === 1;

/** Whether some force beyond inertia, or some condition, depends on the velocities. */
export function hasDampers({ assembler }: System): boolean {
  return assembler.active.some(({ plan }) => {
    const { scalars, forceValues, conditions } = plan.template.parts;
    return new Graph([scalars[3], ...forceValues, ...conditions]).leaves.some(isVelocity);
  });
}

/** Whether the mass matrix and the Jacobian of the joints stay as they are, in every state and at all times. */
export function hasConstantInertia({ assembler }: System): boolean {
  return assembler.active.every(({ plan }) => isConstantIn(plan.template));
}
