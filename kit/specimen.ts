import {
  type AnalysisContext,
  type Body,
  coefficients,
  entryIndex,
  mat,
  type OutputInfo,
  rigidVelocities,
  Role,
  type System,
  vec,
  type Vector3,
} from "../core/index.ts";

/** The outputs of one sample. */
export class Readings {
  private readonly values = new Map<string, number[]>();

  constructor(outputs: readonly OutputInfo[], row: Float64Array) {
    let next = 1;
    for (const { name, size = 1 } of outputs) this.values.set(name, [...row.subarray(next, (next += size))]);
  }

  number(name: string): number {
    return this.values.get(name)![0];
  }

  /** A vector, or an axial result, with three components in either space. */
  vector(name: string): Vector3 {
    const value = this.values.get(name)!;
    return value.length === 1 ? [0, 0, value[0]] : vec.from(value);
  }
}

/** A turn about the origin, and then a shift. */
export interface RigidMotion {
  readonly axis: Vector3;
  readonly angle: number;
  readonly shift: Vector3;
}

/** Small enough for an element that counts whole turns to follow. */
const TURN_STEP = 0.5;

/** A body whose state a check sets, to read its forces, matrices and outputs there. */
export class Specimen {
  readonly system: System;
  readonly body: Body;
  readonly dimension: number;
  /** The coordinates that are not held, then the multipliers. */
  readonly unknowns: readonly number[];
  private readonly context: AnalysisContext;
  private readonly latest: () => Readings;
  private readonly start: Float64Array;
  private readonly forces: Float64Array;

  constructor(context: AnalysisContext, body: Body, latest: () => Readings, dimension: number) {
    const { system } = context;
    this.context = context;
    this.system = system;
    this.body = body;
    this.latest = latest;
    this.dimension = dimension;
    this.start = system.state.all.slice();
    this.forces = system.vector();
    this.unknowns = [...this.forces.keys()].filter((i) => system.constraints.roles[i] !== Role.Held);
  }

  reset(): this {
    this.system.state.all.set(this.start);
    this.system.state.commit();
    return this;
  }

  read(): Readings {
    this.context.record();
    return this.latest();
  }

  residual(): number[] {
    this.system.assembler.residual(this.forces);
    return [...this.forces];
  }

  /** The residuals of the coordinates, each as the work that it would do in a large change. */
  works(): number[] {
    const { state, scales } = this.system;
    const forces = this.residual().slice(0, state.coordinates);
    return forces.map((force, i) => force / scales.weights[i]);
  }

  /** K, C or M, by its entries. The rows and columns of multipliers are the same in all three. */
  matrix(order: 0 | 1 | 2): (row: number, column: number) => number {
    const { system } = this;
    system.beginIterations();
    const values = system.tangent(coefficients(Number(order === 0), Number(order === 1), Number(order === 2))).slice();
    return (row, column) => values[entryIndex(system.assembler.pattern, row, column)] ?? 0;
  }

  /** Moves each coordinate by up to this share of a large change, in a repeatable way that favours none. */
  disturb(share: number): this {
    const { state, scales } = this.system;
    state.move(scales.weights.map((weight, i) => (i < state.coordinates ? (share * wiggle(i, 1)) / weight : 0)));
    state.commit();
    return this;
  }

  /** Gives every velocity, acceleration and multiplier a value. */
  stir(): this {
    const { state, scales } = this.system;
    for (let i = 0; i < state.size; i++) {
      if (i >= state.coordinates) state.q[i] = wiggle(i, 1);
      else [state.v[i], state.a[i]] = [wiggle(i, 2) / scales.weights[i], wiggle(i, 3) / scales.weights[i]];
    }
    state.commit();
    return this;
  }

  /** The velocities of the unknowns in a rigid motion with this velocity at `center`. */
  rigidVelocities(center: Vector3, velocity: Vector3, spin: Vector3): Float64Array {
    const { state, nodes } = this.system;
    const rates = new Float64Array(state.size);
    for (const node of nodes) rates.set(rigidVelocities(state, node, center, velocity, spin), state.indexOf(node));
    return rates;
  }

  /** Moves every node as its kind says, committing on the way so that histories follow. */
  moveRigidly({ axis, angle, shift }: RigidMotion): this {
    const { system } = this;
    const steps = Math.ceil(Math.abs(angle) / TURN_STEP) || 1;
    const turn = mat.rotation(axis, angle / steps);
    for (let step = 1; step <= steps; step++) {
      const motion = this.rigidVelocities(vec.ZERO, vec.ZERO, vec.scale(angle / steps, axis));
      for (const { kind, index, size, reference } of system.nodes) {
        if (kind !== "position" && kind !== "direction") continue;
        const current = vec.add(reference, vec.from([...system.state.q.subarray(index, index + size)]));
        const moved = vec.add(mat.apply(turn, current), kind === "position" && step === steps ? shift : vec.ZERO);
        motion.set(vec.sub(moved, current).slice(0, size), index);
      }
      system.state.move(motion);
      system.commit();
    }
    return this;
  }
}

const wiggle = (i: number, seed: number): number => Math.sin(12.9898 * i * (i + 1) + seed);
