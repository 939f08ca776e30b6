import {
  div,
  interpolate,
  interpolateCurrent,
  mat,
  type Mat3,
  type Matrix3,
  type Motion,
  mul,
  parameter,
  type PlateCell,
  type PlateMesh,
  type Scalar,
  sqrt,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { type Spot, Topology } from "../../bodies/plate/topology.ts";
import type { Sheet } from "../ancf/plate-sheet.ts";
import { type SheetPoint, sheetState } from "../ancf/plate-sites.ts";
import { blend, fromUnit, matrixOf } from "../rods/turns.ts";
import { bilinear, type Natural, PARTS, type ShellCell, weighted } from "./shell-cell.ts";
import type { ShellStiffness } from "./shell-stiffness.ts";
import { geometryOf, type ShellStrains, shellStrains } from "./shell-strains.ts";

export interface StiffCell {
  readonly cell: ShellCell;
  readonly stiffness: ShellStiffness;
}

/** The undeformed axes of a point as rows, and how they have turned. */
function turnAt({ vertices, directors, axes: [along] }: ShellCell, shapes: readonly number[]): [Matrix3, Mat3] {
  const corner = vertices[shapes.indexOf(1)];
  if (corner) return [corner.axes, mat.fromQuaternion(corner.rotation.displacement)];
  const normals = vertices.map(({ axes }) => axes[2]);
  const normal = vec.unit(weighted(shapes, normals));
  const factors = shapes.map((shape) => (shape === 0 ? 0 : parameter(shape)));
  const turns = directors.map(({ displacement }) => fromUnit(displacement));
  const first = vec.unit(vec.reject(along, normal));
  return [[first, vec.cross(normal, first), normal], matrixOf(blend(turns, factors))];
}

/** Finds how the points of a shell move, and what they carry. */
export class ShellSites {
  private readonly cells: readonly StiffCell[];
  private readonly sheet: Sheet;
  private readonly samples: readonly Natural[];
  private readonly topology: Topology;
  private readonly known = new Map<number, ShellStrains>();

  constructor(mesh: PlateMesh, cells: readonly StiffCell[], sheet: Sheet, samples: readonly Natural[]) {
    this.cells = cells;
    this.sheet = sheet;
    this.samples = samples;
    this.topology = new Topology(mesh);
  }

  motion(spot: Spot, height: number): Motion {
    const { cell } = this.cells[spot.cell.index];
    const shapes = bilinear(spot.u, spot.v).value;
    const [rows, rotation] = turnAt(cell, shapes);
    const axes = mat.transpose(rows);
    const slopeAlong = (along: Vec3): Vec3 => mat.apply(rotation, along);
    const [middle, director] = [interpolateCurrent(cell.nodes, shapes), slopeAlong(rows[2])];
    const point = (): SheetPoint => this.pointAt(spot, axes, rotation);
    return {
      position: height === 0 ? middle : vec.add(middle, vec.scale(parameter(height), director)),
      rotation,
      lamina: { axes, director, slopeAlong },
      ...sheetState(this.sheet, point, height, () => this.shearAt(spot, point().slopes)),
    };
  }

  private strainsOf({ index }: PlateCell): ShellStrains {
    const { cell } = this.cells[index];
    if (!this.known.has(index)) {
      const parts = [PARTS.xi, PARTS.eta, PARTS.twist].map((shapes) => interpolate(cell.nodes, shapes));
      const turns = cell.directors.map(({ displacement }) => fromUnit(displacement));
      this.known.set(index, shellStrains({ parts, turns }, geometryOf(cell), this.samples));
    }
    return this.known.get(index)!;
  }

  /** Strains are at their best in the middles of cells, so they are interpolated between those. */
  private recovered(spot: Spot, valueOf: (cell: PlateCell) => Vec3): Vec3 {
    return vec.add(...this.topology.middlesAbout(spot).map(({ cell, share }) => vec.scale(share, valueOf(cell))));
  }

  /** Across a strip of single cells there is no other middle, and the cell's own rise serves. */
  private ownRise({ cell, u, v }: Spot, first: number): Vec3 {
    const rises = [v, u].map((fraction, k) => {
      const hasNeighbour = this.topology.middlesAbout({ cell, u: k === 0 ? 0.5 : 1, v: k === 0 ? 1 : 0.5 }).length > 1;
      if (hasNeighbour) return vec.ZERO;
      const [e11, e22, shear] = this.cells[cell.index].stiffness.patterns[first + k];
      return vec.scale(mul(2 * fraction - 1, this.strainsOf(cell).rises[first + k]), [e11, e22, shear / 2]);
    });
    return vec.add(...rises);
  }

  private pointAt(spot: Spot, axes: Matrix3, rotation: Mat3): SheetPoint {
    const [membrane, bending] = (["membrane", "bending"] as const).map((name, k) =>
      vec.add(
        this.recovered(spot, (cell) => this.strainsOf(cell)[name]),
        this.ownRise(spot, 2 * k),
      ),
    );
    const [first, second] = mat.transpose(mat.product(rotation, axes));
    const slopes = stretched(membrane, first, second);
    return { strains: { membrane, bending }, slopes, axes };
  }

  private shearAt(spot: Spot, [first, second]: readonly Vec3[]): Vec3 {
    const forces = this.recovered(spot, (cell) => {
      const { shear } = this.strainsOf(cell);
      const rows = this.cells[cell.index].stiffness.shearForces;
      return vec.from(rows.map((row) => sum(row.map((entry, k) => mul(entry, shear[k])))));
    });
    const perWidth = div(1, vec.norm(vec.cross(first, second)));
    return vec.scale(perWidth, vec.add(vec.scale(forces[0], first), vec.scale(forces[1], second)));
  }
}

/** What two turned axes become under the pure stretch that has this Green strain. */
function stretched([e11, e22, e12]: Vec3, first: Vec3, second: Vec3): Vec3[] {
  const [c11, c22, c12] = [sum([1, mul(2, e11)]), sum([1, mul(2, e22)]), mul(2, e12)];
  const area = sqrt(sum([mul(c11, c22), mul(-1, c12, c12)]));
  const factor = div(1, sqrt(sum([c11, c22, mul(2, area)])));
  const column = (a: Scalar, b: Scalar): Vec3 => vec.scale(factor, vec.add(vec.scale(a, first), vec.scale(b, second)));
  return [column(sum([c11, area]), c12), column(c12, sum([c22, area]))];
}
