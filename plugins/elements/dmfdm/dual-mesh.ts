import { gaussLegendre, type QuadratureRule } from "../../../core/index.ts";

/**
 * The control volume of a node reaches to the middles of the cells beside it. So each cell holds one face of the dual
 * mesh, at its middle, and a half of two control volumes.
 */
export interface HalfCell {
  /** The end of the cell whose control volume it belongs to. */
  readonly node: 0 | 1;
  /** The direction, along the cell, in which the face looks out of that control volume. */
  readonly outwards: 1 | -1;
  readonly rule: QuadratureRule;
}

export const FACE = 0.5;

export const HALF_CELLS: readonly HalfCell[] = ([0, 1] as const).map((node) => ({
  node,
  outwards: node === 0 ? 1 : -1,
  rule: gaussLegendre(2).map(({ at, weight }) => ({ at: (node + at) / 2, weight: weight / 2 })),
}));
