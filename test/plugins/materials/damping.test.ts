import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";
import { disturb, residualOf, systemOf } from "../../support/system.ts";
import { plugins } from "../elements/continuum/block.ts";

const ELASTIC = "elastic { E = 1e7; nu = 0.3; density = 1000";

const beam = ({ element = "ancf_cable", material = ELASTIC, extra = "", body = "" }) => `model "m" { space = planar }
  material m: ${material}; ${extra} }
  element e: ${element} { material = m; section = rectangle { width = 0.02; height = 0.02 } }
  body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 4; ${body} }`;

/** For two modes, the decay rate and the undamped angular frequency. */
function modes(settings) {
  const fix = settings.element === "block" ? "ry_x" : "rz";
  const { frequencies, growthRates } = runModel(
    `${beam(settings)}
    joint root: support { on = b.start; fix = [x, y, ${fix}] }
    analysis a: modal { modes = 2 }`,
    { plugins },
  ).analyses.a;
  return frequencies.map((f, k) => [-growthRates[k], Math.hypot(2 * Math.PI * f, growthRates[k])]);
}

describe.each(["ancf_cable", "block"])("the modes of %s", (element) => {
  test.each([
    ["rayleigh", { body: "damping = rayleigh { mass = 0.2; stiffness = 1e-4 }" }, 0.2, 1e-4],
    ["kelvin_voigt", { extra: "damping = kelvin_voigt { time = 1e-4 }" }, 0, 1e-4],
  ])("decay as %s damping says", (_, settings, mass, time) => {
    for (const [decay, omega] of modes({ element, ...settings })) {
      expect(decay / (mass / 2 + (time * omega ** 2) / 2)).toBeCloseTo(1, 4);
    }
  });
});

test.each([
  ["viscosity = 500", (2 * 500 * (1 + 2 * 0.09)) / 1e7],
  ["damping = kelvin_voigt { time = 0; bulk_time = 1e-3 }", (1e-3 * 0.4) / 3],
])("a cable with %s is damped as a bar with free sides", (extra, time) => {
  for (const [decay, omega] of modes({ extra })) expect(decay / ((time * omega ** 2) / 2)).toBeCloseTo(1, 4);
});

test("the stiffness part follows a nonlinear law", () => {
  const material = "neo_hookean { E = 1e7; nu = 0.3; density = 1000";
  const [[decay, omega]] = modes({ element: "block", material, body: "damping = rayleigh { stiffness = 1e-4 }" });
  expect(decay / (0.5e-4 * omega ** 2)).toBeCloseTo(1, 4);
});

test.each([
  ["ancf_cable", { body: "damping = rayleigh { stiffness = 1 }" }],
  ["ancf_cable", { extra: "viscosity = 1e7" }],
  ["ancf_beam", { body: "damping = rayleigh { stiffness = 1 }" }],
  ["block", { body: "damping = rayleigh { stiffness = 1 }" }],
  ["block", { extra: "viscosity = 1e7" }],
  ["block", { material: "neo_hookean { E = 1e7; nu = 0.3", body: "damping = rayleigh { stiffness = 1 }" }],
])("rigid turning of a strained %s is not braked: %o", (element, settings) => {
  const system = systemOf(beam({ element, ...settings }), { plugins });
  const { state, blueprint } = system;
  disturb(system, 0.02);
  const deforming = residualOf(system);
  state.v.fill(0);
  const still = residualOf(system);
  for (const { node } of blueprint.nodes) {
    const [x, y] = [0, 1].map((k) => node.reference[k] + state.all[node.index + k]);
    state.v.set([-y, x], node.index);
  }
  const changeFrom = (residual) => Math.max(...residual.map((value, i) => Math.abs(value - still[i])));
  expect(changeFrom(residualOf(system))).toBeLessThan(1e-12 * changeFrom(deforming));
});

test("a viscous body that tumbles loses no more energy than the integrator takes from an elastic one", () => {
  const [elastic, viscous] = [0, 1e7].map((viscosity) => {
    const { energy } = runModel(`material m: elastic { E = 200 GPa; density = 7800; viscosity = ${viscosity} }
      element e: ancf_beam { material = m; section = rectangle { width = 0.2; height = 0.1 }; energy = continuum }
      body b: beam { element = e; path = line([0, 0, 0], [0.5, 0, 0]); divisions = 1; angular_velocity = [3, 2, 1] }
      output energy = energy()
      analysis a: dynamic { duration = 1; step = 1 ms }`).analyses.a.outputs;
    return energy.at(-1) / energy[0];
  });
  expect(viscous).toBeCloseTo(1, 4);
  expect(viscous).toBeCloseTo(elastic, 6);
});

test("the mass part slows a rigid body and a particle", () => {
  const { outputs } = runModel(`model "m" { space = planar }
    body r: rigid { center = [0, 0]; mass = 2; inertia = 3; angular_velocity = 1; damping = rayleigh { mass = 2 } }
    body p: particle { center = [1, 0]; mass = 5; velocity = [1, 0]; damping = rayleigh { mass = 1 } }
    output spin = angular_velocity(r)
    output speed = velocity(p)
    analysis a: dynamic { duration = 1; step = 1 ms }`).analyses.a;
  expect(outputs.spin.at(-1)).toBeCloseTo(Math.exp(-2), 5);
  expect(outputs.speed.at(-1)[0]).toBeCloseTo(Math.exp(-1), 5);
});

test("a material's damping on a body is refused", () => {
  expect(() => buildModel(beam({ body: "damping = kelvin_voigt { time = 1 }" }))).toThrow("belongs to a material");
});
