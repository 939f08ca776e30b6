import type { Matrix3 } from "../expression/matrix.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { Node } from "../terms/node.ts";
import type { Motion, Site } from "./body.ts";
import type { BuildContext } from "./context.ts";
import type { Material } from "./kinds.ts";
import type { MeshGroup } from "./solid.ts";

/** A point where cells of an undeformed plate meet. */
export interface PlateVertex {
  readonly position: Vector3;
  /** Two unit tangents, along the lines of the mesh where it has such. They need not be at right angles. */
  readonly directions: readonly [Vector3, Vector3];
  /** The unit normal, which points to the top. */
  readonly normal: Vector3;
}

/** A quadrilateral. Its points have fractions `u` and `v` from 0 to 1. */
export interface PlateCell {
  /** Its place among the cells of its mesh. */
  readonly index: number;
  /** The vertices at (0, 0), (1, 0), (1, 1) and (0, 1): counter-clockwise from the top. At a pole two are the same. */
  readonly corners: readonly [number, number, number, number];
  /** The point of the surface, and the derivatives of its position by `u` and `v`. */
  at(u: number, v: number): { readonly position: Vector3; readonly du: Vector3; readonly dv: Vector3 };
}

/** A smooth mid-surface, divided into cells. */
export interface PlateMesh {
  readonly vertices: readonly PlateVertex[];
  readonly cells: readonly PlateCell[];
  /** The vertices along each rim, in order. A closed rim ends with its first. */
  readonly rims?: readonly (readonly number[])[];
  readonly groups?: ReadonlyMap<string, MeshGroup>;
}

export interface Surface {
  /** It refuses divisions through the context of the body. */
  mesh(divisions: readonly number[] | undefined, body: BuildContext): PlateMesh;
}

/** The mid-surface of one cell as a sum of nodes times shapes, for work on many points without a site for each. */
export interface MidSurface {
  /** Positions and directions. */
  readonly nodes: readonly Node[];
  /** The other nodes of the cell, if it has any. */
  readonly directors?: readonly Node[];
  /** The shape of each node, and its derivatives by `u` and `v`. */
  shapes(u: number, v: number): Readonly<Record<"value" | "du" | "dv", readonly number[]>>;
}

export interface DiscretePlate {
  /** How a point of a cell moves, at a height above the mid-surface. Its `lamina` gives it a rotation if it has none. */
  motion(cell: PlateCell, u: number, v: number, height: number): Motion;
  midSurface(cell: PlateCell): MidSurface;
}

export interface PlateElement {
  readonly family: "plate";
  readonly material: Material;
  readonly thickness: number;
  /** Adds the unknowns and terms of a mesh to the body. */
  discretise(mesh: PlateMesh, body: BuildContext): DiscretePlate;
}

/** What loads, contacts and drawings need of a plate. */
export interface PlateGeometry extends PlateMesh {
  readonly thickness: number;
  readonly material: Material;
  /** The site at fractions of a cell, and a height above the mid-surface that is zero if left out. */
  siteAt(cell: PlateCell, u: number, v: number, height?: number): Site;
  midSurface(cell: PlateCell): MidSurface;
  /** The undeformed axes there, as columns: the tangent along `u`, the one across it, and the normal. */
  axesAt(cell: PlateCell, u: number, v: number): Matrix3;
}
