import { describe, expect, it } from "vitest";
import { envelope } from "../../../core/sparse/ordering.ts";
import { ConstraintRank } from "../../../core/sparse/rank.ts";
import { describeSaddlePoint } from "../../../core/sparse/saddle-point.ts";
import { createLinearSolver } from "../../../core/sparse/solver.ts";
import { StaticMethod } from "../../../core/sparse/static-method.ts";
import { addBeam, addGrid, Builder, diagonal, recoveryError, solved, type System } from "./systems.ts";

const saddlePoint = ({ arena, pattern, roles }: System) => describeSaddlePoint(arena, pattern, roles);
const plainOutcome = (system: System) => new StaticMethod(saddlePoint(system)).factor(system.K);

/** A planar coupler of mass 5 on parallel cranks of unit length and inertia. It has one degree of freedom. */
function couplerOnCranks(count: number, mass = 5) {
  const builder = new Builder();
  const coupler = builder.unknowns(3);
  builder.add("K", coupler, diagonal([mass, mass, 7 * mass]));
  for (let i = 0; i < count; i++) {
    const crank = builder.unknowns(3);
    builder.add("K", crank, diagonal([2, 2, 1]));
    builder.constrain(crank, [1, 0, 0]);
    builder.constrain(crank, [0, 1, 0]);
    builder.constrain([...crank, ...coupler], [1, 0, 0.6, -1, 0, 0]);
    builder.constrain([...crank, ...coupler], [0, 1, 0.8, 0, -1, -0.1 * i]);
  }
  return builder.build();
}

const pushed = (system: System) =>
  solved(
    system,
    Array.from(system.roles, (_, row) => Number(row === 0)),
  );

describe("static pivots", () => {
  it.each([0, 50])("need no help for a beam that multipliers clamp at node %i", (end) => {
    const builder = new Builder();
    for (const row of addBeam(builder, 50)[end]) builder.constrain([row], [1]);
    expect(plainOutcome(builder.build())).toBe("solved");
  });

  it("need no help for a mesh whose edge is tied to one hub, and keep the ties ahead of it", () => {
    const builder = new Builder();
    const nodes = addGrid(builder, [100, 3], 1).flat();
    const [hub] = builder.unknowns(1);
    builder.K.push([hub, hub, 1]);
    for (const node of nodes.slice(0, 100)) builder.constrain([node, hub], [1, -1]);
    const system = builder.build();
    expect(saddlePoint(system).order.at(-1)).toBe(hub);
    expect(plainOutcome(system)).toBe("solved");
    expect(recoveryError(system)).toBeLessThan(1e-11);
  });

  it("need no help to find a large free mesh singular", () => {
    const builder = new Builder();
    addGrid(builder, [60, 60], 2);
    expect(plainOutcome(builder.build())).toBe("singular");
  });

  it("keep a coupler on many cranks narrow", () => {
    const system = couplerOnCranks(300);
    const { order } = saddlePoint(system);
    expect(envelope(system.pattern, order).reduce((sum, first, i) => sum + i - first, 0) / order.length).toBeLessThan(
      8,
    );
  });

  it.each([5, 0])("tell redundant joints from those that need a coupler of mass %i", (mass) => {
    const system = couplerOnCranks(60, mass);
    expect(pushed(system)[0]).toBeCloseTo(0.36 / (60 + mass), 12);
    expect(system.solver.dependentCount).toBe(58);
  });

  it("follow a change of the ignored rows, and repeat their bits from memory", () => {
    const system = couplerOnCranks(60);
    const { arena, pattern, roles, solver, K } = system;
    const { redundant, involved } = new ConstraintRank(pattern, roles).analyse(K, Array(pattern.size).fill(1));
    const lastOfEachCrank = involved.filter((row) => (row - 3) % 7 === 6);
    expect(redundant).toHaveLength(58);
    for (const rows of [redundant, lastOfEachCrank.slice(2), lastOfEachCrank.slice(0, -2)]) {
      solver.ignored.fill(0);
      for (const row of rows) solver.ignored[row] = 1;
      expect(pushed(system)[0]).toBeCloseTo(0.36 / 65, 12);
      expect(solver.dependentCount).toBe(0);
    }
    const twin = createLinearSolver(arena, pattern, roles);
    twin.ignored.set(solver.ignored);
    twin.recall!(solver.remember!());
    expect(twin.remember!()).toEqual(solver.remember!());
    expect(pushed({ ...system, solver: twin })).toEqual(pushed(system));
  });
});
