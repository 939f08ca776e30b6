import { EigenvalueDecomposition, LuDecomposition, Matrix } from "ml-matrix";
import { type AnalysisContext, coefficients, Role, type System } from "../../core/index.ts";
import { forEachEntry, tangentOf, withoutConditions } from "./eigenproblem.ts";

/** Beyond this, dense matrices take minutes. */
const MOST_COORDINATES = 600;
/** A root with an imaginary part below this share is real. */
const REAL = 1e-6;
/** A flexibility below this share of the largest is that of a motion which the joints forbid. */
const RIGID = 1e-13;

/** A value for each free coordinate, and then for each multiplier. */
export type Values = readonly number[];

export interface DenseMode {
  /** In rad/s. */
  readonly frequency: number;
  readonly shape: Values;
  /** Takes forces to this mode's acceleration. With a symmetric model it is the shape over its mass. */
  readonly test: Values;
}

export const dot = (a: Values, b: Values): number => a.reduce((total, value, i) => total + value * b[i], 0);
export const times = (matrix: Matrix, x: Values): number[] => matrix.mmul(Matrix.columnVector([...x])).getColumn(0);

/** The sum of vectors times their factors. */
export const combine = (...terms: (readonly [factor: number, vector: Values])[]): number[] =>
  terms[0][1].map((_, i) => terms.reduce((total, [factor, vector]) => total + factor * vector[i], 0));

/** A small planar model without dampers, in its free coordinates, for the methods that need whole matrices. */
export class DenseModel {
  readonly free: readonly number[];
  readonly stiffness: Matrix;
  readonly mass: Matrix;
  /** The state that it was made in, and that motions are measured from. */
  readonly origin: Values;
  /** The free coordinates that have mass, and the others, by their place among the free. */
  readonly heavy: number[];
  readonly light: number[];
  readonly system: System;
  private readonly context: AnalysisContext;
  private readonly forces: Float64Array;

  constructor(context: AnalysisContext, method: string) {
    const { system } = context;
    const { state, constraints } = system;
    this.context = context;
    this.system = system;
    this.forces = system.vector();
    this.free = [...constraints.roles.keys()].filter((i) => constraints.roles[i] !== Role.Held);
    this.origin = this.pick(state.q);
    const refuse = (what: string, near?: number): never =>
      context.fail(`${method} cannot take ${what}`, "use a dynamic analysis", near);
    if (constraints.speedRows.length > 0) refuse("a condition on speeds", constraints.speedRows[0]);
    const [redundant] = system.redundancy.involved;
    if (redundant !== undefined) refuse("redundant joints", redundant);
    if (state.rotations.length > 0) refuse("rotations in space", state.rotations[0]);
    if (system.isNonsmooth) refuse("contact");
    if (this.free.length > MOST_COORDINATES) refuse(`more than ${MOST_COORDINATES} free coordinates`);
    const places = [...this.free.keys()];
    const damping = this.dense(withoutConditions(system, tangentOf(system, coefficients(0, 1, 0))));
    const damped = places.find((i) => damping.getRow(i).some((value) => value !== 0));
    if (damped !== undefined) refuse("damping, flow or spin", this.free[damped]);
    this.stiffness = this.dense(tangentOf(system, coefficients(1, 0, 0)));
    this.mass = this.dense(withoutConditions(system, tangentOf(system, coefficients(0, 0, 1))));
    this.heavy = places.filter((i) => this.mass.get(i, i) !== 0);
    this.light = places.filter((i) => this.mass.get(i, i) === 0);
    if (this.heavy.length === 0) context.fail("nothing that has mass can move", "give the material a density");
  }

  pick(all: Float64Array): number[] {
    return this.free.map((i) => all[i]);
  }

  /** Sets the state. What is left out is zero. */
  place(motion?: Values, velocity?: Values, acceleration?: Values): void {
    const { free, origin } = this;
    const { q, v, a } = this.system.state;
    for (let k = 0; k < free.length; k++) {
      q[free[k]] = origin[k] + (motion?.[k] ?? 0);
      v[free[k]] = velocity?.[k] ?? 0;
      a[free[k]] = acceleration?.[k] ?? 0;
    }
  }

  /** Inertia plus resistance minus load. It leaves the state there. */
  residual(motion?: Values, velocity?: Values, acceleration?: Values): number[] {
    this.place(motion, velocity, acceleration);
    this.system.assembler.residual(this.forces);
    return this.pick(this.forces);
  }

  /** The largest part of a motion, where 1 is a radian or the size of the model. */
  sizeOf(motion: Values): number {
    const { state, scales } = this.system;
    return Math.max(...this.free.map((i, k) => (i < state.coordinates ? Math.abs(motion[k]) * scales.weights[i] : 0)));
  }

  /** Solves with the stiffness less the mass times a squared frequency. */
  solverAt(squared: number): (forces: Values) => number[] {
    const factors = new LuDecomposition(Matrix.sub(this.stiffness, Matrix.mul(this.mass, squared)));
    if (factors.isSingular()) this.context.fail("some motion is held by nothing", "add a support");
    return (forces) => factors.solve(Matrix.columnVector([...forces])).getColumn(0);
  }

  /** The lowest modes, or as many of them as are vibrations. No matrix need be symmetric. */
  modes(count: number): DenseMode[] {
    const { heavy, stiffness, mass } = this;
    const { realEigenvalues: real, imaginaryEigenvalues: imaginary } = new EigenvalueDecomposition(
      new Matrix(heavy.map(this.flexibility())).subMatrixColumn(heavy),
    );
    const order = [...real.keys()].toSorted((a, b) => Math.abs(real[b]) - Math.abs(real[a])).slice(0, count);
    const unfit = order.findIndex(
      (k) => !(Math.abs(imaginary[k]) < REAL * real[k] && real[k] > RIGID * real[order[0]]),
    );
    if (unfit === 0) this.context.fail("the model is not stable in this state", "add a support, or lower the load");
    return order.slice(0, unfit < 0 ? count : unfit).map((k) => {
      const shape = inverseIteration(stiffness, mass, 1 / real[k]);
      const left = inverseIteration(stiffness.transpose(), mass.transpose(), 1 / real[k]);
      const test = combine([1 / dot(left, times(mass, shape)), left]);
      return { frequency: Math.sqrt(dot(test, times(stiffness, shape))), shape, test };
    });
  }

  /** The motion under the inertia of a unit acceleration of one coordinate. */
  private flexibility(): (i: number) => number[] {
    const solve = this.solverAt(0);
    return (i) => solve(this.mass.getColumn(i));
  }

  private dense(values: Float64Array): Matrix {
    const { system, free } = this;
    const places = new Map(free.map((i, k) => [i, k]));
    const dense = Matrix.zeros(free.length, free.length);
    forEachEntry(system, (k, row, column) => {
      if (places.has(row) && places.has(column)) dense.set(places.get(row)!, places.get(column)!, values[k]);
    });
    return dense;
  }
}

function inverseIteration(stiffness: Matrix, mass: Matrix, squared: number): number[] {
  const factors = new LuDecomposition(Matrix.sub(stiffness, Matrix.mul(mass, squared * (1 - 1e-5))));
  let vector = Matrix.columnVector(Array.from({ length: mass.rows }, (_, i) => Math.cos(i * i)));
  for (let pass = 0; pass < 6; pass++) {
    vector = factors.solve(mass.mmul(vector));
    vector.div(vector.norm());
  }
  return vector.getColumn(0);
}
