import { findAccelerations, type Node, Role, type System, vec, type Vector3 } from "../../core/index.ts";
import { type Arrow, fitRigidMotion, isTurn, isVector, partsOf, spinOf, valuesOf } from "./parts.ts";

/** The axes in which a part of the model stands still. */
export interface Frame {
  readonly nodes: readonly Node[];
  readonly spin: Vector3;
  /** The rate, in rad/s, of whatever motion these axes do not account for. */
  readonly unrest: number;
}

/** In rad/s: a slower spin is what round-off leaves of rest. */
export const LEAST_SPIN = 1e-6;
/** A part turns rigidly if what is left of its vibration is less than this share of its speed. */
const RIGID = 0.05;
/** The share of gravity that may lie across the axis. */
const UPRIGHT = 1e-2;

/** How far, in rad or model sizes, a path is followed to see whether it is a circle. */
const PROBE = 1e-5;

/** Any path of a lone point is a circle for an instant, but only on a steady one does its acceleration turn too. */
function staysOnCircle(system: System, point: Node, spin: Vector3): boolean {
  const { state, scales } = system;
  const saved = state.all.slice();
  const rate = vec.norm(spin);
  const span = PROBE / state.v.reduce((most, speed, i) => Math.max(most, Math.abs(speed) * scales.weights[i]), rate);
  const before = valuesOf(state.a, point);
  state.move(state.v.map((speed) => span * speed));
  state.a.forEach((acceleration, i) => (state.v[i] += span * acceleration));
  findAccelerations(system);
  const jerk = vec.scale(1 / span, vec.sub(valuesOf(state.a, point), before));
  state.all.set(saved);
  state.commit();
  const misses = [
    vec.scale(1 / rate, vec.sub(jerk, vec.cross(spin, before))),
    vec.sub(before, vec.cross(spin, valuesOf(state.v, point))),
  ];
  return misses.every((miss) => vec.norm(miss) <= RIGID * vec.norm(before));
}

/** Whether the part has a body that can move but does not turn, whose mounts are then fixed in direction. */
function hasHousing(system: System, nodes: readonly Node[], rate: number): boolean {
  const { constraints, scales } = system;
  const standing = nodes.filter((node) => isTurn(node) && vec.norm(spinOf(system, node)) < RIGID * rate);
  const bodies = new Set(standing.map(({ index }) => scales.bodyOf[index]));
  return nodes.some(
    ({ index, size }) =>
      bodies.has(scales.bodyOf[index]) && constraints.roles.subarray(index, index + size).includes(Role.Free),
  );
}

function frameOf(system: System, nodes: readonly Node[], gravity: Vector3): Frame {
  const { v, a } = system.state;
  const points = nodes.filter(({ kind }) => kind === "position");
  const fastest = points.reduce((most, node) => Math.max(most, vec.norm(valuesOf(v, node))), 0);
  const paths = points.map((node): Arrow => [valuesOf(v, node), valuesOf(a, node)]);
  const hints = paths.map(([first, second]): Arrow => [vec.scale(1 / fastest, first), vec.scale(1 / fastest, second)]);
  const { spin, speed, misfit } = fitRigidMotion(system, nodes, fastest > 0 ? hints : []);
  const still = { nodes, spin: vec.ZERO, unrest: 0 };
  if (speed <= LEAST_SPIN) return still;
  if (misfit > RIGID * speed) return { ...still, unrest: misfit };
  const rate = vec.norm(spin);
  if (rate <= LEAST_SPIN) return still;
  const vectors = nodes.filter(isVector);
  if (vectors.length === 1 && !staysOnCircle(system, vectors[0], spin)) return { ...still, unrest: speed };
  // A rigid rotor whirls in the axes of its housing, while a flexible one still needs its own.
  if (hasHousing(system, nodes, rate))
    return vectors.length > nodes.filter(isTurn).length ? { nodes, spin, unrest: rate } : { ...still, unrest: speed };
  const isUpright = vec.norm(vec.cross(spin, gravity)) <= UPRIGHT * rate * vec.norm(gravity);
  return { nodes, spin, unrest: isUpright ? 0 : rate };
}

/** For the current velocities and accelerations. A part that does not turn rigidly keeps the fixed axes. */
export const findFrames = (system: System, gravity: Vector3): Frame[] =>
  partsOf(system).map((nodes) => frameOf(system, nodes, gravity));

/** Sets the accelerations that keep some nodes still in axes that turn at `spin`. */
export function turnVelocities({ state }: System, nodes: readonly Node[], spin: Vector3): void {
  for (const node of nodes.filter(isVector))
    state.a.set(vec.cross(spin, valuesOf(state.v, node)).slice(0, node.size), node.index);
}
