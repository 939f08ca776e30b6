import type { Expr, Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";

/** One operation, on the results of earlier steps. */
export interface Step {
  /** An operation or leaf, or a constant. */
  readonly source: Scalar;
  readonly args: readonly number[];
  /** How often later steps and the roots read its result; 0 if nothing needs it. */
  uses: number;
}

export interface Schedule {
  readonly steps: readonly Step[];
  /** The step that gives each root. */
  readonly results: readonly number[];
}

/** Orders the operations of some formulas, and computes those that are alike only once. */
export function schedule(roots: readonly Scalar[]): Schedule {
  const graph = new Graph(roots);
  const steps: Step[] = [];
  const known = new Map<unknown, Map<number, number>>();
  const stepOfNode: number[] = [];

  const stepFor = (source: Scalar, kind: unknown, args: number[]): number => {
    let alike = known.get(kind);
    if (!alike) known.set(kind, (alike = new Map()));
    // Three step numbers fit a double exactly while a kernel has under 2^17 steps; beyond that, nothing is shared.
    const fits = args.every((arg) => arg < 2 ** 17);
    const code = args.reduce((packed, arg) => packed * 2 ** 17 + arg, 0);
    let step = fits ? alike.get(code) : undefined;
    if (step === undefined) {
      step = steps.push({ source, args, uses: 0 }) - 1;
      if (fits) alike.set(code, step);
    }
    return step;
  };
  const stepAt = (link: number, value: Scalar): number => (link < 0 ? stepFor(value, value, []) : stepOfNode[link]);

  graph.nodes.forEach((node: Expr, i) => {
    const args = node.args.map((arg, k) => stepAt(graph.links[3 * i + k], arg));
    if ((node.op === "add" || node.op === "mul") && args[0] > args[1]) args.reverse();
    stepOfNode.push(node.op === "withSlope" ? args[0] : stepFor(node, node.leaf ?? node.primitive ?? node.op, args));
  });

  const results = graph.rootLinks.map((link, r) => stepAt(link, roots[r]));
  for (const result of results) steps[result].uses++;
  for (let s = steps.length - 1; s >= 0; s--) if (steps[s].uses > 0) for (const arg of steps[s].args) steps[arg].uses++;
  return { steps, results };
}
