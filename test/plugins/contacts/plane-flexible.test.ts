import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const plate = (
  element,
  edges = "[0.2, 0, 0], [0, 0.1, 0]",
) => `element e: ${element} { material = rubber; thickness = 4 mm }
  body b: plate { element = e; surface = patch([0, 0, 2 mm], ${edges}); divisions = [2, 2] }`;

const BODIES = {
  "thin plate": plate("ancf_thin_plate"),
  "thick plate on its top": plate("ancf_plate", "[0, 0.1, 0], [0.2, 0, 0]"),
  "flat beam": `section s: rectangle { width = 0.1; height = 4 mm }
    element e: ancf_beam { material = rubber; section = s }
    body b: beam { element = e; path = line([0, 0, 2 mm], [0.2, 0, 2 mm]); up = z; divisions = 2 }`,
};

const onSlope = (body, slope, gravity = `10 * [0.6 * sin(${slope}), 0.8 * sin(${slope}), -cos(${slope})]`) =>
  runModel(`model "" { gravity = ${gravity} }
    material rubber: elastic { E = 100 MPa; nu = 0.3; density = 1000 }
    ${body}
    contact c: plane { on = b; normal = z; friction = 0.5 }
    output speed = norm(velocity(b.at([0, 0, 2 mm])))
    output support = contact_force(c).z
    analysis a: dynamic { duration = 0.1; step = 1 ms }`).analyses.a.outputs;

describe.each(Object.keys(BODIES))("a %s on a slope", (name) => {
  test("lies still below the angle of friction", () => {
    const { speed, support } = onSlope(BODIES[name], 0.4);
    expect(speed.at(-1)).toBeLessThan(1e-6);
    expect(support.at(-1)).toBeCloseTo(0.8 * Math.cos(0.4), 4);
  });

  test("slides above it", () => {
    const expected = Math.sin(0.6) - 0.5 * Math.cos(0.6);
    expect((onSlope(BODIES[name], 0.6).speed.at(-1) as number) / expected).toBeCloseTo(1, 1.7);
  });
});

test("a plate stands on its edge", () => {
  const upright = plate("ancf_thin_plate", "[0.2, 0, 0], [0, 0, 0.1]").replace("[0, 0, 2 mm]", "[0, 0, 0]");
  expect(onSlope(upright, 0).support.at(-1)).toBeCloseTo(0.8, 4);
});
