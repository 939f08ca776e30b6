import { describe, expect, it } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

const FIXED = "joint base: fixed { on = tank.center }";

function tank({ cells = "1, 1, 1", depth = 1, walls = "", shape = "box([1, 1, 2])", joint = FIXED, rest = "" }) {
  return `
    model "tank" { gravity = [0, 0, -9.81] }
    material water: fluid { density = 1000; bulk_modulus = 1e7 }
    element cell: ancf_brick { material = water }
    body tank: rigid { center = [0, 0, 1]; shape = ${shape}; mass = 100 }
    body liquid: solid { element = cell; volume = fill(tank, ${depth}); divisions = [${cells}] }
    ${joint}
    contact walls: container { on = liquid; to = tank; ${walls} }
    ${rest}`;
}

const shaken = (amplitude) =>
  `joint shaker: prescribed { on = tank.center; displacement = ${amplitude} * sin(5 * t) * smooth(t, 0, 0.5) * x }`;

describe("a liquid", () => {
  it("has the effective mass of linear theory: zhang2020/sloshing-frequency", () => {
    const rest = "analysis slosh: modal { modes = 1; direction = x }";
    const result = runModel(tank({ cells: "2, 2, 2", walls: "slip = true", rest }));
    expect(result.warnings).toEqual([]);
    expect(Math.abs(result.analyses.slosh.effectiveMasses[0][0] / 1000 / 0.25705 - 1)).toBeLessThan(0.01);
  });

  it.each(["", "slip = true"])("loads a tank as a tilted liquid does, with walls { %s }", (walls) => {
    const rest = `
      load push: force { on = liquid; value = 490.5 * x }
      output force = contact_force(walls)
      output moment = contact_moment(walls)
      output front = wall_force(walls, x)
      analysis rest: static { steps = 2 }`;
    const { force, moment, front } = runModel(tank({ walls, rest })).analyses.rest.outputs;
    expect(force.at(-1)[0]).toBeCloseTo(-490.5, 2);
    expect(force.at(-1)[2]).toBeCloseTo(9810, 2);
    // The centre of mass is a L^2 / (12 g H) along x, and half a metre below that of the tank.
    expect(Math.abs(moment.at(-1)[1] - (490.5 * 0.5 - (9810 * 0.05) / 12))).toBeLessThan(1);
    expect(front.at(-1) / ((9810 * 1.025 ** 2) / 2)).toBeCloseTo(1, 2);
  });

  it.each([
    [{ depth: 1.9 }, 0.05, /pass its rim at t = [\d.]+ s, around \[.*\] m.*spilling cannot be represented/],
    [
      { cells: "3, 1, 1", shape: "box([1, 1, 6])" },
      0.4,
      /would break at t = [\d.]+ s, around \[.*\] m.*cannot represent breaking/,
    ],
  ])("stops where its method ends, and keeps its results: %o", (options, amplitude, message) => {
    const rest =
      "output held = volume(liquid)\n analysis shake: dynamic { duration = 5; record = 0.1; tolerance = 0.02 }";
    const result = attemptModel(tank({ ...options, joint: shaken(amplitude), rest }));
    expect(result.error).toMatch(message);
    expect(result.analyses.shake.outputs.held.length).toBeGreaterThan(3);
  });

  it("is found at rest in one iteration a step, though round-off stirs its circulations", () => {
    const rest = "output floor = pressure(liquid.at([0, 0, 0]))\n analysis rest: static";
    const source = tank({ cells: "2, 1, 2", rest }).replace("1e7", "2.2e9");
    const { stats, outputs } = runModel(source).analyses.rest;
    expect(outputs.floor.at(-1)).toBeCloseTo(9810, 0);
    expect(stats.rejectedSteps).toBe(0);
    expect(stats.iterations).toBeLessThanOrEqual(10);
  });

  it("is stable at rest between penalty walls", () => {
    const rest = "analysis rest: static { steps = 1 }";
    const source = tank({ cells: "4, 1, 2", depth: 0.5, shape: "box([1, 0.5, 2])", rest });
    expect(runModel(source.replace("; bulk_modulus = 1e7", "")).warnings).toEqual([]);
  });

  it("warns of walls that give way to its waves", () => {
    const source = tank({ walls: "stiffness = 2e4", rest: "analysis slosh: modal { modes = 1; direction = x }" });
    expect(runModel(source).warnings.join()).toMatch(/walls are so soft.*at least 981000 N/);
  });

  it("stops where an element turns inside out", () => {
    const rest =
      "load crush: pressure { on = liquid.face(z); value = 1e5 * t }\n analysis run: dynamic { duration = 5 }";
    const source = tank({ walls: "slip = true", rest }).replace("1e7", "1e5");
    expect(attemptModel(source).error).toMatch(/turns inside out at t = [\d.]+ s, around \[.*\] m/);
  });

  it.each([
    [{ walls: "slip = true; friction = 0.1" }, /slip walls have no friction/],
    [{ walls: "slip = true", shape: "cylinder(0.5, 2)" }, /slip walls must be flat/],
    [{ rest: "output f = wall_force(walls, z)" }, /no flat wall/],
    [{ rest: "output h = surface_height(liquid.at([0, 0, 0.5]))" }, /not on the free surface/],
    [{ rest: "element sheet: ancf_plate { material = water; thickness = 0.1 }" }, /cannot be made of a liquid/],
  ])("refuses %o", (options, message) => {
    expect(() => buildModel(tank(options))).toThrow(message);
  });
});

describe("a solid in a container", () => {
  const crate = (walls) => `
      model "crate" { gravity = [2, 0, -9.81] }
      material wood: elastic { E = 1e8; density = 500 }
      element cell: ancf_brick { material = wood }
      body bin: rigid { center = [0, 0, 1]; shape = box([2, 2, 2]); mass = 100 }
      body crate: solid { element = cell; volume = block([0, 0, 0], [0.5, 0.5, 0.1]); divisions = [1, 1, 1] }
      joint base: fixed { on = bin.center }
      contact walls: container { on = crate; to = bin; ${walls} }
      output shift = center_of_mass(crate).x - 0.25
      analysis slide: dynamic { duration = 0.2; step = 0.002 }`;

  it("warns when it sinks into a wall", () => {
    expect(runModel(crate("stiffness = 1e4")).warnings.join()).toMatch(/"walls" is penetrated by over 0.0058/);
    expect(runModel(crate("")).warnings).toEqual([]);
  });

  it.each([
    [0.5, 0],
    [0.1, 0.5 * (2 - 0.981) * 0.2 ** 2],
  ])("sticks or slides by Coulomb's law, with friction %s", (friction, travel) => {
    const { shift } = runModel(crate(`friction = ${friction}`)).analyses.slide.outputs;
    expect(Math.abs(shift.at(-1) - travel)).toBeLessThan(2e-4);
  });
});
