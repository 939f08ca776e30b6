import { mat, type Matrix3, vec } from "../../core/index.ts";
import type { RigidMotion, Specimen } from "../specimen.ts";
import { largest, type Measure, mismatch } from "../verdict.ts";

const DISTURBANCE = 0.01;
const LIMIT = 1e-8;

/** More than half a turn, where an angle that is found afresh would jump. */
export const largeMotion = (dimension: number): RigidMotion =>
  dimension === 2
    ? { axis: vec.Z, angle: 3.9, shift: [1.3, -0.7, 0] }
    : { axis: vec.unit([2, -3, 5]), angle: 3.9, shift: [1.3, -0.7, 0.4] };

/** Axes in which nothing is special. */
export const skewAxes = (dimension: number): Matrix3 =>
  mat.rotation(dimension === 2 ? vec.Z : vec.unit([-1, 2, 4]), 2.2);

/** A free body has no force or energy as drawn, and a rigid motion changes neither that nor a deformed one's energy. */
export function rigidMotionErrors(specimen: Specimen, motion = largeMotion(specimen.dimension)): Measure[] {
  const stored = (): number => specimen.read().number("stored");
  const force = largest(specimen.reset().disturb(DISTURBANCE).works());
  const energy = stored();
  specimen.moveRigidly(motion);
  const change = mismatch([stored()], [energy]);
  const moved = specimen.reset().moveRigidly(motion).works();
  return [
    ["force", largest(moved) / force, LIMIT],
    ["strain energy", mismatch([stored()], [0], Math.abs(energy)), LIMIT],
    ["change of a deformed body's energy", change, LIMIT],
  ];
}
