import { describe, expect, test } from "vitest";
import { coefficients } from "../../../../core/index.ts";
import { runModel } from "../../../support/run.ts";
import { disturb, residualOf, systemOf, tangentError } from "../../../support/system.ts";
import { plugins } from "./block.ts";

const STEEL = "elastic { E = 200 GPa; nu = 0.3; density = 7800 }";
const PLY = "E1 = 100; E2 = 10; nu12 = 0.3; G12 = 5; density = 2";

function model({ space = "spatial", material = STEEL, options = "", path = "", body = "divisions = 3", size = 0.1 }) {
  const z = space === "spatial" ? ", 0" : "";
  return `model "m" { space = ${space}; gravity = [0, -9.81${z}] }
    material m: ${material}
    section q: rectangle { width = ${size}; height = ${size} }
    element e: block { material = m; section = q; ${options} }
    body b: beam { element = e; path = ${path || `line([0, 1${z}], [1, 1${z}])`}; ${body} }`;
}

function disturbed(settings) {
  const system = systemOf(model(settings), { plugins });
  disturb(system, 0.02);
  return system;
}

function cantilever(settings, analysis = "static { linear = true }") {
  const fix = settings.space === "planar" ? "x, y, ry_x" : "x, y, z, ry_x, rz_x, rz_y";
  return runModel(
    `${model({ size: 0.01, body: "divisions = 32", ...settings })}
    joint j: support { on = b.start; fix = [${fix}] }
    output tip = displacement(b.end)
    analysis a: ${analysis}`,
    { plugins },
  );
}

/** The sum of a report over all terms. */
function totalOf({ assembler }, report) {
  const values = assembler.batches.flatMap((batch) => {
    const number = [...batch.kernels.reports.keys()].indexOf(report);
    if (number < 0) return [];
    const table = batch.evaluateReports();
    return batch.plan.items.map((_, term) => table[batch.reportIndex(term, number)]);
  });
  return values.reduce((total, value) => total + value);
}

const difference = (a, b) =>
  Math.max(...Array.from(a, (value: number, i) => Math.abs(value - b[i]))) / Math.max(...Array.from(a, Math.abs));

describe("invariants and quadrature agree to round-off", () => {
  const ARC = "arc([0, 0, 0], [1, 0, 0], 60 deg, z)";
  test.each([
    ["straight, in a plane", { space: "planar" }],
    ["curved, off-axis", { path: ARC, material: `orthotropic { ${PLY}; orientation = rotate([1, 2, 3], 0.5) }` }],
    ["damped", { material: `orthotropic { ${PLY}; damping = kelvin_voigt { time = 0.1 } }` }],
    ["viscous", { space: "planar", material: "elastic { E = 100; viscosity = 3 }" }],
    ["with Rayleigh damping", { space: "planar", body: "divisions = 3; damping = rayleigh { stiffness = 0.2 }" }],
  ])("%s", (_, settings) => {
    const [first, second] = ["invariants", "quadrature"].map((way) => {
      const system = disturbed({ ...settings, options: `evaluation = ${way}` });
      expect(system.assembler.batches.some(({ plan }) => plan.template.invariants)).toBe(way === "invariants");
      const energy = [totalOf(system, "strainEnergy")];
      return [residualOf(system), system.tangent(coefficients(1, 0.7, 0.3)).slice(), energy];
    });
    first.forEach((values, k) => expect(difference(values, second[k])).toBeLessThan(1e-12));
  });

  test("in buckling, at Euler's load", () => {
    const [first, second] = ["invariants", "quadrature"].map((way) => {
      const settings = { space: "planar", material: "elastic { E = 12e8 }", options: `evaluation = ${way}` };
      return cantilever(settings, "buckling { modes = 1 }\nload p: force { on = b.end; value = [-1, 0] }").analyses.a
        .factors[0];
    });
    expect(first / second).toBeCloseTo(1, 6);
    expect(first / (Math.PI ** 2 / 4)).toBeCloseTo(1, 2);
  });
});

test.each([
  ["by quadrature", { material: `orthotropic { ${PLY} }`, options: "evaluation = quadrature" }],
  ["by invariants", { space: "planar", material: "elastic { E = 9; damping = kelvin_voigt { time = 2 } }" }],
  ["of viscous rubber", { material: "mooney_rivlin { c10 = 2; c01 = 1; penalty = 50; viscosity = 3 }" }],
  ["of a viscous rubber sheet", { space: "planar", material: "neo_hookean { E = 5; nu = 0.4; viscosity = 1 }" }],
])("the tangents are exact: %s", (_, settings) => {
  const system = disturbed({ ...settings, body: "divisions = 1" });
  for (const order of [0, 1, 2]) expect(tangentError(system, order)).toBeLessThan(1e-5);
});

describe("a cantilever under its weight", () => {
  const sag = (E, density) => (density * 1e-4 * 9.81) / ((8 * E * 1e-8) / 12);
  const tipOf = (result) => -result.analyses.a.outputs.tip.at(-1)[1];

  test.each(["planar", "spatial"])("bends with E when its energy is split: %s", (space) => {
    const result = cantilever({ space });
    expect(tipOf(result) / sag(200e9, 7800)).toBeCloseTo(1, 2);
    expect(result.warnings).toEqual([]);
  });

  test("bends with the modulus along it of a ply that is turned", () => {
    const Ex = 1 / (9 / 16 / 100 + (1 / 5 - 0.6 / 100) * (3 / 16) + 1 / 16 / 10);
    const result = cantilever({ space: "planar", material: `orthotropic { ${PLY}; orientation = 30 deg }` });
    expect(tipOf(result) / sag(Ex, 2)).toBeCloseTo(1, 2);
  });

  test("locks with the continuum energy, and says so", () => {
    const result = cantilever({ options: "energy = continuum" });
    expect(sag(200e9, 7800) / tipOf(result)).toBeCloseTo(0.7 / (1.3 * 0.4), 2);
    expect(result.warnings.join()).toContain("35 % too stiff");
  });
});

test("cells of one shape share their numbers, and still know where they are", () => {
  const [few, many] = [4, 64].map((n) =>
    systemOf(model({ options: "evaluation = quadrature", body: `divisions = ${n}` }), { plugins }),
  );
  const numbers = ({ assembler }) =>
    assembler.batches.reduce((total, { plan, own }) => total + (plan.points > 1 ? own.length : 0), 0);
  expect(numbers(many)).toBe(numbers(few));
  const totals = ["mass", "massX", "potential"].map((name) => totalOf(many, name));
  expect(difference([78, 39, 78 * 9.81], totals)).toBeLessThan(1e-13);
});

test("what the continuum cannot do is refused", () => {
  const rubber = { material: "neo_hookean { E = 1; nu = 0.4 }", options: "evaluation = invariants" };
  expect(() => disturbed(rubber)).toThrow("need a linear material");
  expect(() => disturbed({ material: "elastic { E = 1; nu = 0.5 }" })).toThrow("nu = 0.5");
});
