import {
  type BuildContext,
  gaussLegendre,
  gaussLobatto,
  hermite,
  lagrange,
  mat,
  type Matrix3,
  type MidSurface,
  type Node,
  type PlateCell,
  type PlateMesh,
  type QuadratureRule,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { CORNERS, partsAlong, Topology } from "../../bodies/plate/topology.ts";
import { snap } from "../../common/geometry.ts";
import { centred, combination, shapeKey } from "../continuum/geometry.ts";

export interface CellPoint {
  readonly u: number;
  readonly v: number;
  readonly weight: number;
}

export const squareRule = (first: QuadratureRule, second = first): CellPoint[] =>
  first.flatMap((a) => second.map((b) => ({ u: a.at, v: b.at, weight: a.weight * b.weight })));

/** Neighbours share the points on their sides, which leaves a bent sheet few enough conditions on its stretch. */
const LOCKING_FREE_RULE = squareRule(gaussLobatto(3));
const INNER_RULE = squareRule(gaussLegendre(3));

/** Right-angled axes at a point of the undeformed mid-surface. */
export interface Frame {
  readonly axes: Matrix3;
  /** For each of the two tangents, the derivatives of `u` and `v` by the length along it. */
  readonly rates: readonly (readonly [number, number])[];
  /** The area per unit of `u` and `v`. */
  readonly area: number;
}

const linear = (x: number, order: number): number[] => (order === 0 ? [1 - x, x] : order === 1 ? [-1, 1] : [0, 0]);

export const mixed = (factors: readonly number[], lists: readonly (readonly number[])[]): number[] =>
  lists[0].map((_, a) => factors.reduce((total, factor, k) => total + factor * lists[k][a], 0));

/** For each vertex a position and two slopes, and for a thick plate a director. */
function plateNodes({ vertices }: PlateMesh, body: BuildContext, isThick: boolean): Node[][] {
  return vertices.map(({ position, directions, normal }) => [
    body.node("position", position),
    ...[...directions, ...(isThick ? [normal] : [])].map((direction) => body.node("direction", direction)),
  ]);
}

/** The twelve-term cubic of Adini and Clough over one cell, with a bilinear director if it has one. */
export class AncfPlateCell implements MidSurface {
  /** The position and two slopes of each corner. */
  readonly nodes: readonly Node[];
  readonly directors: readonly Node[];
  /** At a pole one side has no length, and nothing can be measured on it. */
  readonly isCollapsed: boolean;
  /** For each corner, the derivatives of the position by `u` and then `v`, as parts of its two slopes. */
  readonly signature: readonly number[];
  private readonly drawn: readonly Vector3[];

  constructor(cell: PlateCell, nodesOf: readonly (readonly Node[])[]) {
    const corners = cell.corners.map((vertex) => nodesOf[vertex]);
    this.nodes = corners.flatMap((nodes) => nodes.slice(0, 3));
    this.directors = corners.flatMap((nodes) => nodes.slice(3));
    this.isCollapsed = new Set(cell.corners).size < 4;
    this.drawn = centred(this.nodes);
    this.signature = CORNERS.flatMap(([u, v], k) => {
      const { du, dv } = cell.at(u, v);
      const size = vec.norm(du) + vec.norm(dv);
      const parts = (tangent: Vector3): number[] =>
        partsAlong(tangent, corners[k][1].reference, corners[k][2].reference);
      return [du, dv].flatMap((tangent) => snap(vec.from(parts(tangent)), size).slice(0, 2));
    });
  }

  /** Equal for cells that differ by a translation alone. */
  get key(): string {
    return shapeKey({ nodes: this.nodes }, this.signature);
  }

  /** Where strains are measured. */
  get rule(): readonly CellPoint[] {
    return this.isCollapsed ? INNER_RULE : LOCKING_FREE_RULE;
  }

  /** The points of `rule` that give the strain at another, each with its share. Between them, strains swing. */
  sources(u: number, v: number): CellPoint[] {
    if (this.isCollapsed) return [{ u: 0.5, v: 0.5, weight: 1 }];
    const [alongU, alongV] = [lagrange(2, u, 1), lagrange(2, v, 1)];
    const shares = this.rule.map((point, k) => ({ ...point, weight: alongU[Math.floor(k / 3)] * alongV[k % 3] }));
    return shares.filter(({ weight }) => weight !== 0);
  }

  shapes(u: number, v: number): ReturnType<MidSurface["shapes"]> {
    return { value: this.cubic(u, v, 0, 0), du: this.cubic(u, v, 1, 0), dv: this.cubic(u, v, 0, 1) };
  }

  /** The shapes of `nodes`, differentiated so many times by `u` and by `v`. */
  cubic(u: number, v: number, byU: 0 | 1 | 2, byV: 0 | 1 | 2): number[] {
    const [cubicU, cubicV, lineU, lineV] = [hermite(u, 1, byU), hermite(v, 1, byV), linear(u, byU), linear(v, byV)];
    const parts = this.signature;
    const shapes: number[] = [];
    for (let k = 0; k < 4; k++) {
      const [i, j] = CORNERS[k];
      const [ofU, ofV] = [cubicU[2 * i + 1] * lineV[j], lineU[i] * cubicV[2 * j + 1]];
      shapes.push(
        cubicU[2 * i] * lineV[j] + lineU[i] * (cubicV[2 * j] - lineV[j]),
        ofU * parts[4 * k] + ofV * parts[4 * k + 2],
        ofU * parts[4 * k + 1] + ofV * parts[4 * k + 3],
      );
    }
    return shapes;
  }

  /** The same for `directors`. */
  bilinear(u: number, v: number, byU: 0 | 1, byV: 0 | 1): number[] {
    const [lineU, lineV] = [linear(u, byU), linear(v, byV)];
    return CORNERS.map(([i, j]) => lineU[i] * lineV[j]);
  }

  /** An undeformed derivative, from its shapes. */
  derivative(shapes: readonly number[]): Vector3 {
    const { directors } = this;
    return combination(shapes.length === 4 ? directors.map(({ reference }) => reference) : this.drawn, shapes);
  }

  frame(u: number, v: number): Frame {
    const [du, dv] = [this.cubic(u, v, 1, 0), this.cubic(u, v, 0, 1)].map((shapes) => this.derivative(shapes));
    const area = vec.cross(du, dv);
    const [first, normal] = [snap(vec.unit(du)), snap(vec.unit(area))];
    const second = vec.cross(normal, first);
    const rates = [first, second].map((tangent) => partsAlong(tangent, du, dv));
    return { axes: mat.fromColumns(first, second, normal), rates, area: vec.norm(area) };
  }

  /** The derivatives of the shapes by the length along each of the two tangents. */
  slopes(u: number, v: number, { rates }: Frame, of: "cubic" | "bilinear" = "cubic"): number[][] {
    const lists = [this[of](u, v, 1, 0), this[of](u, v, 0, 1)];
    return rates.map((factors) => mixed(factors, lists));
  }
}

/** The value at a point of a vector that is known best in the middles of cells. */
export type Recovery = (inMiddle: (cell: AncfPlateCell) => Vec3) => Vec3;

/** The cells of a mesh, with the way to recover a quantity at any point of one. */
export function plateCells(
  mesh: PlateMesh,
  body: BuildContext,
  isThick: boolean,
): { cells: AncfPlateCell[]; recoveryAt: (cell: PlateCell, u: number, v: number) => Recovery } {
  const nodes = plateNodes(mesh, body, isThick);
  const cells = mesh.cells.map((cell) => new AncfPlateCell(cell, nodes));
  const topology = new Topology(mesh);
  return {
    cells,
    recoveryAt: (cell, u, v) => (inMiddle) =>
      vec.add(
        ...topology.middlesAbout({ cell, u, v }).map((near) => vec.scale(near.share, inMiddle(cells[near.cell.index]))),
      ),
  };
}

/** Makes something once for all the cells that differ by a translation alone. */
export function onceForEachShape<T>(make: (cell: AncfPlateCell) => T): (cell: AncfPlateCell) => T {
  const made = new Map<string, T>();
  return (cell) => {
    const { key } = cell;
    if (!made.has(key)) made.set(key, make(cell));
    return made.get(key)!;
  };
}
