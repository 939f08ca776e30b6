import { mat, vec, type Vector3 } from "../../core/index.ts";
import type { Verdict } from "../family.ts";
import type { Specimen } from "../specimen.ts";
import type { Subject } from "../subject.ts";
import { judge, mismatch } from "../verdict.ts";
import { largeMotion } from "./rigid-motion.ts";

/** Sites go where the nodes take them. For each of `points`, the model has the outputs `move` and `y` with its number. */
export function checkSites(subject: Subject, specimen: Specimen, points: readonly Vector3[]): Verdict {
  const motion = { ...largeMotion(3), ...(!subject.has("rigid_motion") && { angle: 0 }) };
  const turn = mat.rotation(motion.axis, motion.angle);
  const readings = specimen.moveRigidly(motion).read();
  const found = (name: string): number[] => points.flatMap((_, k) => readings.vector(`${name}${k}`));
  const moves = points.flatMap((point) => vec.sub(vec.add(mat.apply(turn, point), motion.shift), point));
  const axes = points.flatMap(() => mat.column(turn, 1));
  return judge([
    ["position in a rigid motion", mismatch(found("move"), moves, 1), 1e-9],
    ["axes in a rigid motion", mismatch(found("y"), axes, 1), 1e-9],
  ]);
}
