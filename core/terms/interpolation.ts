import { parameter, type Scalar } from "../expression/expr.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3 } from "../expression/vector.ts";
import { interpolate, type Node } from "./node.ts";

/** The sum of the nodes' undeformed values times their shapes, with as many components as a node has. */
export function interpolateReference(nodes: readonly Node[], shapes: readonly number[]): number[] {
  return Array.from({ length: nodes[0].size }, (_, k) =>
    nodes.reduce((total, node, a) => total + shapes[a] * node.reference[k], 0),
  );
}

/** The sum of the nodes' current values times their shapes. */
export function interpolateCurrent(nodes: readonly Node[], shapes: readonly number[]): Vec3 {
  const reference = interpolateReference(nodes, shapes);
  const isOnNode = shapes.filter((shape) => shape !== 0).length === 1;
  // Plain numbers let a support on a node be eliminated. Elsewhere none may fold, so that sites share kernels.
  return vec.add(vec.from<Scalar>(isOnNode ? reference : reference.map(parameter)), interpolate(nodes, shapes));
}
