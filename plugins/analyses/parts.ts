import { mat, type Matrix3, type Node, Role, type System, vec, type Vector3 } from "../../core/index.ts";

/** A vector that may turn with a part, and its rate. */
export type Arrow = readonly [vector: Vector3, rate: Vector3];

/** The rigid motion that is closest to that of a part. Speeds are in model sizes per second. */
export interface RigidFit {
  readonly spin: Vector3;
  readonly middle: Vector3;
  readonly velocity: Vector3;
  /** The largest speed of a point or a slope, and the largest that the fit leaves over. */
  readonly speed: number;
  readonly misfit: number;
}

/** Hints count so little that they only decide what the points and slopes leave open. */
const HINT_WEIGHT = 1e-8;

export const isVector = ({ kind }: Node): boolean => kind === "position" || kind === "direction";
export const isTurn = ({ kind }: Node): boolean => kind === "angle" || kind === "rotation";

export const valuesOf = (array: Float64Array, { index, size }: Node): Vector3 =>
  vec.from([...array.subarray(index, index + size)]);

/** The axes of a rotation node, in which its velocities are given. */
export const axesOf = ({ state }: System, { rotationIndex }: Node): Matrix3 =>
  mat.fromQuaternion([...state.quaternions.subarray(4 * rotationIndex, 4 * rotationIndex + 4)]);

/** The angular velocity of an angle or a rotation, in world axes. */
export function spinOf(system: System, node: Node): Vector3 {
  const { v } = system.state;
  return node.kind === "angle" ? [0, 0, v[node.index]] : mat.apply(axesOf(system, node), valuesOf(v, node));
}

/** The groups of nodes that act on each other other than through the ground. */
export function partsOf({ assembler, constraints, nodes, scales, state }: System): Node[][] {
  const { size, rowStart, columns } = assembler.pattern;
  const leaders = Int32Array.from({ length: scales.bodyCount + size }, (_, i) => i);
  const leaderOf = (unknown: number): number => {
    let i = unknown < state.coordinates ? scales.bodyOf[unknown] : scales.bodyCount + unknown;
    while (leaders[i] !== i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  const acts = (i: number): boolean => i < state.coordinates || constraints.roles[i] === Role.Multiplier;
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row]; acts(row) && k < rowStart[row + 1]; k++) {
      if (acts(columns[k])) leaders[leaderOf(columns[k])] = leaderOf(row);
    }
  }
  const parts = new Map<number, Node[]>();
  for (const node of nodes) {
    const leader = leaderOf(node.index);
    if (!parts.has(leader)) parts.set(leader, []);
    parts.get(leader)!.push(node);
  }
  return [...parts.values()];
}

function fitSpin(arrows: readonly Arrow[], hints: readonly Arrow[]): Vector3 {
  let normal = mat.scale(HINT_WEIGHT * 1e-7 * (1 + arrows.length), mat.IDENTITY);
  let moment = vec.ZERO;
  for (const [k, [vector, rate]] of [...arrows, ...hints].entries()) {
    const weight = k < arrows.length ? 1 : HINT_WEIGHT;
    normal = mat.add(normal, mat.scale(-weight, mat.product(mat.skew(vector), mat.skew(vector))));
    moment = vec.add(moment, vec.scale(weight, vec.cross(vector, rate)));
  }
  return mat.apply(mat.inverse(normal), moment);
}

export function fitRigidMotion({ state, scales }: System, part: readonly Node[], hints: readonly Arrow[]): RigidFit {
  const arrowsOf = (kind: string): Arrow[] =>
    part
      .filter((node) => node.kind === kind)
      .map((node) => [vec.add(node.reference, valuesOf(state.q, node)), valuesOf(state.v, node)]);
  const points = arrowsOf("position");
  const [middle, velocity] = [0, 1].map((k) =>
    points.reduce((mean, point) => vec.add(mean, vec.scale(1 / points.length, point[k])), vec.ZERO),
  );
  const scaled = (a: Vector3, b: Vector3): Vector3 => vec.scale(1 / scales.length, vec.sub(a, b));
  const arrows = [
    ...points.map(([place, rate]): Arrow => [scaled(place, middle), scaled(rate, velocity)]),
    ...arrowsOf("direction"),
  ];
  const spin = fitSpin(arrows, hints);
  let [speed, misfit] = [vec.norm(velocity) / scales.length, 0];
  for (const [vector, rate] of arrows) {
    speed = Math.max(speed, vec.norm(rate));
    misfit = Math.max(misfit, vec.norm(vec.sub(rate, vec.cross(spin, vector))));
  }
  return { spin, middle, velocity, speed, misfit };
}
