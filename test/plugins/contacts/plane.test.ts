import { describe, expect, test } from "vitest";
import { hullCorners } from "../../../plugins/contacts/plane-hull.ts";
import { buildModel, runModel } from "../../support/run.ts";

const G = 10;
/** A slope is a level plane under a gravity that leans towards x. */
const model = (space, angle, body, keys, rest) => `
  model "" { space = ${space}; gravity = ${G * Math.sin(angle)} * x - ${G * Math.cos(angle)} * y }
  ${body}
  contact c: plane { on = b; normal = y; ${keys} }
  output where = center_of_mass(b)
  output force = contact_force(c)
  output total = energy()
  output moving = kinetic_energy()
  ${rest}`;
const rigid = (
  shape,
  more = "",
  height = 0.1,
) => `body b: rigid { center = ${height} * y; shape = ${shape}; mass = 2; ${more} }
  output speed = velocity(b.center)`;
const run = (...parts: Parameters<typeof model>) => {
  const result = runModel(model(...parts), { files: { "t.stl": TETRAHEDRON } });
  const { outputs, penetrations } = result.analyses.run;
  const last = Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
  return { outputs, last, depth: penetrations.c, warnings: result.warnings };
};
const dynamic = (duration, keys = "") => `analysis run: dynamic { duration = ${duration}; ${keys} }`;
const BLOCK = rigid("box([0.4, 0.2, 0.3])");
const TETRAHEDRON = `solid t\n${["000 010 100", "000 100 001", "000 001 010", "100 010 001"]
  .map((face) => face.replaceAll(/(\d)(\d)(\d)/g, "vertex $1 $2 $3\n"))
  .map((corners) => `facet normal 0 0 0\nouter loop\n${corners}endloop\nendfacet\n`)
  .join("")}endsolid t\n`;

describe.each(["planar", "spatial"])("in a %s model", (space) => {
  test.each([dynamic(1000), "analysis run: static"])(
    "a block below the angle of friction stays put: %s",
    (analysis) => {
      const { last, warnings } = run(space, 0.4, BLOCK, "friction = 0.5", analysis);
      expect(Math.abs(last.where[0])).toBeLessThan(2e-5);
      expect(last.force[0]).toBeCloseTo(-2 * G * Math.sin(0.4), 5);
      expect(last.force[1]).toBeCloseTo(2 * G * Math.cos(0.4), 5);
      expect(warnings).toEqual([]);
    },
  );

  test("above that angle it slides", () => {
    const { last } = run(space, 0.6, BLOCK, "friction = 0.5", dynamic(1));
    expect(last.speed[0]).toBeCloseTo(G * (Math.sin(0.6) - 0.5 * Math.cos(0.6)), 2);
  });

  describe.each([
    ["sphere(0.1)", 5 / 7],
    ["cylinder(0.1, 0.3, z)", 2 / 3],
  ])("a %s", (shape, share) => {
    test("rolls down a slope", () => {
      const { last } = run(space, 0.3, rigid(shape), "friction = 0.5", dynamic(2));
      expect(last.speed[0]).toBeCloseTo(2 * share * G * Math.sin(0.3), 3);
    });

    test("goes from sliding to rolling, and rolls on", () => {
      const { last, outputs } = run(space, 0, rigid(shape, "velocity = 3 * x"), "friction = 0.3", dynamic(30));
      expect(last.speed[0]).toBeCloseTo(3 * share, 5);
      expect(Math.max(...outputs.force.slice(-90).map(([x]) => Math.abs(x)))).toBeLessThan(0.01);
    });
  });

  const tilted = `orientation = rotate(${space === "planar" ? "z" : "[1, 2, 3]"}, 0.5)`;
  test.each([
    [rigid("box([0.4, 0.2, 0.2])", tilted, 1), 0.1, ""],
    [rigid("box([0.4, 0.2, 0.2])", tilted, 1), 0.1, "step = 10 ms"],
    [rigid("cylinder(0.3, 0.1, y)", tilted.replace("0.5", "0.2"), 0.5), 0.05, ""],
    [rigid('mesh("t.stl")', "", 1), 0.25, ""],
    [rigid("sphere(0.1)", "", 1), 0.1, "step = 20 ms"],
    ["body b: particle { center = y; mass = 2 }", 0, ""],
  ])("a dropped body gains no energy and comes to rest: %#", (body, height, keys) => {
    const { outputs, last, depth } = run(space, 0, body, "friction = 0.5", dynamic(3, keys));
    expect(Math.max(...outputs.total)).toBeLessThan(1.001 * outputs.total[0]);
    expect(last.where[1]).toBeCloseTo(height, 4);
    expect(last.moving).toBeLessThan(1e-9);
    expect(depth).toBeGreaterThan(0);
    expect(depth).toBeLessThan(0.005);
  });

  const beam = (section, height) => `material steel: elastic { E = 200 GPa; density = 8000 }
    section s: ${section}
    element e: ancf_cable { material = steel; section = s }
    body b: beam { element = e; path = line(${height} * y, x + ${height} * y); divisions = 6 }`;

  test("a beam lies on its face, and sticks", () => {
    const strip = beam("rectangle { width = 20 mm; height = 10 mm }", 0.005);
    const { last, depth } = run(space, 0.2, strip, "friction = 0.5; stiffness = 1e8", "analysis run: static");
    expect(last.force[1]).toBeCloseTo(1.6 * G * Math.cos(0.2), 6);
    expect(last.where[0]).toBeCloseTo(0.5, 5);
    expect(depth / ((8000 * 0.01 * G * Math.cos(0.2)) / 1e8)).toBeCloseTo(1, 1);
  });

  test("a dropped rod comes to rest", () => {
    const { last } = run(space, 0, beam("circle { diameter = 10 mm }", 0.1), "friction = 0.5", dynamic(1));
    expect(last.where[1]).toBeCloseTo(0.005, 5);
  });

  test("a block drags the cart that carries its plane up to their common speed", () => {
    const cart = `body cart: rigid { center = -0.1 * y; mass = 6; shape = box([2, 0.2, 1]) }
      joint rail: prismatic { on = cart.center; axis = x }`;
    const block = rigid("box([0.4, 0.2, 0.3])", "velocity = 2 * x");
    expect(run(space, 0, `${block}\n${cart}`, "to = cart; friction = 0.4", dynamic(1)).last.speed[0]).toBeCloseTo(
      0.5,
      5,
    );
  });
});

test("a ball on a turntable circles at 2/7 of its speed", () => {
  const table = `body table: rigid { center = -0.1 * y; mass = 6; shape = cylinder(2, 0.2, y) }
    joint motor: revolute { on = table.center; axis = y; speed = 7 }`;
  const ball = rigid("sphere(0.1)", "velocity = 0.2 * x; angular_velocity = -2 * z");
  const { last } = run(
    "spatial",
    0,
    `${ball}\n${table}`,
    "to = table; friction = 1",
    dynamic(Math.PI / 2, "step = 2 ms"),
  );
  expect(last.speed[0]).toBeCloseTo(-0.2, 3);
  expect(last.where[2]).toBeCloseTo(-0.2, 3);
});

test("a body behind the plane, or without a surface, is refused", () => {
  expect(() => buildModel(model("planar", 0, BLOCK, "point = [0, 1]", ""))).toThrow(/starts 1 m inside the plane/);
  const shapeless = "body b: rigid { center = [0, 1]; mass = 1; inertia = 1 }";
  expect(() => buildModel(model("planar", 0, shapeless, "", ""))).toThrow(/no surface/);
});

test("the hull of a grid is its eight corners", () => {
  const grid = Array.from(
    { length: 125 },
    (_, k) => [(k % 5) - 2, (Math.floor(k / 5) % 5) - 2, Math.floor(k / 25) - 2] as const,
  );
  expect(hullCorners(grid).map((corner) => corner.map(Math.abs).join())).toEqual(Array(8).fill("2,2,2"));
});
