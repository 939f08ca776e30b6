import {
  interpolate,
  interpolateCurrent,
  mat,
  type Mat3,
  type Matrix3,
  type Motion,
  type Node,
  parameter,
  type Scalar,
  sub,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { CORNERS, partsAlong } from "../../bodies/plate/topology.ts";
import { snap } from "../../common/geometry.ts";
import { type AncfPlateCell, mixed } from "./plate-cell.ts";
import { carriedBy, type Moved, now, type Sheet, type SheetStrains } from "./plate-sheet.ts";

/** A derivative at a site. None of its numbers folds, so that sites share kernels. */
export function movedAt(cell: AncfPlateCell, shapes: readonly number[]): Moved {
  const nodes = shapes.length === 4 ? cell.directors : cell.nodes;
  return [vec.from(cell.derivative(shapes).map(parameter)), interpolate(nodes, shapes)];
}

/** What the two local tangents have become. */
export function slopesAt(cell: AncfPlateCell, u: number, v: number): Vec3[] {
  return cell.slopes(u, v, cell.frame(u, v)).map((shapes) => now(movedAt(cell, shapes)));
}

interface Slopes {
  readonly drawn: readonly Vector3[];
  readonly current: readonly Vec3[];
  readonly changes: readonly Vec3[];
}

function nodalSlopes(nodes: readonly Node[]): Slopes {
  return {
    drawn: nodes.map(({ reference }) => reference),
    current: nodes.map(({ current }) => current),
    changes: nodes.map(({ displacement }) => vec.from(displacement)),
  };
}

/** Each is blended between the two sides along which it runs. The cubic's own would jump from cell to cell. */
function innerSlopes(cell: AncfPlateCell, u: number, v: number): Slopes {
  const du = mixed([1 - v, v], [cell.cubic(u, 0, 1, 0), cell.cubic(u, 1, 1, 0)]);
  const dv = mixed([1 - u, u], [cell.cubic(0, v, 0, 1), cell.cubic(1, v, 0, 1)]);
  const lists = cell.frame(u, v).rates.map((factors) => mixed(factors, [du, dv]));
  if (cell.directors.length > 0) lists.push(cell.bilinear(u, v, 0, 0));
  const moved = lists.map((shapes) => movedAt(cell, shapes));
  return {
    drawn: lists.map((shapes) => cell.derivative(shapes)),
    current: moved.map(now),
    changes: moved.map(([, change]) => change),
  };
}

/** Where a point of a cell is, and how it is turned. On a node this is written in the unknowns themselves. */
export function poseAt(cell: AncfPlateCell, u: number, v: number, height: number): Motion {
  const corner = CORNERS.findIndex(([i, j]) => i === u && j === v);
  const { drawn, current, changes } =
    corner < 0
      ? innerSlopes(cell, u, v)
      : nodalSlopes([...cell.nodes.slice(3 * corner + 1, 3 * corner + 3), ...cell.directors.slice(corner, corner + 1)]);
  const isThick = drawn.length === 3;
  const normal = snap(vec.unit(isThick ? drawn[2] : vec.cross(drawn[0], drawn[1])));
  const first = snap(vec.unit(vec.reject(drawn[0], normal)));
  const director = vec.unit(isThick ? current[2] : vec.cross(current[0], current[1]));
  const middle = interpolateCurrent(cell.nodes, cell.cubic(u, v, 0, 0));
  const slopeAlong = (tangent: Vector3): Vec3 => {
    const [a, b] = snap(vec.from(partsAlong(tangent, drawn[0], drawn[1])));
    return vec.add(vec.scale(a, current[0]), vec.scale(b, current[1]));
  };
  const components = changes.flatMap((change, i) =>
    change.map((part, k): [string, Scalar] => [`slope${i + 1}_${"xyz"[k]}`, part]),
  );
  return {
    position: height === 0 ? middle : vec.add(middle, vec.scale(parameter(height), isThick ? current[2] : director)),
    lamina: { axes: mat.fromColumns(first, vec.cross(normal, first), normal), director, slopeAlong },
    components: Object.fromEntries(components),
    slopes: Object.fromEntries(current.map((slope, i) => [`slope${i + 1}`, slope])),
    distortions: isThick ? [sub(vec.norm(current[2]), vec.norm(drawn[2]))] : [],
  };
}

/** The state of the layers at a point of a cell. */
export interface SheetPoint {
  readonly strains: SheetStrains;
  readonly slopes: readonly Vec3[];
  readonly axes: Matrix3;
}

export function sheetPointAt(
  cell: AncfPlateCell,
  u: number,
  v: number,
  strainsAt: (cell: AncfPlateCell, u: number, v: number) => SheetStrains,
): SheetPoint {
  const sources = cell.sources(u, v);
  const all = sources.map((point) => strainsAt(cell, point.u, point.v));
  const blend = (name: keyof SheetStrains): Vec3 =>
    vec.add(...all.map((strains, k) => vec.scale(sources[k].weight, strains[name])));
  const at = cell.isCollapsed ? sources[0] : { u, v };
  const strains = { membrane: blend("membrane"), bending: blend("bending") };
  return { strains, slopes: slopesAt(cell, at.u, at.v), axes: cell.frame(at.u, at.v).axes };
}

/** The stress, strain and section forces of a plate of layers. */
export function sheetState(
  sheet: Sheet,
  point: () => SheetPoint,
  height: number,
  shear: () => Vec3,
): Required<Pick<Motion, "stress" | "strain" | "sectionForces">> {
  return {
    stress(): Mat3 {
      const { strains, slopes } = point();
      return sheet.stress(strains, slopes, height);
    },
    strain(): Mat3 {
      const { strains, axes } = point();
      return carriedBy(mat.transpose(axes), sheet.strain(strains, height));
    },
    sectionForces() {
      const { strains, slopes } = point();
      return { ...sheet.resultants(strains, slopes), shear: shear() };
    },
  };
}
