import {
  type BuildContext,
  field,
  less,
  mat,
  type Mat3,
  type Matrix3,
  type Motion,
  neg,
  type Node,
  parameter,
  planarMotion,
  type Scalar,
  type Station,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { fromAngle, fromUnit, matrixOf, swing, toVector, type Turn } from "./turns.ts";

export const KINEMATICS = field
  .word("rotations of any size, the default; moderate ones, which stretch the beam; or small ones", [
    "finite",
    "von_karman",
    "linear",
  ])
  .default("finite");

export type Kinematics = typeof KINEMATICS.received;

/** In degrees. At each, what the theory leaves out is a few per cent of what it keeps. */
const RANGES = { von_karman: 15, linear: 10 };

/** A node's rotation comes as a quaternion in space, and as an angle in a plane. */
const isQuaternion = (rotation: readonly Scalar[]): boolean => rotation.length === 4;

export const turnOf = (rotation: readonly Scalar[]): Turn =>
  isQuaternion(rotation) ? fromUnit(rotation) : fromAngle(rotation[0]);

export const vectorOf = (rotation: readonly Scalar[]): Vec3 =>
  isQuaternion(rotation) ? toVector(fromUnit(rotation)) : [0, 0, rotation[0]];

/** What a node's rotation adds to a vector, in this theory. */
export const swingOf = (kinematics: Kinematics, rotation: readonly Scalar[], x: Vec3): Vec3 =>
  kinematics === "finite" ? swing(turnOf(rotation), x) : vec.cross(vectorOf(rotation), x);

export const rotationNode = (body: BuildContext): Node => body.node(body.space === "planar" ? "angle" : "rotation");

/** Warns if a run turns any of these nodes further than small-rotation kinematics allow. */
export function watchRotations(kinematics: Kinematics, nodes: readonly Node[], body: BuildContext): void {
  if (kinematics === "finite") return;
  const degrees = RANGES[kinematics];
  const message = `"${body.name}" turns by more than ${degrees} deg, which is too far for ${kinematics} kinematics`;
  for (const { displacement } of nodes) {
    const angle = vectorOf(displacement);
    body.warnIf(less(((degrees * Math.PI) / 180) ** 2, vec.dot(angle, angle)), message, "use kinematics = finite");
  }
}

/** A vector as data. What is always zero is left out, so that it folds away. */
export const packed = (vector: Vector3, dimension: number): number[] => vector.slice(0, dimension);

export const packedAxes = (axes: Matrix3, dimension: number): number[] =>
  dimension === 2 ? packed(mat.column(axes, 0), 2) : mat.transpose(axes).flat();

/** The local axes as rows, which take a vector from world axes into them. */
export function axesFrom(data: readonly Scalar[]): Mat3 {
  if (data.length === 2) return [vec.from(data), [neg(data[1]), data[0], 0], vec.Z];
  return [vec.from(data.slice(0, 3)), vec.from(data.slice(3, 6)), vec.from(data.slice(6))];
}

/** The pose of a cross-section that has turned by an angle in a plane, or by a turn in space. */
export function poseOf(station: Station, position: Vec3, turn: { angle: Scalar } | Turn): Motion {
  if ("angle" in turn) return planarMotion(station, position, turn.angle);
  const rotation = turn.squared === 1 ? mat.fromQuaternion([turn.w, ...turn.v]) : matrixOf(turn);
  return { position, rotation, tangent: mat.apply(rotation, vec.from(mat.column(station.axes, 0).map(parameter))) };
}

export const poseOfNode = (station: Station, { current }: Node, { displacement }: Node): Motion =>
  poseOf(station, current, isQuaternion(displacement) ? fromUnit(displacement) : { angle: displacement[0] });
