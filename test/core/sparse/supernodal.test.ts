import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { quickestFactors, quickestOrder } from "../../../core/sparse/choice.ts";
import { seededNoise } from "../../../core/sparse/matrix.ts";
import { dissectionOrder } from "../../../core/sparse/ordering.ts";
import { Skyline } from "../../../core/sparse/skyline.ts";
import { Supernodal } from "../../../core/sparse/supernodal.ts";
import { findSupernodes } from "../../../core/sparse/supernodes.ts";
import { Role } from "../../../core/sparse/types.ts";
import { addBeam, addGrid, Builder, recoveryError, solved, type System } from "./systems.ts";

const chosenFactors = ({ arena, pattern, roles }: System) =>
  quickestFactors(arena, pattern, quickestOrder(pattern, roles));

function expectClose(found: ArrayLike<number>, expected: ArrayLike<number>) {
  const errors = Array.from(expected, (value, i) => Math.abs(found[i] - value) / (1 + Math.abs(value)));
  expect(Math.max(...errors)).toBeLessThan(1e-9);
}

function summary(factors: Skyline | Supernodal, { arena, pattern, K }: System) {
  const { order, pivots } = factors;
  order.forEach((_, place) => pivots.setCutoff(place, 1e-10));
  factors.factor(K);
  const x = arena.doubles(pattern.size);
  x.set(x.map((_, i) => Math.cos(i)));
  factors.solve(x, x);
  return [
    ...x,
    ...[...order.keys()].flatMap((place) => [pivots.value(place), pivots.magnitude(place)]),
    ...factors.nullVector(order.length - 1, "left"),
    ...factors.nullVector(order.length >> 1, "right"),
  ];
}

describe("the supernodal factors", () => {
  it("agree with the skyline on irregular meshes with held rows and constraints", () => {
    const input = fc.record({
      sides: fc.array(fc.integer({ min: 2, max: 5 }), { minLength: 1, maxLength: 3 }),
      unknowns: fc.integer({ min: 1, max: 5 }),
      held: fc.array(fc.nat(), { maxLength: 6 }),
      links: fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 6 }),
      skew: fc.constantFrom(0, 0.2),
    });
    const property = fc.property(input, ({ sides, unknowns, held, links, skew }) => {
      const builder = new Builder();
      const rows = addGrid(builder, sides, unknowns).flat();
      const noise = seededNoise();
      builder.K = builder.K.map(([i, j, value]) => [i, j, value + 0.1 * skew * noise()]);
      for (const row of rows) builder.K.push([row, row, 1]);
      for (const pick of held) builder.hold(rows[1 + (pick % (rows.length - 1))]);
      for (const [a, b] of links) builder.constrain([rows[a % rows.length], rows[b % rows.length]], [1, 0.5]);
      const system = builder.build();
      const { arena, pattern, roles } = system;
      const order = dissectionOrder(pattern, roles);
      const supernodal = new Supernodal(arena, pattern, order, findSupernodes(pattern, order));
      expectClose(summary(supernodal, system), summary(new Skyline(arena, pattern, order), system));
      if (skew === 0) expect(supernodal.isSymmetric).toBe(true);
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
  });

  it("are chosen for a mesh, and not for a beam", () => {
    const [mesh, beam] = [new Builder(), new Builder()];
    addGrid(mesh, [24, 24], 3);
    addBeam(beam, 1000);
    expect(chosenFactors(mesh.build())).toBeInstanceOf(Supernodal);
    expect(chosenFactors(beam.build())).toBeInstanceOf(Skyline);
  });

  it("cut a square mesh along its middle", () => {
    const builder = new Builder();
    addGrid(builder, [31, 31], 1);
    const { pattern, roles } = builder.build();
    const last = dissectionOrder(pattern, roles).slice(-31);
    expect(last.every((node) => node % 31 === 15) || last.every((node) => Math.floor(node / 31) === 15)).toBe(true);
  });

  it("solve a solid whose separator is wider than a panel, as its symmetry comes and goes", () => {
    const builder = new Builder();
    builder.hold(...addGrid(builder, [5, 5, 5], 9)[0]);
    const system = builder.build();
    const at = system.K.length - 2;
    for (const change of [0, 0.25, -0.25]) {
      system.K[at] += change;
      expect(recoveryError(system)).toBeLessThan(1e-11);
    }
    system.K[at] = NaN;
    expect(system.solver.factor(system.K)).toBe(false);
  });

  it("find a free mesh singular, and leave out a repeated constraint", () => {
    const builder = new Builder();
    const nodes = addGrid(builder, [24, 24], 3);
    const free = builder.build();
    expect(free.solver.factor(free.K)).toBe(false);
    expect(free.roles[free.solver.singularRow]).toBe(Role.Free);
    const rows = [...nodes[30], nodes[30][0]].map((row) => builder.constrain([row], [1]));
    const system = builder.build();
    const x = solved(
      system,
      builder.roles.map((_, row) => 2 * Number(rows.includes(row))),
    );
    expectClose(x, Array(3 * nodes.length).fill(2));
    expect(system.solver.dependentCount).toBe(1);
    expect(system.solver.unstableDirections).toBe(0);
  });

  it("count the eigenvalues below a shift", () => {
    const builder = new Builder();
    const [side, unknowns, shift] = [24, 3, 0.3];
    for (const row of addGrid(builder, [side, side], unknowns).flat()) builder.K.push([row, row, -shift]);
    const waves = Array.from({ length: side }, (_, k) => 2 - 2 * Math.cos((Math.PI * k) / side));
    const coupling = [1, 1, 1 + unknowns / 4];
    const eigenvalues = waves.flatMap((a) => waves.flatMap((b) => coupling.map((c) => c * (a + b))));
    const { solver, K } = builder.build();
    expect(solver.factor(K)).toBe(true);
    expect(solver.unstableDirections).toBe(eigenvalues.filter((value) => value < shift).length);
  });
});
