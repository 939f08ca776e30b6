import type { Vector3 } from "../expression/vector.ts";
import type { Node } from "./node.ts";
import { partsOf } from "./parts.ts";
import type { Template } from "./template.ts";

/**
 * A strain energy g.A.g / 2 of the dot products of an element's nodal vectors (Garcia-Vallejo and others, 2004).
 * g lists how far each product e_a.e_b is from its stress-free value, in the order of `productIndex`.
 * Positions are taken from the first of them, so a translation must leave the energy as it is.
 */
export interface InvariantForm {
  /** The nodal vectors as drawn. */
  readonly vectors: readonly Vector3[];
  /** g as drawn. */
  readonly initial: ArrayLike<number>;
  /** The symmetric A, row by row. */
  readonly matrix: ArrayLike<number>;
}

/** What the kernels of an invariant form are made from, in place of a template's formulas. */
export interface InvariantStructure {
  readonly isPosition: readonly boolean[];
  readonly isDamped: boolean;
  /** Whether the tangent is only the stiffness from the stresses of the small motion held in the accelerations. */
  readonly isStressOnly?: boolean;
}

export const productCount = (nodes: number): number => (nodes * (nodes + 1)) / 2;

/** The products go 00, 10, 11, 20, 21 and so on. */
export const productIndex = (a: number, b: number): number => productCount(Math.max(a, b)) + Math.min(a, b);

/** Where each kind of number starts among a term's columns. The first is the time of its damping. */
export function invariantColumns(
  nodes: number,
  size: number,
): Record<"vectors" | "initial" | "matrix" | "end", number> {
  const products = productCount(nodes);
  const initial = 1 + nodes * size;
  return { vectors: 1, initial, matrix: initial + products, end: initial + products * (products + 1) };
}

export function invariantTemplate(nodes: readonly Node[], isDamped: boolean): Template {
  const [{ size }] = nodes;
  const isPosition = nodes.map(({ kind }) => kind === "position");
  return {
    key: `invariants ${size} ${isPosition.map(Number).join("")} ${isDamped}`,
    groups: [{ count: nodes.length, size, kind: "direction" }],
    fields: [],
    slotCount: 0,
    columnCount: invariantColumns(nodes.length, size).end,
    parts: partsOf({}, [0, 0, 0]),
    reportNames: [],
    invariants: { isPosition, isDamped },
  };
}

export function invariantNumbers(nodes: readonly Node[], form: InvariantForm, retardation: number): Float64Array {
  const [{ size }] = nodes;
  const products = productCount(nodes.length);
  const { vectors, initial, matrix } = form;
  if (nodes.some(({ kind }) => kind !== "position" && kind !== "direction")) {
    throw new TypeError("an invariant form takes only positions and directions");
  }
  if (vectors.length !== nodes.length || initial.length !== products || matrix.length !== products ** 2) {
    throw new RangeError(`an invariant form of ${nodes.length} nodes has ${products} products`);
  }
  const columns = invariantColumns(nodes.length, size);
  const origin = vectors[nodes.findIndex(({ kind }) => kind === "position")];
  const numbers = new Float64Array(columns.end + 1);
  numbers[0] = retardation;
  vectors.forEach((vector, a) => {
    const offset = vector.map((part, k) => (nodes[a].kind === "position" ? part - origin[k] : part));
    numbers.set(offset.slice(0, size), columns.vectors + a * size);
  });
  numbers.set(initial, columns.initial);
  numbers.set(matrix, columns.matrix);
  numbers[columns.end] = 1;
  return numbers;
}
