import { Matrix } from "ml-matrix";
import { expect } from "vitest";
import { entryIndex, multiply, patternFromRows, seededNoise } from "../../../core/sparse/matrix.ts";
import { createLinearSolver } from "../../../core/sparse/solver.ts";
import { Role } from "../../../core/sparse/types.ts";
import { Arena } from "../../../core/wasm/arena.ts";

type Entry = [row: number, column: number, value: number];

/** Collects a stiffness, a mass and a third matrix on one pattern. */
export class Builder {
  roles: number[] = [];
  K: Entry[] = [];
  M: Entry[] = [];
  C: Entry[] = [];

  unknowns(count: number) {
    return Array.from({ length: count }, () => this.roles.push(Role.Free) - 1);
  }

  hold(...rows: number[]) {
    for (const row of rows) this.roles[row] = Role.Held;
  }

  add(matrix: "K" | "M" | "C", rows: number[], block: number[][], factor = 1) {
    rows.forEach((row, i) => rows.forEach((column, j) => this[matrix].push([row, column, factor * block[i][j]])));
  }

  constrain(columns: number[], gradient: number[]) {
    const row = this.roles.push(Role.Multiplier) - 1;
    columns.forEach((column, i) => this.K.push([row, column, gradient[i]], [column, row, gradient[i]]));
    return row;
  }

  build() {
    const rows = this.roles.map((_, i) => [i]);
    for (const [i, j] of [...this.K, ...this.M, ...this.C]) {
      rows[i].push(j);
      rows[j].push(i);
    }
    const arena = new Arena();
    const pattern = patternFromRows(rows);
    const roles = Uint8Array.from(this.roles);
    const [K, M, C] = [this.K, this.M, this.C].map((entries) => {
      const values = arena.doubles(pattern.columns.length);
      for (const [i, j, value] of entries) values[entryIndex(pattern, i, j)] += value;
      return values;
    });
    return { arena, pattern, roles, solver: createLinearSolver(arena, pattern, roles), K, M, C };
  }
}

export type System = ReturnType<Builder["build"]>;

export function solved({ arena, solver, K }: System, rightHandSide: ArrayLike<number>) {
  const x = arena.doubles(rightHandSide.length);
  x.set(rightHandSide);
  expect(solver.factor(K)).toBe(true);
  solver.solve(x, x);
  return x;
}

/** The largest error in recovering a known solution. */
export function recoveryError(system: System) {
  const noise = seededNoise();
  const exact = Float64Array.from(system.roles, (role) => (role === Role.Held ? 0 : noise()));
  const forces = exact.slice();
  multiply(system.pattern, system.K, exact, forces);
  return solved(system, forces).reduce((worst, value, i) => Math.max(worst, Math.abs(value - exact[i])), 0);
}

export function dense({ pattern }: System, values: Float64Array) {
  const matrix = new Matrix(pattern.size, pattern.size);
  for (let row = 0; row < pattern.size; row++) {
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++)
      matrix.set(row, pattern.columns[k], values[k]);
  }
  return matrix;
}

export const diagonal = (values: number[]) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

export const SPRING = [
  [1, -1],
  [-1, 1],
];

/** An Euler-Bernoulli beam; each node is [deflection, slope]. C is the geometric stiffness of a unit compression. */
export function addBeam(builder: Builder, elements: number, { length = 1, EI = 1, density = 1 } = {}) {
  const nodes = Array.from({ length: elements + 1 }, () => builder.unknowns(2));
  const h = length / elements;
  const hermite = (a: number, b: number, c: number, d: number, e: number, f: number) => [
    [a, b * h, c, d * h],
    [b * h, e * h * h, -d * h, f * h * h],
    [c, -d * h, a, -b * h],
    [d * h, f * h * h, -b * h, e * h * h],
  ];
  for (let e = 0; e < elements; e++) {
    const rows = [...nodes[e], ...nodes[e + 1]];
    builder.add("K", rows, hermite(12, 6, -12, 6, 4, 2), EI / h ** 3);
    builder.add("M", rows, hermite(156, 22, 54, -13, 4, -3), (density * h) / 420);
    builder.add("C", rows, hermite(36, 3, -36, 3, 4, -1), -1 / (30 * h));
  }
  return nodes;
}

/** Rigid bodies on spherical joints, body i hanging from `parent(i)`, or from the ground if that is negative. */
export function addBodies(
  builder: Builder,
  count: number,
  parent: (i: number) => number,
  inertia: (i: number) => number[],
) {
  const noise = seededNoise();
  const bodies = Array.from({ length: count }, () => builder.unknowns(6));
  const point = (sign: number) => {
    const [x, y, z] = [noise(), noise(), noise()];
    return [
      [sign, 0, 0, 0, z, -y],
      [0, sign, 0, -z, 0, x],
      [0, 0, sign, y, -x, 0],
    ];
  };
  bodies.forEach((body, i) => {
    builder.add("K", body, diagonal(inertia(i)));
    const [own, other] = [point(1), point(-1)];
    for (let axis = 0; axis < 3; axis++) {
      if (parent(i) < 0) builder.constrain(body, own[axis]);
      else builder.constrain([...body, ...bodies[parent(i)]], [...own[axis], ...other[axis]]);
    }
  });
  return bodies;
}

/** A free grid of nodes, each tied to the next along every axis by the stiffness I + 1/4 between all their unknowns. */
export function addGrid(builder: Builder, sides: number[], unknowns: number) {
  const nodes = Array.from({ length: sides.reduce((a, b) => a * b) }, () => builder.unknowns(unknowns));
  const tie = (a: number[], b: number[], sign: number) =>
    a.forEach((row, i) => b.forEach((column, j) => builder.K.push([row, column, sign * (Number(i === j) + 0.25)])));
  const strides = sides.map((_, axis) => sides.slice(0, axis).reduce((a, b) => a * b, 1));
  nodes.forEach((node, index) => {
    const steps = strides.filter((stride, axis) => Math.floor(index / stride) % sides[axis] < sides[axis] - 1);
    for (const step of steps) {
      const pair = [node, nodes[index + step]];
      for (const a of pair) for (const b of pair) tie(a, b, a === b ? 1 : -1);
    }
    // The diagonals of a cell are in the pattern, as they are for elements.
    if (steps.length > 1) {
      tie(node, nodes[index + steps[0] + steps[1]], 0);
      tie(nodes[index + steps[0]], nodes[index + steps[1]], 0);
    }
  });
  return nodes;
}
