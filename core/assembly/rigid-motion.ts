import * as mat from "../expression/matrix.ts";
import * as vec from "../expression/vector.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { State } from "../system/state.ts";
import type { Node } from "../terms/node.ts";

/** The velocities of a node, where it is now, in a rigid motion with this velocity at `center`. */
export function rigidVelocities(state: State, node: Node, center: Vector3, velocity: Vector3, spin: Vector3): number[] {
  const { kind, index, size, reference } = node;
  if (kind === "angle") return [spin[2]];
  if (kind === "rotation") {
    const quaternion = [...state.quaternions.subarray(4 * node.rotationIndex, 4 * node.rotationIndex + 4)];
    return [...mat.apply(mat.transpose(mat.fromQuaternion(quaternion)), spin)];
  }
  if (kind !== "position" && kind !== "direction") return Array.from({ length: size }, () => 0);
  const current = vec.add(reference, vec.from([...state.q.subarray(index, index + size)]));
  const rates =
    kind === "position" ? vec.add(velocity, vec.cross(spin, vec.sub(current, center))) : vec.cross(spin, current);
  return rates.slice(0, size);
}
