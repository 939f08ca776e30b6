import {
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  cellNodes,
  hermite,
  interpolate,
  lagrange,
  mat,
  type Node,
  parameter,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { centred, combination } from "../continuum/geometry.ts";

/** A vector that is a weighted sum of nodal vectors. */
export interface Blend {
  readonly nodes: readonly Node[];
  readonly shapes: readonly number[];
  readonly drawn: Vector3;
}

/** How a cell's axis is interpolated: between positions and slopes, or with this degree between positions alone. */
export type AxisBasis = "hermite" | 1 | 2;

export const asDrawn = ({ drawn }: Blend): Vec3 => drawn;

/** No number folds, so that sites share their kernels. */
export function asMoved({ nodes, shapes, drawn }: Blend): Vec3 {
  return vec.add(vec.from(drawn.slice(0, nodes[0].size).map(parameter)), interpolate(nodes, shapes));
}

/** The unknowns of a cell whose material lies at r(x) + y r_y(x) + z r_z(x). */
export class SlopeCell {
  readonly drawn: BeamCell;
  readonly length: number;
  readonly axisNodes: readonly Node[];
  /** The nodes of r_y and, in space, those of r_z. */
  readonly directorNodes: readonly (readonly Node[])[];
  readonly isStraight: boolean;
  readonly hasAxialSlopes: boolean;

  constructor(drawn: BeamCell, axisNodes: readonly Node[], directorNodes: readonly (readonly Node[])[]) {
    this.drawn = drawn;
    this.length = drawn.length;
    this.axisNodes = axisNodes;
    this.directorNodes = directorNodes;
    this.hasAxialSlopes = axisNodes[1].kind === "direction";
    this.isStraight = [0, 0.5, 1].every((u) => vec.norm(drawn.at(u).curvature) === 0);
  }

  get nodes(): Node[] {
    return [...this.axisNodes, ...this.directorNodes.flat()];
  }

  /** The degree of the slopes across the section. */
  get degree(): number {
    return this.directorNodes[0].length - 1;
  }

  /** The position of the axis at a fraction of the cell, or a derivative of it by length. */
  axis(u: number, derivative: 0 | 1 | 2 | 3): Blend {
    const { axisNodes: nodes, length } = this;
    const shapes = this.hasAxialSlopes
      ? hermite(u, length, derivative)
      : lagrange(this.degree, u, length, derivative as 0 | 1);
    if (derivative === 0) return { nodes, shapes, drawn: combination(referencesOf(nodes), shapes) };
    // Exact values on a straight piece let all its elements share their numbers.
    const straight = (): Vector3 => (derivative === 1 ? mat.column(this.drawn.at(0).axes, 0) : vec.ZERO);
    return { nodes, shapes, drawn: this.isStraight ? straight() : combination(centred(nodes), shapes) };
  }

  /** r_y and, in space, r_z; or their derivatives by length. */
  directors(u: number, derivative: 0 | 1 = 0): Blend[] {
    const shapes = lagrange(this.degree, u, this.length, derivative);
    return this.directorNodes.map((nodes) => {
      const straight = derivative === 0 ? nodes[0].reference : vec.ZERO;
      return { nodes, shapes, drawn: this.isStraight ? straight : combination(referencesOf(nodes), shapes) };
    });
  }

  /** r_x, r_y and, in space, r_z. */
  slopes(u: number): Blend[] {
    return [this.axis(u, 1), ...this.directors(u)];
  }
}

const referencesOf = (nodes: readonly Node[]): Vector3[] => nodes.map(({ reference }) => reference);

/** Adds the nodes of a mesh to a body, and returns its cells in order. */
export function slopeCells(mesh: BeamMesh, basis: AxisBasis, body: BuildContext): SlopeCell[] {
  const degree = basis === "hermite" ? 1 : basis;
  const directions = (k: number): ((cell: BeamCell) => Node[]) =>
    cellNodes(mesh, degree, ({ axes }) => body.node("direction", mat.column(axes, k)));
  const positionsOf = cellNodes(mesh, degree, ({ position }) => body.node("position", position));
  const slopesOf = basis === "hermite" ? directions(0) : undefined;
  const directors = [1, 2].slice(0, body.dimension - 1).map(directions);
  return mesh.cells.map((cell) => {
    const axisNodes = positionsOf(cell).flatMap((node, k) => (slopesOf ? [node, slopesOf(cell)[k]] : [node]));
    return new SlopeCell(
      cell,
      axisNodes,
      directors.map((nodesOf) => nodesOf(cell)),
    );
  });
}
