import {
  type AnalysisContext,
  coefficients,
  mat,
  multiply,
  type Node,
  rigidVelocities,
  type System,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { withoutConditions } from "./eigenproblem.ts";
import { LEAST_SPIN, turnVelocities } from "./frames.ts";
import { type Arrow, fitRigidMotion, isTurn, partsOf, spinOf } from "./parts.ts";
import type { Spins } from "./spins.ts";
import { addEntries, type AxesTerms, listAxesTerms } from "./turning-axes.ts";

/** The share of its speed by which a part may miss a rigid turn. */
const RIGID = 1e-4;
/** Mass only decides what stiffness leaves open, and each pass takes out more of the strain that it causes. */
const MASS_SHARE = 1e-12;
const PASSES = 6;

/** Sets the velocities that meet the drives with the least strain. Returns false if there are none. */
function followDrives(system: System): boolean {
  const { state, assembler, constraints } = system;
  const [errors, change] = [system.vector(), system.vector()];
  const [mass, springs] = [coefficients(0, 0, 1), coefficients(1, 0, 0)].map(
    (part) => (system.tangent(part), system.meanDiagonal()),
  );
  const stiffness = withoutConditions(system, assembler.matrix.slice());
  system.tangent(coefficients(1, 0, (MASS_SHARE * springs) / (mass || 1) || 1));
  if (!system.factor()) return false;
  for (let pass = 0; pass < PASSES; pass++) {
    multiply(assembler.pattern, stiffness, state.v, errors);
    assembler.conditions(1, change);
    errors.set(change.subarray(state.coordinates), state.coordinates);
    constraints.heldErrors(1, errors);
    system.cancel(errors, change);
    for (let i = 0; i < state.coordinates; i++) state.v[i] += change[i];
  }
  return true;
}

/** The spin of a part and a point of its axis, if it turns as a rigid whole about a fixed one. */
function axisOf(system: System, part: readonly Node[]): number[] | undefined {
  const spins = part.filter(isTurn).map((node) => spinOf(system, node));
  const hints = spins.flatMap((own) => mat.IDENTITY.map((axis): Arrow => [axis, vec.cross(own, axis)]));
  const { spin, middle, velocity, misfit } = fitRigidMotion(system, part, hints);
  const rate = vec.norm(spin);
  const advance = Math.abs(vec.dot(velocity, spin)) / (rate * system.scales.length);
  const misses = [misfit, advance, ...spins.map((own) => vec.norm(vec.sub(own, spin)))];
  if (rate <= LEAST_SPIN || !misses.every((miss) => miss <= RIGID * rate)) return undefined;
  return [...spin, ...vec.add(middle, vec.scale(rate ** -2, vec.cross(spin, velocity)))];
}

/** The parts that a drive turns as a whole, such as a rotor with its blades, in a steady state. */
export class SteadyTurning {
  private readonly system: System;
  /** For each body, its spin at full speed and a point of its axis. */
  private readonly axes: Float64Array;

  constructor(context: AnalysisContext) {
    this.system = context.system;
    this.axes = context.memory(6 * context.system.scales.bodyCount);
  }

  /** Finds the axes, for a model that has been stopped and committed. Parts with rolls are left to those. */
  find(spins: Spins): void {
    const { q, quaternions } = this.system.state;
    // The stress of an earlier spin resists a rigid turn, so the model as drawn is asked too. Its answer yields.
    q.fill(0);
    quaternions.forEach((_, k) => (quaternions[k] = Number(k % 4 === 0)));
    this.findHere(spins);
    this.system.state.rollBack();
    this.findHere(spins);
    this.system.state.rollBack();
  }

  private findHere({ coordinates: rolls }: Spins): void {
    const { system, axes } = this;
    const parts = followDrives(system) ? partsOf(system) : [];
    for (const part of parts.filter((nodes) => !nodes.some(({ index }) => rolls.includes(index)))) {
      const axis = axisOf(system, part);
      if (axis) for (const { index } of part) axes.set(axis, 6 * system.scales.bodyOf[index]);
    }
  }

  /** Sets the velocities and accelerations for the current positions, at a share of the full centrifugal load. */
  impose(share: number): void {
    const { system } = this;
    this.forEachNode(share, (node, spin, center) => {
      system.state.v.set(rigidVelocities(system.state, node, center, vec.ZERO, spin), node.index);
      turnVelocities(system, [node], spin);
    });
  }

  /** What those add to the tangent, as far as its pattern has room. It overwrites the system's matrix. */
  stiffness(share: number): Float64Array | undefined {
    const { system } = this;
    if (this.axes.every((value) => value === 0)) return undefined;
    const [damping, mass] = [coefficients(0, 1, 0), coefficients(0, 0, 1)].map((part) =>
      withoutConditions(system, system.tangent(part).slice()),
    );
    const terms: AxesTerms = { stiffness: [], damping: [] };
    this.forEachNode(share, (node, spin) => listAxesTerms(system, { damping, mass }, node, spin, terms));
    addEntries(system, mass.fill(0), terms.stiffness);
    return mass;
  }

  private forEachNode(share: number, visit: (node: Node, spin: Vector3, center: Vector3) => void): void {
    const { system, axes } = this;
    for (const node of system.nodes) {
      const at = 6 * system.scales.bodyOf[node.index];
      if (axes[at] === 0 && axes[at + 1] === 0 && axes[at + 2] === 0) continue;
      const [spin, center] = [at, at + 3].map((from) => vec.from([...axes.subarray(from, from + 3)]));
      visit(node, vec.scale(Math.sqrt(share), spin), center);
    }
  }
}
