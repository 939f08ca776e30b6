import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";
import { plugins } from "../elements/continuum/block.ts";

/** A bar of unit size, stretched with its sides free. */
function stretched(material, stretch, space = "spatial") {
  const z = space === "spatial" ? ", 0" : "";
  const { outputs } = runModel(
    `model "bar" { space = ${space} }
    material m: ${material}
    element e: block { material = m; section = rectangle { width = 1; height = 1 } }
    body b: beam { element = e; path = line([0, 0${z}], [1, 0${z}]); divisions = 1 }
    joint root: support { on = b.start; fix = [x, y, ry_x${z ? ", z, rz_x, rz_y" : ""}] }
    joint pull: prescribed { on = b.end; displacement = [${stretch - 1}, 0${z}] }
    output along = stress(b.at(0.5), xx)
    output across = strain(b.at(0.5), yy)
    output through = strain(b.at(0.5), z)
    output J = volume_ratio(b.at(0.5))
    output mises = von_mises(b.at(0.5))
    output largest = strain(b.at(0.5))
    analysis a: static { steps = 4 }`,
    { plugins },
  ).analyses.a;
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
}

describe.each(["planar", "spatial"])("in simple tension, %s", (space) => {
  test("Mooney-Rivlin rubber follows Rivlin's formula", () => {
    const { along, J, mises, largest } = stretched("mooney_rivlin { c10 = 3; c01 = 1; penalty = 1e7 }", 2, space);
    expect(along).toBeCloseTo(2 * (4 - 1 / 2) * (3 + 1 / 2), 3);
    expect(J).toBeCloseTo(1, 5);
    expect(mises / along).toBeCloseTo(1, 5);
    expect(largest).toBeCloseTo(1.5, 8);
  });

  test("compressible neo-Hookean rubber has the stress (G (b - 1) + lambda ln J) / J", () => {
    const { along, across, J } = stretched("neo_hookean { E = 2.6; nu = 0.3 }", 1.8, space);
    expect(2 * across + 1.5 * Math.log(J)).toBeCloseTo(0, 7);
    expect(along).toBeCloseTo((1.8 ** 2 - 1 + 1.5 * Math.log(J)) / J, 7);
  });

  test("the quadratic law adds D1 E^2", () => {
    const { along } = stretched("cauchy_orthotropic { c11 = 10; c22 = 4; c12 = 0; c44 = 2; D1 = 3 }", 1.2, space);
    expect(along).toBeCloseTo(1.2 * 10 * (0.22 + 3 * 0.22 ** 2), 7);
  });

  test("an orthotropic material contracts by nu12 and nu13", () => {
    const material = "orthotropic { E1 = 9; E2 = 2; E3 = 3; nu12 = 0.4; nu13 = 0.1; G12 = 1 }";
    const { along, across, through } = stretched(material, 1 + 1e-7, space);
    [along / 9, across / -0.4, through / -0.1].forEach((value) => expect(value / 1e-7).toBeCloseTo(1, 5));
  });
});

test.each([
  ["neo_hookean { E = 7; penalty = 20 }", 7],
  ["neo_hookean { E = 7; bulk_modulus = 20 }", 7],
  ["mooney_rivlin { c10 = 2; c01 = 1; nu = 0.45 }", 2 * 6 * 1.45],
  ["orthotropic { E1 = 9; E2 = 2; nu12 = 0.4; G12 = 1; orientation = 90 deg }", 2],
  ["orthotropic { c11 = 3; c22 = 3; c33 = 3; c12 = 1; c13 = 1; c23 = 1; c44 = 1; c55 = 1; c66 = 1 }", 2.5],
  [
    `anisotropic { stiffness = [[3, 1, 1, 0, 0, 0], [1, 3, 1, 0, 0, 0], [1, 1, 3, 0, 0, 0],
      [0, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0], [0, 0, 0, 0, 0, 1]] kPa; orientation = 0.4 }`,
    2500,
  ],
])("%s has the modulus %d at small strain", (material, E) => {
  expect(stretched(material, 1 + 1e-7, "planar").along / (1e-7 * E)).toBeCloseTo(1, 5);
});

const cable = (material) => `model "m" { space = planar }
  material m: ${material}
  element e: ancf_cable { material = m; section = rectangle { width = 1; height = 1 } }
  body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 1 }
  joint root: fixed { on = b.start }
  load pull: force { on = b.end; value = [1e-3, 0] }
  output tip = displacement(b.end)
  analysis a: static`;

test.each([
  ["orthotropic { E1 = 1; E2 = 10; nu12 = 0.4; G12 = 1 }", "nu12 makes the material unstable"],
  ["orthotropic { E1 = 1; E2 = 1; nu12 = 0.6; G12 = 1 }", "nu12 and nu13 and nu23 make"],
  ["orthotropic { E1 = 1; E2 = 1; nu12 = 0.3 }", "needs G12"],
  ["orthotropic { E1 = 1; c11 = 1 }", "two ways"],
  ["orthotropic { E1 = 9; E2 = 1; nu12 = 0.3; G12 = 1; orientation = 30 deg }", "beam theory cannot"],
  ["orthotropic { E1 = 9; E2 = 1; nu12 = 0.3; G12 = 1; orientation = rotate(y, 1) }", "out of the plane"],
  ["cauchy_orthotropic { c11 = 1; c22 = 1; c12 = 2; c44 = 1 }", "c12 makes the material unstable"],
  ["mooney_rivlin { c10 = 1; c01 = -2; penalty = 9 }", "c10 and c01 make the material unstable"],
  ["neo_hookean { G = 3; bulk_modulus = 1 }", "bulk_modulus is so small"],
  ["neo_hookean { G = 3 }", "exactly one of nu"],
  ["neo_hookean { G = 3; nu = 0.3; stress_free = false }", "large penalty"],
  ["elastic { E = 1; damping = rayleigh { mass = 1 } }", "belongs to a body"],
])("%s is refused", (material, message) => {
  expect(() => buildModel(cable(material))).toThrow(message);
});

test("beam theory takes the modulus of rubber at small strain, and says so", () => {
  const { analyses, warnings } = runModel(cable("neo_hookean { G = 1; nu = 0.25 }"));
  expect(analyses.a.outputs.tip.at(-1)[0]).toBeCloseTo(1e-3 / 2.5, 10);
  expect(warnings.join()).toContain("not its nonlinear law");
});
