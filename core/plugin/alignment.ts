import type { Scalar } from "../expression/expr.ts";
import type { Mat3 } from "../expression/matrix.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";

/** A line that a vehicle follows, by the distance along it. */
export interface Alignment {
  position(distance: Scalar): Vec3;
  /** Forwards, to the left and up from the plane of the rails, as columns. */
  axes(distance: Scalar): Mat3;
  /** How far it has turned to the left, counting whole turns. */
  heading(distance: Scalar): Scalar;
  /** The distance of its point that is nearest to this one. */
  nearest(point: Vector3): number;
}
