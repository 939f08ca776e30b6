import type { Scalar } from "./expr.ts";
import { Graph } from "./graph.ts";

/** Numbers formulas so that two get the same number exactly if they are the same operations on the same leaves. */
export class Identities {
  private readonly numbers = new Map<unknown, number>();
  private count = 0;

  of(formula: Scalar): number {
    if (!this.numbers.has(formula)) {
      for (const node of new Graph([formula], (known) => this.numbers.has(known)).nodes) {
        if (this.numbers.has(node)) continue;
        const parts = [node.leaf ?? node.primitive ?? node.op, ...node.args].map((part) => this.numberOf(part));
        this.numbers.set(node, this.numberOf(parts.join()));
      }
    }
    return this.numberOf(formula);
  }

  private numberOf(key: unknown): number {
    if (!this.numbers.has(key)) this.numbers.set(key, this.count++);
    return this.numbers.get(key)!;
  }
}
