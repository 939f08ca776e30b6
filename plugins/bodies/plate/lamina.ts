import { type Lamina, mat, type Mat3, vec, type Vector3 } from "../../../core/index.ts";

function turnTaking(tangent: Vector3, now: vec.Vec3, { axes, director }: Lamina): Mat3 {
  const normal = mat.column(axes, 2);
  const first = vec.unit(vec.reject(now, director));
  const current = mat.fromColumns(first, vec.cross(director, first), director);
  return mat.product(current, [tangent, vec.cross(normal, tangent), normal]);
}

/** The rotation that takes the normal to the director, and turns about that by the mean of all tangents. */
export function rotationOf(lamina: Lamina): Mat3 {
  const [first, second] = mat.transpose(lamina.axes);
  const mean = vec.add(lamina.slopeAlong(first), vec.cross(lamina.slopeAlong(second), lamina.director));
  return turnTaking(first, mean, lamina);
}

/** The same, but turning with one unit tangent, so that to hold it leaves the shear along that line free. */
export function rotationAlong(lamina: Lamina, tangent: Vector3): Mat3 {
  return turnTaking(tangent, lamina.slopeAlong(tangent), lamina);
}
