import {
  type BuildContext,
  mat,
  type Node,
  type SolidBasis,
  type SolidCell,
  type SolidCellShape,
  type SolidMesh,
  type SolidVertex,
  type Vector3,
} from "../../../core/index.ts";
import { cellRule, type LocalPoint, REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import { offsetBetween } from "../../shared/geometry.ts";
import type { BasisPoint, WeightedPoint } from "../continuum/index.ts";

/** A function's value, and its derivatives by the three local coordinates. */
export type Jet = readonly [number, number, number, number];

/** The shapes of an element, for any mesh. */
export interface SolidShapes {
  readonly shape: SolidCellShape;
  /** The function of a corner's position, then those of its slopes along the edges to its three neighbours. */
  ofCorner(corner: number, local: Vector3): readonly Jet[];
}

/** Cells whose edges differ by less than this share of their size are alike. */
const GRAIN = 2 ** -34;

export const vertexOf = (nodes: readonly Node[]): SolidVertex => ({
  nodes,
  gradient: mat.fromColumns(nodes[1].current, nodes[2].current, nodes[3].current),
});

/** For each vertex a position, and its slopes along the undeformed x, y and z. */
export function solidNodes({ vertices }: SolidMesh, body: Pick<BuildContext, "node">): Node[][] {
  return vertices.map((position) => [
    body.node("position", position),
    ...mat.IDENTITY.map((axis) => body.node("direction", axis)),
  ]);
}

/** A slope along an edge is the vertex's gradient times the edge's tangent, so curved cells need nothing more. */
function basisAt(shapes: SolidShapes, tangents: readonly Vector3[][], local: Vector3): ReturnType<SolidBasis["at"]> {
  const lists: number[][] = [[], [], [], []];
  tangents.forEach(([a, b, c], corner) => {
    const [own, first, second, third] = shapes.ofCorner(corner, local);
    lists.forEach((list, d) => {
      list.push(own[d]);
      for (let k = 0; k < 3; k++) list.push(first[d] * a[k] + second[d] * b[k] + third[d] * c[k]);
    });
  });
  return { shapes: lists[0], gradients: lists.slice(1) };
}

function keyOf({ vertices }: SolidMesh, { corners }: SolidCell, tangents: readonly Vector3[][]): string {
  const offsets = corners.map((vertex) => offsetBetween(vertices[corners[0]], vertices[vertex]));
  const numbers = [...offsets, ...tangents.flat()].flat();
  const power = Math.round(Math.log2(Math.max(...numbers.map(Math.abs))) + 0.1);
  return [power, ...numbers.map((value) => Math.round(value / (GRAIN * 2 ** power)))].join();
}

/** The basis of each cell, over the four nodes of each of its corners. */
export function solidBases(shapes: SolidShapes, mesh: SolidMesh, nodes: readonly (readonly Node[])[]): SolidBasis[] {
  const known = new Map<string, Omit<SolidBasis, "nodes">>();
  return mesh.cells.map((cell) => {
    const tangents = REFERENCE_CELLS[mesh.shape].neighbours.map((ends, from) =>
      ends.map((to) => cell.tangent(from, to)),
    );
    const key = keyOf(mesh, cell, tangents);
    if (!known.has(key)) known.set(key, { likeness: known.size, at: (local) => basisAt(shapes, tangents, local) });
    return { ...known.get(key)!, nodes: cell.corners.flatMap((vertex) => nodes[vertex]) };
  });
}

/** The material's axes are the world's. */
export const pointOf = (basis: SolidBasis, local: Vector3): BasisPoint => ({ ...basis.at(local), axes: mat.IDENTITY });

/** `count` Gauss points each way, with the basis at each. */
export function volumePoints(shape: SolidCellShape, basis: SolidBasis, count: number): (WeightedPoint & LocalPoint)[] {
  return cellRule(shape, count).map((point) => ({ ...point, ...pointOf(basis, point.local) }));
}
