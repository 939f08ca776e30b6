import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { add, gaussLegendre, gradient, lagrange, mat, mul, rate, square, sub, sum, vec } from "../../../core/index.ts";
import { coordinates, randomGraph } from "../../support/formulas.ts";
import { disturb, residualOf, systemFrom, systemOf, tangentError } from "../../support/system.ts";

const expectExactTangents = (system, tolerance = 1e-6, step?) => {
  for (const order of [0, 1, 2])
    expect(tangentError(system, order, order === 0 ? step : undefined)).toBeLessThan(tolerance);
};

test("the kernels of random energies give their gradients and Hessians, for odd batches too", () => {
  const property = fc.property(randomGraph({ smooth: true }), coordinates(9), (graph, at) => {
    const energy = (x, stiffness) => mul(stiffness, sum(graph(x)));
    const system = systemFrom((context) => {
      for (const stiffness of [3, 5, 7])
        context.addTerm({ potential: energy(context.node("other", 3).displacement, stiffness) });
    });
    expect(system.assembler.batches).toHaveLength(1);
    system.state.q.set(at);
    system.state.commit();
    const exact = [3, 5, 7].flatMap((stiffness, k) =>
      gradient((x) => energy(x, stiffness), at.slice(3 * k, 3 * k + 3)),
    );
    residualOf(system).forEach((force, i) =>
      expect(Math.abs(force - (exact[i] as number))).toBeLessThan(1e-11 * (1 + Math.abs(force))),
    );
    expect(tangentError(system, 0)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 3, numRuns: 25 });
});

test("a kinetic energy in turning axes gives Euler's equations", () => {
  const inertia = [1, 3, 5];
  const system = systemFrom((context) => {
    const { velocity } = context.node("rotation");
    context.addTerm({ kineticEnergy: sum(inertia.map((moment, k) => mul(moment / 2, square(velocity[k])))) });
  });
  system.state.v.set([1, 2, 3]);
  system.state.a.set([4, 5, 6]);
  expect(residualOf(system)).toEqual([4 + (5 - 3) * 2 * 3, 15 + (1 - 5) * 3 * 1, 30 + (3 - 1) * 1 * 2]);
});

test("a mass that depends on the configuration gives centrifugal and Coriolis forces", () => {
  const system = systemFrom((context) => {
    const [radius, angle] = context.node("other", 2).displacement;
    context.addTerm({ kineticEnergy: mul(0.5, add(square(rate(radius)), square(mul(radius, rate(angle))))) });
  });
  system.state.q.set([2, 0]);
  system.state.v.set([3, 5]);
  expect(residualOf(system)).toEqual([-2 * 25, 2 * 2 * 3 * 5]);
});

describe("an integral", () => {
  const pointsOf = (length, data) =>
    gaussLegendre(2).map(({ at, weight }) => {
      const [value, slope] = [lagrange(2, at, length), lagrange(2, at, length, 1)];
      return { weight: weight * length, shapes: { slope, turn: value, turnSlope: slope }, data };
    });

  test("over positions and rotations has exact tangents", () => {
    const physics = ({ slope, turn, turnSlope }, { stiffness }) => {
      const strain = mat.apply(mat.fromQuaternion(turn), vec.add(vec.X, slope));
      return {
        strainEnergy: mul(stiffness, add(square(strain[1]), sum(turnSlope.map(square)))),
        kineticEnergy: sum(rate(turn).map(square)),
        dissipation: square(rate(strain[0])),
      };
    };
    const system = systemFrom((context) => {
      const positions = Array.from({ length: 7 }, (_, k) => context.node("position", [k, 0, 0]));
      const turns = positions.map(() => context.node("rotation"));
      for (const first of [0, 2, 4]) {
        const [slope, turn] = [positions.slice(first, first + 3), turns.slice(first, first + 3)];
        context.addIntegral({
          fields: { slope, turn, turnSlope: turn },
          points: pointsOf(2 + first, { stiffness: 3 + first }),
          physics,
        });
      }
    });
    disturb(system, 0.3);
    expectExactTangents(system);
  });

  test("keeps the history of each point, and changes it only at a commit", () => {
    const physics = ({ slope }, _, { last }) => ({
      strainEnergy: mul(0.5, square(sub(slope[0], last))),
      updates: [[last, slope[0]]],
    });
    const system = systemFrom((context) => {
      const slope = [0, 1, 2].map(() => context.node("other", 1));
      context.addIntegral({ fields: { slope }, points: pointsOf(1, {}), history: { last: 0 }, physics });
    });
    system.state.q.set([0, 0.25, 1]);
    expect(residualOf(system)[2]).toBeCloseTo(5 / 3, 13);
    expect(residualOf(system)[2]).toBeCloseTo(5 / 3, 13);
    system.commit();
    for (const force of residualOf(system)) expect(force).toBeCloseTo(0, 13);
  });
});

describe("built-in terms have exact tangents", () => {
  const RUBBER = `material m: elastic { E = 1000; density = 100 }
    section s: rectangle { width = 0.2; height = 0.2 }`;

  test.each(["creep = 0.01", "creep = 1e6", "damping = 0.1"])("a flowing belt on rolls with %s", (law) => {
    const system = systemOf(`model "" { space = planar; gravity = [0, -1] }
      ${RUBBER}
      element e: ancf_cable { material = m; section = s; transport_speed = 2 + t }
      body a: rigid { center = [0, 0]; shape = cylinder(1, 1, z); mass = 1 }
      body b: beam { element = e; path = arc([0, 0], [1.02, 0], 2); divisions = 3 }
      contact c: roll { on = b; to = a; stiffness = 1000; friction = 0.4; ${law} }`);
    disturb(system, 0.01);
    expectExactTangents(system);
  });

  test("a spatial mechanism with a cable", () => {
    const system = systemOf(`model "" { gravity = [0, -1, 0] }
      ${RUBBER}
      element e: ancf_cable { material = m; section = s }
      body a: rigid { center = [0, 0, 0]; shape = box([1, 2, 3]); mass = 1 }
      body b: rigid { center = [1, 1, 0]; shape = box([3, 1, 2]); mass = 2 }
      body c: beam { element = e; path = line([1, 2, 0], [2, 3, 1]); divisions = 2 }
      joint j: revolute { on = b.at([1, 0, 0]); to = a; axis = [1, 2, 3] }
      joint k: fixed { on = c.start; to = b }
      load l: spring { on = c.at(0.3); to = a.center; stiffness = 4; damping = 2 }
      load f: moment { on = b.center; value = [1, 2, 3] }`);
    disturb(system, 0.2);
    expectExactTangents(system);
  });
});
