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

/** Circles on a cylinder, in order along its axis: its two rims, or `count` on each end if they bulge. */
export function ringsOf(
  { radius, length, bulge = 0 }: { readonly radius: number; readonly length: number; readonly bulge?: number },
  count: number,
): { along: number; radius: number }[] {
  const angles = Array.from({ length: bulge > 0 ? count : 1 }, (_, k) => (Math.PI * k) / (2 * count - 1));
  const end = angles.map((angle) => ({
    along: length / 2 + bulge * Math.sin(angle),
    radius: radius * Math.cos(angle),
  }));
  return [...end.map((ring) => ({ ...ring, along: -ring.along })).reverse(), ...end];
}
