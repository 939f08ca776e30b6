import {
  type AnalysisContext,
  coefficients,
  type Entry,
  entryIndex,
  mat,
  type Node,
  Role,
  type System,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { forEachEntry, pinIdleMotions, tangentOf, withoutConditions } from "./eigenproblem.ts";
import { type Frame, LEAST_SPIN, turnVelocities } from "./frames.ts";
import { axesOf, spinOf } from "./parts.ts";
import { addEntries, type AxesTerms, listAxesTerms } from "./turning-axes.ts";

/** Small motions obey (s² M + s C + K) x = 0. A condition on speeds has its row in C and K, any other in K alone. */
export interface Linearised {
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  readonly mass: Float64Array;
  /** The entries for which the system's pattern has no room. */
  readonly beyond: { readonly stiffness: Entry[]; readonly damping: Entry[] };
}

/** An inertia that changes by less than this share as it turns is that of a body of revolution. */
const ROUNDNESS = 1e-3;
/** A rotation whose spin is within this share of that of its part turns with it. */
const SAME_SPIN = 0.05;
/** A force out of balance counts beyond these shares of the forces that meet, and of those of a large motion. */
const IMBALANCE = 1e-6;
const ROUND_OFF = 1e-14;

function isRoundAbout(system: System, mass: Float64Array, first: number, spin: Vector3): boolean {
  const inertia = mat.build((i, j) => mass[entryIndex(system.assembler.pattern, first + i, first + j)] ?? 0);
  const turn = mat.skew(vec.unit(spin));
  const change = mat.add(mat.product(turn, inertia), mat.scale(-1, mat.product(inertia, turn)));
  return mat.contract(change, change) <= ROUNDNESS ** 2 * mat.contract(inertia, inertia);
}

/** The spin of the axes in which a node is linearised: that of its part, unless it is an uneven rotor within that. */
function axesSpinOf(context: AnalysisContext, mass: Float64Array, node: Node, spin: Vector3): Vector3 {
  const { system } = context;
  if (node.kind !== "rotation") return spin;
  const own = spinOf(system, node);
  const relative = mat.apply(mat.transpose(axesOf(system, node)), vec.sub(own, spin));
  if (vec.norm(relative) <= Math.max(LEAST_SPIN, SAME_SPIN * vec.norm(spin))) return own;
  if (isRoundAbout(system, mass, node.index, relative)) return spin;
  context.warn(
    `"${system.ownerOf(node.index).name}" spins but is no body of revolution about that axis, so its modes are those seen in its own turning axes`,
    "they hold while nothing that resists its tilting stands still; otherwise use a dynamic analysis",
    node.index,
  );
  return own;
}

function addIdleSprings(system: System, { stiffness, damping, mass }: Linearised): void {
  const { matrix, diagonal } = system.assembler;
  const [springs, inertia] = [stiffness, mass].map((values) => (matrix.set(values), system.meanDiagonal()));
  const root = Math.sqrt(springs / inertia) || 1;
  matrix.forEach((_, k) => (matrix[k] = stiffness[k] + root * (damping[k] + root * mass[k])));
  for (const [index, spring] of pinIdleMotions(system)) stiffness[diagonal[index]] += spring;
}

export function actsOnFree(system: System, matrix: Float64Array): boolean {
  const { roles } = system.constraints;
  let acts = false;
  forEachEntry(system, (k, row, column) => {
    acts ||= matrix[k] !== 0 && roles[row] !== Role.Held && roles[column] === Role.Free;
  });
  return acts;
}

/** About the current state, whose accelerations and multipliers must fit it. */
export function linearise(context: AnalysisContext, frames: readonly Frame[]): Linearised {
  const { system } = context;
  const { rowStart } = system.assembler.pattern;
  const stiffness = tangentOf(system, coefficients(1, 0, 0, 1));
  const conditions = tangentOf(system, coefficients(0, 0, 0));
  const damping = withoutConditions(system, tangentOf(system, coefficients(0, 1, 0)));
  const mass = withoutConditions(system, tangentOf(system, coefficients(0, 0, 1)));
  if (!actsOnFree(system, mass)) {
    context.fail("nothing that has mass can move", "give the material a density, or remove a support");
  }
  for (const row of system.constraints.speedRows) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) stiffness[k] -= damping[k] = conditions[k];
  }
  const terms: AxesTerms = { stiffness: [], damping: [] };
  for (const { nodes, spin } of frames) {
    for (const node of nodes.filter(({ kind }) => kind === "rotation" || vec.norm(spin) > 0))
      listAxesTerms(system, { damping, mass }, node, axesSpinOf(context, mass, node, spin), terms);
  }
  const beyond = {
    stiffness: addEntries(system, stiffness, terms.stiffness),
    damping: addEntries(system, damping, terms.damping),
  };
  const linearised = { stiffness, damping, mass, beyond };
  addIdleSprings(system, linearised);
  return linearised;
}

/** The coordinate whose forces are furthest out of balance at rest in its frame, or -1 if none clearly is. */
export function findUnbalanced(system: System, frames: readonly Frame[] = []): number {
  const { state, assembler, constraints, scales } = system;
  const [stiffness, damping] = [coefficients(1, 0, 0), coefficients(0, 1, 0)].map((part) => tangentOf(system, part));
  const allowed = new Float64Array(state.size);
  forEachEntry(system, (k, row, column) => {
    const roundOff = column < state.coordinates ? ROUND_OFF / scales.weights[column] : 0;
    allowed[row] += Math.abs(stiffness[k]) * (IMBALANCE * Math.abs(state.q[column]) + roundOff);
    allowed[row] += IMBALANCE * Math.abs(damping[k] * state.v[column]);
  });
  const [forces, accelerations] = [system.vector(), state.a.slice()];
  state.a.fill(0);
  for (const { nodes, spin } of frames.filter((frame) => vec.norm(frame.spin) > 0)) {
    turnVelocities(system, nodes, spin);
    // A rotor's own axes spin against the frame, so its velocities change in them.
    for (const node of nodes.filter(({ kind }) => kind === "rotation")) {
      const rate = vec.cross(spin, spinOf(system, node));
      state.a.set(mat.apply(mat.transpose(axesOf(system, node)), rate), node.index);
    }
  }
  assembler.residual(forces);
  state.a.set(accelerations);
  const free = [...forces.keys()].filter((i) => constraints.roles[i] === Role.Free);
  let largest = free.reduce((most, i) => Math.max(most, allowed[i] / scales.weights[i]), 0);
  let worst = -1;
  for (const i of free) {
    const force = Math.abs(forces[i]) / scales.weights[i];
    if (force > largest) [largest, worst] = [force, i];
  }
  return worst;
}
