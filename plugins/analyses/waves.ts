import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { EigenError, multiply, type System, vec, type Vector3 } from "../../core/index.ts";
import type { Linearised } from "./linearisation.ts";
import { alignRepeated, type Mode, modeOf } from "./participation.ts";

/** Vectors for each load, and for each mode that is asked for. */
const DEPTH = 40;
const DEPTH_PER_MODE = 8;
/** A vector that keeps less than this share of its length is nothing new. */
const EXHAUSTED = 1e-9;
/** A mode whose flexible bodies carry less than this share of their mass along is a circulation. */
const IDLE_SHARE = 1e-4;
/** A squared frequency below this share of the shift is that of a rigid motion. */
const RIGID = 1e-6;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** A unit shift of all the bodies, or of those that have slopes. */
function shiftOf(system: System, direction: Vector3, isOfAll: boolean): Float64Array {
  const { bodyOf } = system.scales;
  const flexible = new Set(system.nodes.filter(({ kind }) => kind === "direction").map(({ index }) => bodyOf[index]));
  const shift = new Float64Array(system.state.size);
  for (const { kind, index } of system.nodes) {
    if (kind === "position" && (isOfAll || flexible.has(bodyOf[index]))) shift.set(direction, index);
  }
  return shift;
}

/** The motions that some loads stir, orthonormal in the mass (Wilson, Yuan and Dickens, 1982). */
class StirredSpace {
  /** The mass matrix times each vector, and the response to that force. */
  readonly momenta: Float64Array[] = [];
  readonly responses: Float64Array[] = [];
  private readonly vectors: Float64Array[] = [];
  private readonly system: System;
  private readonly mass: Float64Array;
  private readonly work: Float64Array;

  constructor(system: System, { stiffness, mass }: Linearised, shift: number) {
    const { matrix } = system.assembler;
    this.system = system;
    this.mass = mass;
    this.work = system.vector();
    matrix.forEach((_, k) => (matrix[k] = stiffness[k] + shift * mass[k]));
    if (!system.factor()) throw new EigenError("some motion is held by nothing", system.constraints.solver.singularRow);
  }

  times(matrix: Float64Array, vector: Float64Array): Float64Array {
    const product = new Float64Array(vector.length);
    multiply(this.system.assembler.pattern, matrix, vector, product);
    return product;
  }

  grow(loads: readonly Float64Array[], depth: number): void {
    let front = loads.map((load) => this.respond(load));
    for (let level = 0; level < depth; level++) front = front.flatMap((vector) => this.add(vector.slice()));
  }

  private respond(force: Float64Array): Float64Array {
    const { work, system } = this;
    work.set(force);
    system.constraints.solver.solve(work, work);
    for (const { index } of system.constraints.held) work[index] = 0;
    return work.slice().fill(0, system.state.coordinates);
  }

  /** Gives the response to the vector, if that is new. */
  private add(vector: Float64Array): Float64Array[] {
    const before = dot(vector, this.times(this.mass, vector));
    for (let pass = 0; pass < 2; pass++) {
      this.vectors.forEach((known, k) => {
        const share = dot(vector, this.momenta[k]);
        for (let i = 0; i < vector.length; i++) vector[i] -= share * known[i];
      });
    }
    const momentum = this.times(this.mass, vector);
    const length = Math.sqrt(dot(vector, momentum));
    if (!(length > EXHAUSTED * Math.sqrt(before))) return [];
    this.vectors.push(vector.map((entry) => entry / length));
    this.momenta.push(momentum.map((entry) => entry / length));
    this.responses.push(this.respond(this.momenta.at(-1)!));
    return this.responses.slice(-1);
  }
}

/**
 * The modes of a model with a liquid, lowest first. Hundreds of circulations lie below its waves, so the search starts
 * from a shake along each direction, which stirs none of them. Damping is taken mode by mode.
 */
export function stirredModes(
  system: System,
  linearised: Linearised,
  directions: readonly Vector3[],
  count: number,
): Mode[] {
  const { mass, damping } = linearised;
  const shift = (2 * Math.PI * system.waves!.typical) ** 2;
  const space = new StirredSpace(system, linearised, shift);
  const loadsOn = (isOfAll: boolean): Float64Array[] =>
    directions.map((direction) => space.times(mass, shiftOf(system, direction, isOfAll)));
  const shakes = loadsOn(false);
  space.grow([...shakes, ...loadsOn(true)], DEPTH + DEPTH_PER_MODE * count);
  const { momenta, responses } = space;
  if (momenta.length === 0) return [];
  const projected = new Matrix(momenta.map((momentum) => responses.map((response) => dot(momentum, response))));
  const symmetric = Matrix.add(projected, projected.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const least = IDLE_SHARE * dot(shakes[0], shiftOf(system, directions[0], false));
  const modes = realEigenvalues.flatMap((flexibility, m) => {
    const squared = 1 / flexibility - shift;
    if (!(flexibility > 0)) return [];
    const re = new Float64Array(system.state.size);
    responses.forEach((response, k) => {
      const share = eigenvectorMatrix.get(k, m) / flexibility;
      for (let i = 0; i < re.length; i++) re[i] += share * response[i];
    });
    const decay = dot(re, space.times(damping, re)) / 2;
    const rest = Math.abs(squared) < RIGID * shift ? -(decay ** 2) : squared - decay ** 2;
    const value = { re: Math.sqrt(Math.max(0, -rest)) - decay, im: Math.sqrt(Math.max(0, rest)) };
    return [modeOf(system, mass, { value, vector: { re, im: new Float64Array(re.length) } })];
  });
  const sorted = modes.toSorted((a, b) => a.frequency - b.frequency);
  alignRepeated(sorted, [...directions, vec.X, vec.Y]);
  return sorted.filter(({ shape }) => shakes.some((shake) => dot(shake, shape.re) ** 2 >= least));
}
