import fc from "fast-check";
import { Matrix, SingularValueDecomposition, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { eliminationOrder, envelope } from "../../../core/sparse/ordering.ts";
import { Role } from "../../../core/sparse/types.ts";
import { addBeam, addBodies, Builder, dense, diagonal, recoveryError, solved, SPRING, type System } from "./systems.ts";

const meanWidth = ({ pattern, roles }: System) =>
  envelope(pattern, eliminationOrder(pattern, roles)).reduce((sum, first, i) => sum + i - first, 0) / pattern.size;

describe("the linear solver", () => {
  it("handles no unknown and one unknown", () => {
    expect(solved(new Builder().build(), [])).toHaveLength(0);
    const builder = new Builder();
    builder.add("K", builder.unknowns(2), SPRING, 4);
    builder.hold(0);
    expect([...solved(builder.build(), [NaN, 2])]).toEqual([0, 0.5]);
  });

  it("matches a dense solution of random saddle points in any units", () => {
    const entry = fc.tuple(fc.nat(11), fc.nat(11), fc.integer({ min: -9, max: 9 }));
    const input = fc.record({
      diagonals: fc.array(fc.integer({ min: -1, max: 4 }), { minLength: 1, maxLength: 12 }),
      couplings: fc.array(entry, { maxLength: 25 }),
      constraints: fc.array(entry, { maxLength: 5 }),
      exponents: fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 17, maxLength: 17 }),
    });
    const property = fc.property(input, ({ diagonals, couplings, constraints, exponents }) => {
      const builder = new Builder();
      const n = diagonals.length;
      builder.add("K", builder.unknowns(n), diagonal(diagonals));
      builder.K = builder.K.filter(([i, j]) => i === j);
      for (const [i, j, value] of couplings) builder.K.push([i % n, j % n, value / 8]);
      for (const [i, j, value] of constraints) builder.constrain([i % n, j % n], [1, value / 4]);
      const matrix = dense(builder.build(), builder.build().K);
      fc.pre(Math.min(...new SingularValueDecomposition(matrix).diagonal) > 1e-3);
      const forces = builder.roles.map((_, i) => Math.cos(i));
      const expected = solve(matrix, Matrix.columnVector(forces)).to1DArray();
      const units = exponents.map((exponent) => 10 ** exponent);
      builder.K = builder.K.map(([i, j, value]) => [i, j, value * units[i] * units[j]]);
      const x = solved(
        builder.build(),
        forces.map((force, i) => force * units[i]),
      );
      const size = Math.max(...expected.map(Math.abs));
      expected.forEach((value, i) => expect(Math.abs(x[i] * units[i] - value)).toBeLessThan(1e-7 * size));
    });
    fc.assert(property, { numRuns: 300, seed: 1 });
  });

  it.each([
    ["held", 1],
    ["held", 4096],
    ["constrained", 64],
    ["constrained", 4096],
  ])("bends a %s cantilever of %i elements", (support, elements) => {
    for (const isReversed of [false, true]) {
      const builder = new Builder();
      const nodes = addBeam(builder, elements, { length: 1.3, EI: 0.7 });
      if (isReversed) nodes.reverse();
      if (support === "held") builder.hold(...nodes[0]);
      else for (const row of nodes[0]) builder.constrain([row], [1]);
      const tip = nodes[elements][0];
      const system = builder.build();
      const x = solved(
        system,
        builder.roles.map((_, row) => Number(row === tip)),
      );
      // The condition number grows as the fourth power of the element count.
      expect(Math.abs(x[tip] / (1.3 ** 3 / 2.1) - 1)).toBeLessThan(10 * Number.EPSILON * elements ** 4);
      expect(system.solver.unstableDirections).toBe(0);
    }
  });

  it.each([1, 7, 100, 1000])("finds a free or pinned beam of %i elements singular", (elements) => {
    for (const support of ["none", "held", "constrained"]) {
      const builder = new Builder();
      const nodes = addBeam(builder, elements, { length: 1.3e-4, EI: 0.7e-12 });
      if (support === "held") builder.hold(nodes[0][0]);
      if (support === "constrained") builder.constrain([nodes[0][0]], [1]);
      const { solver, K, roles } = builder.build();
      expect(solver.factor(K), support).toBe(false);
      expect(roles[solver.singularRow]).toBe(Role.Free);
    }
  });

  it("refuses values that are not finite, and recovers", () => {
    const builder = new Builder();
    builder.hold(...addBeam(builder, 3)[0]);
    const system = builder.build();
    expect(recoveryError(system)).toBeLessThan(1e-12);
    const last = system.K.length - 2;
    const value = system.K[last];
    for (const bad of [NaN, Infinity]) {
      system.K[last] = bad;
      expect(system.solver.factor(system.K)).toBe(false);
      expect(system.solver.singularRow).toBe(7);
    }
    system.K[last] = value;
    expect(recoveryError(system)).toBeLessThan(1e-12);
  });

  it.each([
    ["chain", (i: number) => i - 1, 10],
    ["binary tree", (i: number) => (i - 1) >> 1, 40],
    ["star", (i: number) => (i < 20 ? Math.min(i - 1, 0) : i - 20), 45],
  ])("keeps a %s of bodies narrow", (_, parent, width) => {
    const builder = new Builder();
    addBodies(builder, 1000, parent, () => [2, 2, 2, 1, 1, 1]);
    const system = builder.build();
    expect(meanWidth(system)).toBeLessThan(width);
    expect(recoveryError(system)).toBeLessThan(1e-9);
  });

  it("orders a pulley that touches a whole loop last", () => {
    const builder = new Builder();
    const [pulley, ...belt] = builder.unknowns(241);
    belt.forEach((row, i) => {
      builder.add("K", [row, belt[(i + 1) % 240]], SPRING);
      builder.add("K", [row, pulley], SPRING, 0.1);
    });
    builder.K.push([pulley, pulley, 1]);
    const system = builder.build();
    expect(meanWidth(system)).toBeLessThan(3.1);
    expect(recoveryError(system)).toBeLessThan(1e-12);
  });

  it.each([
    ["bodies with no stiffness in translation", () => [0, 0, 0, 1, 2, 3]],
    ["massless links", (i: number) => (i % 2 ? [2, 2, 2, 1, 1, 1] : [0, 0, 0, 1e-3, 1e-3, 1e-3])],
    ["round-off for a diagonal", () => [1e-17, 1e-17, 1e-17, 1, 2, 3]],
  ])("keeps static pivots for %s", (_, inertia) => {
    const builder = new Builder();
    addBodies(builder, 200, (i) => i - 1, inertia);
    const system = builder.build();
    expect(recoveryError(system)).toBeLessThan(1e-8);
    expect(system.solver.unstableDirections).toBe(0);
    expect(system.solver.dependentCount).toBe(0);
  });

  it.each([1, 0])("leaves out dependent and ignored rows, with a diagonal of %i", (stiffness) => {
    const builder = new Builder();
    const rows = builder.unknowns(3);
    builder.add("K", rows, diagonal([stiffness, stiffness, 2]));
    const constraints = [
      [0.1, 0.3, 0],
      [0.7, -0.2, 0],
      [0.8e6, 0.1e6, 0],
    ].map((g) => builder.constrain(rows, g));
    const system = builder.build();
    const x = solved(system, [0, 0, 2, 0.7, 0.3, 1e6]);
    [1, 2, 1].forEach((value, i) => expect(x[i]).toBeCloseTo(value, 12));
    expect(system.solver.dependentCount).toBe(1);
    expect(Math.abs(x[system.solver.dependent.indexOf(1)])).toBe(0);
    system.solver.ignored[constraints[0]] = 1;
    const y = solved(system, [0, 0, 2, NaN, 0.3, 1e6]);
    [1, 2, 1, 0].forEach((value, i) => expect(y[i]).toBeCloseTo(value, 12));
    expect(system.solver.dependentCount).toBe(0);
  });

  it("counts the buckling loads that a column has passed", () => {
    const builder = new Builder();
    const nodes = addBeam(builder, 20);
    for (const node of [nodes[0], nodes[20]]) builder.constrain([node[0]], [1]);
    const { arena, solver, K, C } = builder.build();
    const values = arena.doubles(K.length);
    for (const passed of [0, 1, 2, 3]) {
      values.set(K.map((value, k) => value + ((passed + 0.45) * Math.PI) ** 2 * C[k]));
      expect(solver.factor(values)).toBe(true);
      expect(solver.unstableDirections).toBe(passed);
    }
  });

  it("pivots on a first-order system with no diagonal", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2000);
    for (const row of rows.slice(1)) builder.K.push([row, row - 1, -1], [row - 1, row, 1]);
    expect(recoveryError(builder.build())).toBeLessThan(1e-12);
  });

  it("flushes a decaying solution to zero before it is subnormal", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2000);
    for (const row of rows) builder.K.push([row, row, 1]);
    for (const row of rows.slice(1)) builder.add("K", [row - 1, row], SPRING);
    const x = solved(
      builder.build(),
      rows.map((row) => Number(row === 1000)),
    );
    expect(x[1000]).toBeCloseTo(1 / Math.sqrt(5), 14);
    expect(x.filter((value) => value !== 0 && Math.abs(value) < 1e-200)).toHaveLength(0);
  });
});
