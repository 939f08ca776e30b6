import { describe, expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

/** Half of a von Mises truss, whose apex has risen to a height y under the force k y (L / l - 1). */
const truss = (rise, rest, keys = "") => `model "" { space = planar }
  body apex: particle { center = [0, ${rise}]; mass = 1 }
  joint guide: support { on = apex; fix = [x] }
  load bar: spring { on = apex; to = ground.at([1, 0]); stiffness = 1000 }
  output height = position(apex).y
  ${rest}
  analysis path: continuation { ${keys} }`;
const push = (force) => `load p: force { on = apex; value = [0, -${force}] }`;
const forceAt = (rise, y) => 1000 * y * (Math.hypot(1, rise) / Math.hypot(1, y) - 1);
const limitOf = (rise) => forceAt(rise, Math.sqrt(Math.hypot(1, rise) ** (2 / 3) - 1));

describe("a von Mises truss", () => {
  test.each([
    [0.5, 2],
    [0.01, 1.01],
    [0.01, 1000],
  ])("of rise %f, under %f times its limit load", (rise, times) => {
    const force = times * limitOf(rise);
    const { analyses, warnings } = runModel(truss(rise, push(force)));
    const { limitFactors, loadFactor, outputs } = analyses.path;
    expect(limitFactors.map((factor) => factor * times)).toEqual([expect.closeTo(1, 7), expect.closeTo(-1, 7)]);
    expect(loadFactor.at(-1)).toBe(1);
    expect(loadFactor).toContain(limitFactors[0]);
    loadFactor.forEach((factor, i) => expect(forceAt(rise, outputs.height[i]) / force).toBeCloseTo(factor, 7));
    expect(warnings).toEqual([]);
  });

  test("snaps back when a soft spring's end is moved", () => {
    const { analyses } = runModel(
      truss(
        0.5,
        `body hand: particle { center = [0, 10]; mass = 1 }
         load soft: spring { on = hand; to = apex; stiffness = 40 }
         joint move: prescribed { on = hand; displacement = [0, -2] }`,
      ),
    );
    // The hand turns back where the truss's stiffness cancels the spring's.
    const y = Math.sqrt((Math.hypot(1, 0.5) / 1.04) ** (2 / 3) - 1);
    const expected = [y, -y].map((height) => expect.closeTo((0.5 - height + forceAt(0.5, height) / 40) / 2, 7));
    expect(analyses.path.limitFactors).toEqual(expected);
  });

  test("ends where it is told to", () => {
    expect(runModel(truss(0.5, push(10), "until = -3")).analyses.path.loadFactor.at(-1)).toBe(-3);
    const { analyses, warnings } = runModel(truss(0.5, push(10), "max_steps = 3"));
    expect(analyses.path.loadFactor).toHaveLength(4);
    expect(warnings.join()).toMatch(/ends after 3 steps/);
  });
});

const link = (load) => `model "" { space = planar }
  body l: rigid { center = [0, 0.5]; mass = 1; inertia = 1 }
  joint j: revolute { on = l.at([0, 0]) }
  load k: torsion_spring { on = l.at([0, 0]); stiffness = 1 }
  load p: force { on = l.at([0, 1]); value = ${load} }
  output angle = rotation(l.center)
  analysis path: continuation`;

test("a perfect link passes its bifurcation with a warning, and a flawed one turns off", () => {
  expect(runModel(link("[0, -2]")).warnings.join()).toMatch(/bifurcation at a load factor of 0.5,/);
  const { analyses, warnings } = runModel(link("[-1e-5, -2]"));
  expect(analyses.path.outputs.angle.at(-1)).toBeCloseTo(1.895494, 4);
  expect(warnings).toEqual([]);
});

test("a level pendulum, which has no stiffness to start from, hangs down", () => {
  const { analyses } = runModel(link("[2, 0]").replace(/load k.*/, ""));
  expect(analyses.path.outputs.angle.at(-1)).toBeCloseTo(-Math.PI / 2, 8);
});

test("a body that nothing holds is reported", () => {
  const { error } = attemptModel(`body p: particle { center = [0, 0, 0]; mass = 1 }
    load f: force { on = p; value = [1, 0, 0] }
    analysis path: continuation`);
  expect(error).toMatch(/nothing holds the body "p"/);
});

test("a shallow pinned arch snaps at the loads of Timoshenko and Gere (1961)", () => {
  // A sine arch whose rise is h = 3 radii of gyration, under a sine load. The arc differs from it by little.
  const [h, EI] = [3 * (0.002 / Math.sqrt(12)), (200e9 * 0.01 * 8e-9) / 12];
  const arcRise = (h * Math.PI ** 3) / 32;
  const radius = 1 / (8 * arcRise) + arcRise / 2;
  const { analyses } = runModel(`model "" { space = planar }
    material steel: elastic { E = 200 GPa }
    section bar: rectangle { width = 10 mm; height = 2 mm }
    element e: ancf_cable { material = steel; section = bar }
    body a: beam { element = e; path = arc([0.5, ${arcRise - radius}], [1, 0], ${2 * Math.asin(0.5 / radius)}); divisions = 16 }
    joint left: revolute { on = a.start }
    joint right: revolute { on = a.end }
    load q: distributed { on = a; value = [0, -${2 * Math.PI ** 4 * EI * h}] * sin(pi * s / 1 m) * 1 N/m }
    analysis path: continuation`);
  const m = 4 / 9;
  const swing = Math.sqrt((4 * (1 - m) ** 3) / (27 * m * m));
  expect(analyses.path.limitFactors).toEqual([1 + swing, 1 - swing].map((u) => expect.closeTo(u / 2, 2)));
});
