import type { Node } from "../../../core/index.ts";

/** A weighted sum of the deflections of position nodes, and of the angles of angle nodes. */
export type Stencil = ReadonlyMap<Node, number>;

export const NOTHING: Stencil = new Map();

export function combine(weights: readonly number[], stencils: readonly Stencil[]): Stencil {
  const total = new Map<Node, number>();
  weights.forEach((weight, k) => {
    if (weight === 0) return;
    for (const [node, share] of stencils[k]) total.set(node, (total.get(node) ?? 0) + weight * share);
  });
  return total;
}

export const scaled = (factor: number, stencil: Stencil): Stencil => combine([factor], [stencil]);

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, k) => first + k);

/** The weights that give a derivative at zero from the values at these offsets, for unit spacing. */
export function differenceWeights(derivative: number, offsets: readonly number[]): number[] {
  return offsets.map((own) => {
    // The derivatives at zero of its Lagrange polynomial, which grows by one factor at a time.
    let slopes = range(0, derivative).map((order) => Number(order === 0));
    for (const other of offsets.filter((offset) => offset !== own)) {
      slopes = slopes.map((slope, order, all) => (order * (all[order - 1] ?? 0) - other * slope) / (own - other));
    }
    return slopes[derivative];
  });
}
