import {
  type BuildContext,
  type DiscreteSolid,
  mat,
  type SolidBasis,
  type SolidCell,
  type SolidCellShape,
  type SolidMesh,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { cellRule, type LocalPoint, REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import { formatPoint, offsetBetween } from "../../common/geometry.ts";
import { meanPoint } from "../../common/places.ts";
import { combination } from "../continuum/geometry.ts";
import type { BasisPoint, CellNodes, WeightedPoint } from "../continuum/index.ts";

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

/** What a cell's basis is before it has nodes: the shapes of a position and three slopes for each corner. */
export type CellShapes = Omit<SolidBasis, "nodes">;
export type SolidUnknowns = Pick<DiscreteSolid, "unknowns" | "bases">;

type CornerJets = readonly (readonly Jet[])[];

/** Cells that all differ still share the points of their rules. */
function jetsOf(shapes: SolidShapes): (local: Vector3) => CornerJets {
  const known = new WeakMap<Vector3, CornerJets>();
  const { corners } = REFERENCE_CELLS[shapes.shape];
  return (local) => {
    if (!known.has(local))
      known.set(
        local,
        corners.map((_, corner) => shapes.ofCorner(corner, local)),
      );
    return known.get(local)!;
  };
}

/** A slope along an edge is the vertex's gradient times the edge's tangent, so curved cells need nothing more. */
function basisAt(jets: CornerJets, tangents: readonly Vector3[][]): ReturnType<SolidBasis["at"]> {
  const listOf = (d: number): number[] => {
    const list: number[] = [];
    for (let corner = 0; corner < jets.length; corner++) {
      const [own, first, second, third] = jets[corner];
      const [a, b, c] = tangents[corner];
      list.push(own[d]);
      for (let k = 0; k < 3; k++) list.push(first[d] * a[k] + second[d] * b[k] + third[d] * c[k]);
    }
    return list;
  };
  return { shapes: listOf(0), gradients: [listOf(1), listOf(2), listOf(3)] };
}

function keyOf({ vertices }: SolidMesh, { corners }: SolidCell, tangents: readonly Vector3[][]): string {
  const offsets = corners.map((vertex) => offsetBetween(vertices[corners[0]], vertices[vertex]));
  const numbers = [...offsets, ...tangents.flat()].flat();
  const power = Math.round(Math.log2(Math.max(...numbers.map(Math.abs))) + 0.1);
  return [power, ...numbers.map((value) => Math.round(value / (GRAIN * 2 ** power)))].join();
}

/** Both rules that elements integrate with, and the corners. */
const checkedPoints = (shape: SolidCellShape): Vector3[] => [
  ...REFERENCE_CELLS[shape].corners,
  ...[3, 4].flatMap((count) => cellRule(shape, count).map(({ local }) => local)),
];

function checkCell({ shape, vertices }: SolidMesh, cell: SolidCell, at: CellShapes["at"], body: BuildContext): void {
  const corners = cell.corners.map((vertex) => vertices[vertex]);
  const drawn = corners.flatMap((corner) => [offsetBetween(corners[0], corner), ...mat.IDENTITY]);
  const isSound = checkedPoints(shape).every((local) => {
    const [du, dv, dw] = at(local).gradients.map((list) => combination(drawn, list));
    return mat.determinant([du, dv, dw]) > 1e-9 * vec.norm(du) * vec.norm(dv) * vec.norm(dw);
  });
  if (isSound) return;
  body.fail(`${cell.label ?? "the cell"} at ${formatPoint(meanPoint(corners), 3)} is flat or turned inside out`, {
    key: cell.label ? "volume" : "divisions",
    hint: cell.label ? "mesh it finer there, or let Gmsh mend it with -optimize_ho" : "use more divisions",
  });
}

/** Refuses a mesh with a cell that is inside out. */
export function cellShapes(shapes: SolidShapes, mesh: SolidMesh, body: BuildContext): CellShapes[] {
  const known = new Map<string, CellShapes>();
  const jetsAt = jetsOf(shapes);
  return mesh.cells.map((cell) => {
    const tangents = REFERENCE_CELLS[mesh.shape].neighbours.map((ends, from) =>
      ends.map((to) => cell.tangent(from, to)),
    );
    const key = keyOf(mesh, cell, tangents);
    if (!known.has(key)) {
      const at: CellShapes["at"] = (local) => basisAt(jetsAt(local), tangents);
      checkCell(mesh, cell, at, body);
      known.set(key, { likeness: known.size, at });
    }
    return known.get(key)!;
  });
}

/** For each vertex a position, and its slopes along the undeformed x, y and z. */
export function solidUnknowns(mesh: SolidMesh, shapes: readonly CellShapes[], body: BuildContext): SolidUnknowns {
  const unknowns = mesh.vertices.map((position) => {
    const nodes = [body.node("position", position), ...mat.IDENTITY.map((axis) => body.node("direction", axis))];
    return { nodes, gradient: mat.fromColumns(nodes[1].current, nodes[2].current, nodes[3].current) };
  });
  const bases = mesh.cells.map(({ index, corners }) => ({
    ...shapes[index],
    nodes: corners.flatMap((vertex) => unknowns[vertex].nodes),
  }));
  return { unknowns, bases };
}

/** A point of a cell with those nodes alone that act there. At a corner they are the vertex's own. */
export function actingAt(basis: SolidBasis, local: Vector3): [CellNodes, BasisPoint] {
  const { shapes, gradients, axes } = pointOf(basis, local);
  const acts = (_: unknown, a: number): boolean => [shapes, ...gradients].some((list) => list[a] !== 0);
  const point = { shapes: shapes.filter(acts), gradients: gradients.map((list) => list.filter(acts)), axes };
  return [{ nodes: basis.nodes.filter(acts) }, point];
}

/** The material's axes are the world's. */
export const pointOf = (basis: SolidBasis, local: Vector3): BasisPoint => ({ ...basis.at(local), axes: mat.IDENTITY });

/** `count` Gauss points each way, with the basis at each. */
export function volumePoints(shape: SolidCellShape, basis: SolidBasis, count: number): (WeightedPoint & LocalPoint)[] {
  return cellRule(shape, count).map((point) => ({ ...point, ...pointOf(basis, point.local) }));
}
