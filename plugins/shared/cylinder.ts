import { type Body, mat, type Vector3 } from "../../core/index.ts";

export interface Cylinder {
  readonly center: Vector3;
  readonly axis: Vector3;
  readonly radius: number;
}

/** The shape of a rigid body in the undeformed model, if it is a cylinder. */
export function cylinderOf({ shape, center, orientation = mat.IDENTITY }: Body): Cylinder | undefined {
  if (shape?.geometry.type !== "cylinder" || !center) return undefined;
  return { center: center.reference, axis: mat.apply(orientation, shape.geometry.axis), radius: shape.geometry.radius };
}
