/** Nested dissection by level sets (George and Liu 1978), with the best of several searches for each separator. */
import type { NodeGraph } from "./graph.ts";

/** How many nodes of a part each start a search. */
const STARTS = 5;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
const ORDERED = -1;

interface Cut {
  readonly separator: readonly number[];
  /** Its weight over that of each side, so that both a short cut and an even one count. */
  readonly cost: number;
}

class Dissection {
  /** The nodes from the last to be eliminated to the first. */
  readonly reversed: number[] = [];
  private readonly graph: NodeGraph;
  /** The search that last reached each node, and the level at which it did. */
  private readonly visit: Int32Array;
  private readonly level: Int32Array;
  private searches = 0;

  constructor(graph: NodeGraph) {
    this.graph = graph;
    this.visit = new Int32Array(graph.rows.length);
    this.level = new Int32Array(graph.rows.length);
    const parts = this.components(graph.rows.map((_, node) => node));
    for (let part = parts.pop(); part; part = parts.pop()) {
      for (const node of this.separator(part)) {
        this.visit[node] = ORDERED;
        this.reversed.push(node);
      }
      for (const piece of this.components(part)) parts.push(piece);
    }
  }

  private components(nodes: readonly number[]): number[][] {
    const before = this.searches;
    const found: number[][] = [];
    for (const node of nodes) {
      if (this.visit[node] !== ORDERED && this.visit[node] <= before) found.push(this.levelsFrom([node]).flat());
    }
    return found;
  }

  private levelsFrom(sources: number[]): number[][] {
    const { visit, level } = this;
    const search = ++this.searches;
    const levels: number[][] = [];
    for (const node of sources) [visit[node], level[node]] = [search, 0];
    for (let front = sources; front.length > 0;) {
      const depth = levels.push(front);
      const next: number[] = [];
      for (const node of front) {
        const neighbours = this.graph.neighbours[node];
        for (let k = 0; k < neighbours.length; k++) {
          const other = neighbours[k];
          if (visit[other] === search || visit[other] === ORDERED) continue;
          visit[other] = search;
          level[other] = depth;
          next.push(other);
        }
      }
      front = next;
    }
    return levels;
  }

  /** A part that nothing cuts is taken whole, the nodes of least degree to be eliminated first. */
  private separator(part: readonly number[]): readonly number[] {
    const { neighbours } = this.graph;
    let best: Cut = { separator: [], cost: Infinity };
    for (let start = 0; start < Math.min(STARTS, part.length - 2); start++) {
      const node = part[part.length - 1 - Math.floor(((start * GOLDEN_SECTION) % 1) * part.length)];
      const outward = this.levelsFrom([node]);
      best = this.betterCut(outward, best);
      // The last level is often a whole side of the mesh, and the levels from there are straight.
      best = this.betterCut(this.levelsFrom(outward[outward.length - 1]), best);
    }
    return best.cost < Infinity ? best.separator : part.toSorted((a, b) => neighbours[b].length - neighbours[a].length);
  }

  /** Each level of the last search is a separator, and stays one without the nodes that do not touch the next. */
  private betterCut(levels: readonly number[][], known: Cut): Cut {
    const weights = levels.map((nodes) => this.weight(nodes));
    const total = weights.reduce((sum, weight) => sum + weight);
    let best = known;
    for (let depth = 1, before = weights[0]; depth < levels.length - 1; before += weights[depth++]) {
      const separator = levels[depth].filter((node) => this.touches(node, depth + 1));
      const weight = this.weight(separator);
      const cost = weight / (before + weights[depth] - weight) + weight / (total - before - weights[depth]);
      if (cost < best.cost) best = { separator, cost };
    }
    return best;
  }

  private touches(node: number, depth: number): boolean {
    const neighbours = this.graph.neighbours[node];
    for (let k = 0; k < neighbours.length; k++) {
      if (this.level[neighbours[k]] === depth && this.visit[neighbours[k]] !== ORDERED) return true;
    }
    return false;
  }

  private weight(nodes: readonly number[]): number {
    let weight = 0;
    for (const node of nodes) weight += this.graph.rows[node].length;
    return weight;
  }
}

/** The rows of a graph, each separator after the parts that it divides. */
export function dissect(graph: NodeGraph): number[] {
  return new Dissection(graph).reversed.toReversed().flatMap((node) => graph.rows[node]);
}
