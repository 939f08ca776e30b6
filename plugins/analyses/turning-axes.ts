import {
  type Entry,
  entryIndex,
  mat,
  type Matrix3,
  type Node,
  type System,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { axesOf, isVector, valuesOf } from "./parts.ts";

export interface Inertia {
  readonly damping: Float64Array;
  readonly mass: Float64Array;
}

/** What a change of axes adds to the stiffness and the damping. */
export interface AxesTerms {
  readonly stiffness: Entry[];
  readonly damping: Entry[];
}

/** Lists the columns of a node in `source` times a matrix. */
function listProduct(system: System, into: Entry[], source: Float64Array, node: Node, by: Matrix3): void {
  const { pattern } = system.assembler;
  const { index, size } = node;
  for (const row of new Set(pattern.columns.subarray(pattern.rowStart[index], pattern.rowStart[index + size]))) {
    const entries = Array.from({ length: size }, (_, k) => source[entryIndex(pattern, row, index + k)] ?? 0);
    const product = mat.apply(mat.transpose(by), vec.from(entries));
    product.forEach((value, k) => k < size && value !== 0 && into.push({ row, column: index + k, value }));
  }
}

/**
 * Takes the small motion y of a node in axes that turn at `spin`, whose skew matrix is W. The velocity of a vector then
 * changes by u = y' + W y, and its acceleration by u' + W u. So does the velocity of a rotation, but that is in its own
 * axes: if those spin at r against the turning ones, its rate changes by u' - r × u.
 */
export function listAxesTerms(system: System, from: Inertia, node: Node, spin: Vector3, into: AxesTerms): void {
  if (!isVector(node) && node.kind !== "rotation") return;
  const own = isVector(node) ? spin : mat.apply(mat.transpose(axesOf(system, node)), spin);
  const first = mat.skew(own);
  const second = isVector(node) ? first : mat.skew(vec.sub(own, valuesOf(system.state.v, node)));
  listProduct(system, into.stiffness, from.damping, node, first);
  listProduct(system, into.stiffness, from.mass, node, mat.product(second, first));
  listProduct(system, into.damping, from.mass, node, mat.add(first, second));
}

/** Adds the entries that the system's pattern has room for, and returns the others. */
export function addEntries({ assembler: { pattern } }: System, to: Float64Array, entries: readonly Entry[]): Entry[] {
  return entries.filter(({ row, column, value }) => {
    const at = entryIndex(pattern, row, column);
    if (at >= 0) to[at] += value;
    return at < 0;
  });
}
