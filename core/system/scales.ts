import type { Blueprint } from "./blueprint.ts";

/** The model's own sizes, which make every tolerance relative. */
export interface Scales {
  /** The extent of the undeformed model, in m; 1 if it has none. */
  readonly length: number;
  /** For each coordinate, one over the size of a large change; for each multiplier, that of its condition. */
  readonly weights: Float64Array;
  /** 1 for each coordinate that is an angle, a rotation or a slope. */
  readonly turns: Uint8Array;
  /** For each coordinate, the number of its declaration among those that have coordinates. */
  readonly bodyOf: Int32Array;
  readonly bodyCount: number;
}

function extentOf({ nodes, landmarks }: Blueprint): number {
  const points = [
    ...nodes.filter(({ node }) => node.kind === "position").map(({ node }) => node.reference),
    ...landmarks,
  ];
  const spans = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const point of points) [low, high] = [Math.min(low, point[axis]), Math.max(high, point[axis])];
    return Math.max(0, high - low);
  });
  return Math.hypot(...spans) || 1;
}

export function scalesOf(blueprint: Blueprint): Scales {
  const { coordinates, rows, nodes } = blueprint;
  const length = extentOf(blueprint);
  const weights = new Float64Array(coordinates + rows.length);
  const turns = new Uint8Array(coordinates);
  const bodyOf = new Int32Array(coordinates);
  const bodies = new Map<unknown, number>();
  for (const { node, owner, typicalValue = 1 } of nodes) {
    const end = node.index + node.size;
    if (!bodies.has(owner)) bodies.set(owner, bodies.size);
    weights.fill(1 / (node.kind === "position" ? length : typicalValue), node.index, end);
    turns.fill(Number(node.kind !== "position" && node.kind !== "other"), node.index, end);
    bodyOf.fill(bodies.get(owner)!, node.index, end);
  }
  rows.forEach(({ measure }, r) => (weights[coordinates + r] = measure === "angles" ? 1 : 1 / length));
  return { length, weights, turns, bodyOf, bodyCount: bodies.size };
}
