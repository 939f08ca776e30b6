import type { Vector3 } from "../expression/vector.ts";
import type { Node } from "../terms/node.ts";

/** What makes a material a liquid. A constant that is left out follows from the size of the body. */
export interface Fluid {
  readonly bulkModulus?: number;
  readonly bulkViscosity?: number;
}

/** What a container needs to know of a body of liquid. */
export interface LiquidState {
  readonly bulkModulus: number;
  /** The length that its pressures go with. */
  readonly depth: number;
  /** At the start, at a point of the undeformed model. */
  pressureAt(point: Vector3): number;
  /** At the start. */
  displacementOf(node: Node): Vector3;
}
