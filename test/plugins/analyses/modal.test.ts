import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const modesOf = (source, overrides = {}) => {
  const { analyses, warnings } = runModel(source, { overrides });
  return { ...analyses.m, omegas: analyses.m.frequencies.map((f) => 2 * Math.PI * f), warnings };
};
const expectClose = (actual, expected, tolerance = 1e-7) => {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => expect(Math.abs(actual[i] - value)).toBeLessThanOrEqual(tolerance * Math.abs(value)));
};

const beam = (header, rest, material = "") => `model "" { ${header} }
  material steel: elastic { E = 200 GPa; density = 8000; ${material} }
  section s: rectangle { width = 10 mm; height = 10 mm }
  element e: ancf_cable { material = steel; section = s }
  body b: beam { element = e; path = line(0 * x, x); divisions = 24 }
  ${rest}`;
const BENDING = Math.sqrt((200e9 * 1e-4) / 12 / 8000);

describe("at rest", () => {
  test("the rigid modes of a free beam are zero, and hold all its mass", () => {
    const { omegas, growthRates, effectiveMasses } = modesOf(beam("space = planar", "analysis m: modal { modes = 4 }"));
    expectClose(omegas, [0, 0, 0, 4.73004074 ** 2 * BENDING], 1e-5);
    expect(growthRates).toEqual([0, 0, 0, 0]);
    expectClose([effectiveMasses[0][0], effectiveMasses[1][1]], [0.8, 0.8]);
  });

  test("direction picks from repeated roots the shapes that move along it", () => {
    const { omegas, effectiveMasses } = modesOf(
      beam("", "joint j: fixed { on = b.start }\n analysis m: modal { modes = 2; direction = z }"),
    );
    expectClose(omegas, [1.87510407 ** 2 * BENDING, 4.69409113 ** 2 * BENDING], 1e-5);
    expectClose([effectiveMasses[0][2], effectiveMasses[1][2]], [0.6131 * 0.8, 0.1883 * 0.8], 1e-3);
  });

  test("below bounds the search", () => {
    const along = (below) =>
      modesOf(beam("space = planar", `joint j: fixed { on = b.start }\n analysis m: modal { modes = 1; ${below} }`));
    expectClose(along("direction = x; below = 20 kHz").frequencies, [5000 / 4], 1e-6);
    expect(along("below = 1 Hz").frequencies).toEqual([]);
  });

  test("it warns of loads that no static analysis has applied", () => {
    const warnings = (before) =>
      modesOf(
        beam("space = planar; gravity = [0, -9.81]", `joint j: fixed { on = b.start }\n${before}\nanalysis m: modal`),
      ).warnings;
    expect(warnings("").join()).toMatch(/not at rest/);
    expect(warnings("analysis s: static")).toEqual([]);
  });

  test("a door on two hinges swings as a pendulum, with its damping", () => {
    const door = (damping) =>
      modesOf(`model "" { gravity = [0, -10, 0] }
        body d: rigid { center = [0, -1, 0]; mass = 2; inertia = [1, 1, 3] }
        joint a: revolute { on = d.at([0, 0, 1]) }
        joint b: revolute { on = d.at([0, 0, -1]) }
        load c: torsion_spring { on = d.at([0, 0, 0]); damping = ${damping} }
        analysis m: modal { modes = 1 }`);
    expectClose(door(0).omegas, [2]);
    expectClose([...door(2).omegas, ...door(2).growthRates], [Math.sqrt(4 - 0.04), -0.2]);
  });

  test("a massless rod that can spin between ball joints adds no mode", () => {
    const { omegas } = modesOf(`model "" { gravity = [0, -10, 0] }
      body rod: rigid { center = [0, -1, 0]; mass = 0; inertia = [0, 0, 0] }
      body bob: particle { center = [0, -2.5, 0]; mass = 3 }
      joint a: spherical { on = rod.at([0, 0, 0]) }
      joint b: spherical { on = bob; to = rod }
      analysis m: modal { modes = 2 }`);
    expectClose(omegas, [2, 2]);
  });
});

describe("spinning", () => {
  test("a sleeping top precesses and nutates", () => {
    const { omegas, warnings } = modesOf(`model "" { gravity = [0, 0, -10] }
      body top: rigid { center = [0, 0, 0.5]; mass = 4; inertia = [1, 1, 1.5]; angular_velocity = [0, 0, 20] }
      joint tip: spherical { on = top.at([0, 0, 0]) }
      analysis m: modal { modes = 3 }`);
    const root = Math.sqrt(30 ** 2 - 4 * 2 * 20);
    expectClose(omegas, [0, (30 - root) / 4, (30 + root) / 4]);
    expect(warnings).toEqual([]);
  });

  test("a rotor in a sprung, massless housing whirls backwards and forwards", () => {
    const { omegas } = modesOf(`
      body rotor: rigid { center = [0, 0, 0]; mass = 4; inertia = [1, 1, 1.5] }
      body housing: rigid { center = [0, 0, 0]; mass = 0; inertia = [0, 0, 0] }
      joint gimbal: support { on = housing.center; fix = [x, y, z, rz] }
      joint motor: revolute { on = rotor.center; to = housing; speed = 20 }
      load mount: bushing { on = housing.center; rotational_stiffness = [400, 400, 0] }
      analysis m: modal { modes = 2 }`);
    expectClose(omegas, [10, 40]);
  });

  test("a spin about the middle axis of inertia is unstable", () => {
    const { growthRates, warnings } = modesOf(`
      body b: rigid { center = [0, 0, 0]; mass = 1; inertia = [2, 3, 4]; angular_velocity = [0, 10, 0] }
      analysis m: modal { modes = 7 }`);
    expectClose([Math.max(...growthRates)], [10 * Math.sqrt(1 / 8)]);
    expect(warnings.join()).toMatch(/no body of revolution/);
  });
});

describe("rolling", () => {
  test("a wheel on a spring rolls to and fro", () => {
    const { omegas } = modesOf(`model "" { space = planar; gravity = [0, -10] }
      body w: rigid { center = [0, 1]; shape = cylinder(1, 0.1, z); mass = 2 }
      joint r: rolling { on = w.center }
      load s: spring { on = w.center; to = ground.at([3, 1]); stiffness = 12 }
      analysis m: modal { modes = 1 }`);
    expectClose(omegas, [2]);
  });

  test("a rolling coin wobbles at the frequency of theory", () => {
    const { omegas } = modesOf(`model "" { gravity = [0, 0, -10] }
      body c: rigid { center = [0, 0, 1]; mass = 4; inertia = [1, 2, 1]; velocity = [5, 0, 0]; angular_velocity = [0, 5, 0] }
      joint r: rolling { on = c.center; axis = y; radius = 1 }
      analysis m: modal { modes = 3 }`);
    expectClose([Math.max(...omegas)], [Math.sqrt((12 * 25 - 4 * 10) / 5)]);
  });

  test("the bicycle has the roots of Meijaard, Papadopoulos, Ruina and Schwab (2007) at 5 m/s", () => {
    const source = readFileSync("examples/validation/classic/whipple-bicycle.mbs", "utf8");
    const { omegas, growthRates } = modesOf(source.replaceAll(/modes(?=[:.])/g, "m"));
    expectClose(omegas, [0, 0, 4.46486771378823, 0]);
    expectClose(growthRates, [0, -0.32286642900409, -0.77534188219585, -14.07838969279822]);
  });
});
