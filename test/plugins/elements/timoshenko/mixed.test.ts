import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../../support/run.ts";

const [E, side, rho] = [2e11, 0.01, 8000];
const [EI, mass] = [(E * side ** 4) / 12, rho * side ** 2];

const beam = (element, n, more = "") => `model "Beam" { space = planar ${more} }
  material steel: elastic { E = ${E}; density = ${rho} }
  element e: ${element}; material = steel; section = rectangle { width = ${side}; height = ${side} } }
  body bar: beam { element = e; path = line([0, 0], [1, 0]); divisions = ${n} }\n`;
const last = (result, analysis, output) => result.analyses[analysis].outputs[output].at(-1);
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

describe.each([
  "mixed_timoshenko { fields = dual",
  "dmfdm_beam { mixed = true",
  "dmfdm_beam { theory = euler_bernoulli",
  "euler_bernoulli { mixed = true; kinematics = von_karman",
])("%s", (element) => {
  test("it buckles, and stiffens under tension, on the usual supports", () => {
    const euler = Math.PI ** 2 * EI;
    const result = runModel(`${beam(element, 40)}
      joint left: revolute { on = bar.start }
      joint right: support { on = bar.end; fix = [y] }
      load push: force { on = bar.end; value = [-1, 0]; during = [column] }
      load pull: force { on = bar.end; value = [${3 * euler}, 0]; during = [stretch, modes] }
      analysis column: buckling { modes = 1 }
      analysis stretch: static { steps = 1 }
      analysis modes: modal { modes = 1 }`);
    near(result.analyses.column.factors[0], euler, 0.001);
    near(result.analyses.modes.frequencies[0], Math.PI * Math.sqrt(EI / mass), 0.001);
  });

  test("a moment inside the span, and a weld to another body", () => {
    const result = runModel(`${beam(element, 4)}
      joint wall: fixed { on = bar.start }
      body arm: rigid { center = [1.5, 0]; mass = 1; inertia = 1 }
      joint weld: fixed { on = bar.end; to = arm }
      load inside: moment { on = bar.at(0.5); value = 2 }
      load outside: moment { on = arm; value = 1 }
      output turn = rotation(arm); output before = bending_moment(bar.at(0.4)); output after = bending_moment(bar.at(0.5))
      analysis bend: static { steps = 1 }`);
    near(last(result, "bend", "turn"), 2 / EI, 1e-8);
    near(last(result, "bend", "before"), 3, 1e-8);
    near(last(result, "bend", "after"), 1, 1e-8);
  });
});

test("the dual fields carry the weight exactly to the wall", () => {
  const result = runModel(`${beam("mixed_timoshenko { kinematics = linear", 2, "; gravity = [3, -10]")}
    joint wall: fixed { on = bar.start }
    output forces = [axial_force(bar.start), shear_force(bar.start)]; output moment = bending_moment(bar.start)
    analysis sag: static { steps = 1 }`);
  near(last(result, "sag", "forces")[0], 3 * mass, 1e-8);
  near(last(result, "sag", "forces")[1], -10 * mass, 1e-8);
  near(last(result, "sag", "moment"), -5 * mass, 1e-8);
});

test.each([
  ["dmfdm_beam { kinematics = linear", 3 / 8],
  ["mixed_timoshenko { kinematics = linear; fields = primal", 1 / 3],
  ["mixed_timoshenko { kinematics = linear; fields = dual", 1 / 4],
])("%s gives the far node its own share of a rising load", (element, share) => {
  const result = runModel(`${beam(element, 1)}
    joint left: revolute { on = bar.start }
    joint right: support { on = bar.end; fix = [y] }
    load rising: distributed { on = bar; value = [0, -s * 1 N/m^2] }
    output held = reaction(right).y
    analysis bend: static { steps = 1 }`);
  near(last(result, "bend", "held"), share, 1e-9);
});

test("a control-volume beam takes the damping of its material, and warns of large rotations", () => {
  const source = `${beam("dmfdm_beam { mixed = true", 20)}joint wall: fixed { on = bar.start }\n`;
  const damped = source.replace("density", "damping = kelvin_voigt { time = 1e-4 }; density");
  const { growthRates } = runModel(`${damped}analysis modes: modal { modes = 1 }`).analyses.modes;
  near(growthRates[0], (-0.5e-4 * 1.875104 ** 4 * EI) / mass, 0.003);
  const bent = runModel(`${source}load end: moment { on = bar.end; value = ${0.4 * EI} }\nanalysis bend: static`);
  expect(JSON.stringify(bent.warnings)).toContain("too far for von_karman");
});

test.each([
  ["dmfdm_beam { theory = euler_bernoulli; mixed = false", "no displacement model"],
  ["euler_bernoulli { mixed = true; kinematics = finite", "moderate rotations"],
])("%s is refused", (element, message) => expect(() => buildModel(beam(element, 2))).toThrow(message));
