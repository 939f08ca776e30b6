import type { NodeUse, UsesOf } from "../plugin/context.ts";
import type { Blueprint, Owner } from "../system/blueprint.ts";
import type { Node } from "../terms/node.ts";

/** Who acts on each node, among the terms and conditions that a blueprint has now. */
export function usesIn({ batches, held, nodes, fitted }: Blueprint): UsesOf {
  const owners = new Map<Node, Set<Owner>>();
  for (const { items } of batches.values()) {
    for (const item of items.filter(({ owner }) => !fitted.includes(owner))) {
      for (const node of item.nodes) owners.set(node, (owners.get(node) ?? new Set<Owner>()).add(item.owner));
    }
  }
  const holders = new Map(held.map(({ index, owner }) => [index, owner]));
  const known = new Map<Node, NodeUse[]>();
  for (const { node } of nodes) {
    const uses: NodeUse[] = [...(owners.get(node) ?? [])].map(({ kind, name }) => ({ kind, name }));
    for (let component = 0; component < node.size; component++) {
      const owner = holders.get(node.index + component);
      if (owner) uses.push({ kind: owner.kind, name: owner.name, holds: owner.phase.analyses ? undefined : component });
    }
    known.set(node, uses);
  }
  return (node) => known.get(node) ?? [];
}
