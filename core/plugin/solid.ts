import type { Mat3 } from "../expression/matrix.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Node } from "../terms/node.ts";
import type { Body, Motion, RegionIntegral, Site } from "./body.ts";
import type { BuildContext } from "./context.ts";
import type { Material } from "./kinds.ts";
import type { LiquidState } from "./liquid.ts";

export type SolidCellShape = "hexahedron" | "tetrahedron";

/** A brick or tetrahedron with straight or curved edges. Its points have three local coordinates from 0 to 1. */
export interface SolidCell {
  /** Its place among the cells of its mesh. */
  readonly index: number;
  /**
   * The vertices of a brick at (0, 0, 0), (1, 0, 0), (1, 1, 0) and (0, 1, 0), then the four above them; those of a
   * tetrahedron at the origin and at the ends of the three axes.
   */
  readonly corners: readonly number[];
  /** The derivative of the position at one corner by the fraction of the edge to another. Both index `corners`. */
  tangent(from: number, to: number): Vector3;
  /** What messages call it, such as `element 12 of "part.msh"`. */
  readonly label?: string;
}

/** A named part of a mesh: the vertices at the corners of each of its points, lines, faces or cells. */
export interface MeshGroup {
  readonly dimension: number;
  readonly members: readonly (readonly number[])[];
}

/** The inside of a rigid body's shape, up to a level. */
export interface Filling {
  readonly tank: Body;
  /** Of the middle of the free surface, above the floor. */
  readonly depth: number;
  /** The unit normal of the free surface, and its middle. */
  readonly up: Vector3;
  readonly surfacePoint: Vector3;
  /** Of the true shape, which a mesh only comes close to. */
  readonly volume: number;
}

export interface SolidMesh {
  /** Of all its cells. */
  readonly shape: SolidCellShape;
  readonly vertices: readonly Vector3[];
  readonly cells: readonly SolidCell[];
  readonly groups?: ReadonlyMap<string, MeshGroup>;
  readonly fill?: Filling;
  /** Where bricks were cut into tetrahedra: the two that share the top of each brick of the upper layer. */
  readonly topPairs?: readonly (readonly SolidCell[])[];
}

export interface Volume {
  /** It refuses divisions, or a shape of cell, through the context of the body. */
  mesh(divisions: readonly number[] | undefined, shape: SolidCellShape, body: BuildContext): SolidMesh;
}

/** One cell as a sum of nodes times shapes. */
export interface SolidBasis {
  /** Positions and directions, starting with a position. */
  readonly nodes: readonly Node[];
  /** Equal for the cells of a mesh that differ by a translation alone, which may share their tables. */
  readonly likeness: number;
  /** The shape of each node, and its derivatives by the three local coordinates. */
  at(local: Vector3): { readonly shapes: readonly number[]; readonly gradients: readonly (readonly number[])[] };
}

/** The unknowns at a vertex. */
export interface SolidVertex {
  /** Its position, then each slope that is an unknown of its own. The `reference` of a slope is its world axis. */
  readonly nodes: readonly Node[];
  /** The current derivatives of the position by the undeformed x, y and z, as columns. */
  readonly gradient: Mat3;
}

export interface DiscreteSolid {
  /** One for each vertex, and one for each cell. */
  readonly unknowns: readonly SolidVertex[];
  readonly bases: readonly SolidBasis[];
  /** For a basis that does not pass through the vertices, and has no `unknowns` there: the points that joints hold. */
  readonly collocation?: readonly { readonly cell: SolidCell; readonly local: Vector3 }[];
  /** What the material does at a point of a cell. The body adds where the point is, and how it is turned. */
  state(cell: SolidCell, local: Vector3): Omit<Motion, "position">;
  readonly liquid?: LiquidState;
}

export interface SolidElement {
  readonly family: "solid";
  readonly material: Material;
  readonly shape: SolidCellShape;
  /** Adds the unknowns and terms of a mesh to the body. A liquid starts hydrostatic unless `isUnstressed`. */
  discretise(mesh: SolidMesh, body: BuildContext, isUnstressed?: boolean): DiscreteSolid;
}

export interface SolidFace {
  readonly cell: SolidCell;
  /** Indices into the cell's `corners`, counter-clockwise from outside. */
  readonly corners: readonly number[];
}

/** A quadrature point of a face. The cross product of the derivatives `du` and `dv` points outwards. */
export interface FacePoint {
  readonly local: Vector3;
  /** The undeformed area that it stands for. */
  readonly weight: number;
  /** For the nodes of its face. */
  readonly shapes: Readonly<Record<"value" | "du" | "dv", readonly number[]>>;
  /** Their undeformed sums. */
  readonly drawn: Readonly<Record<"value" | "du" | "dv", Vector3>>;
}

/** What loads, contacts and drawings need of a solid. */
export interface SolidGeometry extends SolidMesh, Pick<DiscreteSolid, "unknowns" | "bases" | "collocation" | "liquid"> {
  readonly material: Material;
  /** The faces that belong to one cell only. */
  readonly outerFaces: readonly SolidFace[];
  /** The nodes that move a face, and `count` times `count` Gauss points on it. */
  pointsOn(face: SolidFace, count: number): { readonly nodes: readonly Node[]; readonly points: readonly FacePoint[] };
  /** Over the undeformed area of faces, with four points each way unless `count` is given. */
  integralOver(faces: readonly SolidFace[], count?: number): RegionIntegral;
  /** The vertices of some faces, each with orthonormal directions that span the faces there. */
  verticesOn(faces: readonly SolidFace[]): ReadonlyMap<number, readonly Vector3[]>;
  /** The current position of a point of a cell, without the cost of a site. */
  positionAt(cell: SolidCell, local: Vector3): Vec3;
  siteAt(cell: SolidCell, local: Vector3): Site;
}
