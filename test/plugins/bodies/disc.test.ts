import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const [E, nu, rho, h] = [2e11, 0.3, 8000, 0.01];
const D = (E * h ** 3) / (12 * (1 - nu ** 2));
const ELEMENTS = ["dmfdm_disc { theory = mindlin", "dmfdm_disc { theory = kirchhoff", "fem_disc { theory = kirchhoff"];

const disc = (element, body = "divisions = 40") => `
  material steel: elastic { E = ${E}; nu = ${nu}; density = ${rho} }
  element e: ${element}; material = steel; thickness = ${h} }
  body lid: disc { element = e; radius = 1; ${body} }\n`;
const last = (result, analysis, output) => result.analyses[analysis].outputs[output].at(-1);
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

// The kit and the validation models check the other models.
describe.each(ELEMENTS)("%s", (element) => {
  test("a clamped disc sags, vibrates and rings down as theory says", () => {
    const result = runModel(`model "Lid" { gravity = [0, 0, -10] }
      ${disc(element, "divisions = 40; damping = rayleigh { stiffness = 1e-4 }")}
      joint edge: fixed { on = lid.rim }
      output w = displacement(lid.center).z; output held = reaction(edge); output stored = strain_energy()
      output centre = plate_moment(lid.center); output shear = plate_shear(lid.at([0, 0.5, 0])).x
      analysis sag: static { steps = 1 }
      analysis modes: modal { modes = 1 }`);
    const q = rho * h * 10;
    const omega = 10.2158 * Math.sqrt(D / (rho * h));
    near(last(result, "sag", "w"), -q / (64 * D), 0.003);
    near(last(result, "sag", "held")[2], Math.PI * q, 1e-8);
    near(last(result, "sag", "stored"), (Math.PI * q * q) / (384 * D), 0.004);
    near(last(result, "sag", "shear"), q / 4, 1e-6);
    near(result.analyses.modes.frequencies[0], omega / (2 * Math.PI), 0.003);
    near(result.analyses.modes.growthRates[0], -0.5e-4 * omega ** 2, 0.006);
    if (element === ELEMENTS[1]) expect(JSON.stringify(result.warnings)).toContain("of the centre");
    else near(last(result, "sag", "centre")[0], (-q * (1 + nu)) / 16, 0.02);
  });

  test("a moment round a circle makes the radial moment jump there", () => {
    const result = runModel(`${disc(element, "inner_radius = 0.25; divisions = [8, 16]; breaks = [0.5]")}
      joint edge: support { on = lid.rim; fix = [z] }
      load couple: moment { on = lid.at([0.5, 0, 0]); value = [0, pi, 0] }
      output inside = plate_moment(lid.at([0.4999999, 0, 0])).x; output outside = plate_moment(lid.at([0.5, 0, 0])).x
      analysis bend: static { steps = 1 }`);
    near(last(result, "bend", "inside") - last(result, "bend", "outside"), 1, 1e-5);
    // Lamé's fields inside and outside, with the same tilt at the circle and no moment at either edge.
    near(last(result, "bend", "inside"), (0.75 * (1 + nu + (1 - nu) * 0.25)) / (2 * (1 - 0.0625)), 0.01);
  });
});

test("a mass at the centre swings on the stiffness of the disc", () => {
  const period = 2 * Math.PI * Math.sqrt(1e5 / (16 * Math.PI * D));
  const result = runModel(`${disc(ELEMENTS[1])}
    joint edge: fixed { on = lid.rim }
    body hub: particle { center = [0, 0, 0]; mass = 1e5; velocity = [0, 0, 1e-3] }
    joint bolt: spherical { on = hub; to = lid }
    output w = displacement(hub).z
    analysis swing: dynamic { duration = ${period / 4}; step = ${period / 200} }`);
  near(last(result, "swing", "w"), (1e-3 * period) / (2 * Math.PI), 0.005);
});

test("a large disc on a foundation sinks under a central force as Hertz found", () => {
  const modulus = D / 0.1 ** 4;
  const result = runModel(`${disc(ELEMENTS[2])}
    load bed: foundation { on = lid; modulus = ${modulus} }
    load push: force { on = lid.center; value = [0, 0, -1000] }
    output w = displacement(lid.center).z
    analysis sink: static { steps = 1 }`);
  near(last(result, "sink", "w"), -1000 / (8 * Math.sqrt(modulus * D)), 0.003);
});

test("a pressure moves it towards -z, and it warns beyond small deflections", () => {
  const result = runModel(`${disc(ELEMENTS[0])}
    joint edge: fixed { on = lid.rim }
    load gas: pressure { on = lid; value = ${64 * D * h} }
    output w = displacement(lid.center).z
    analysis bend: static { steps = 1 }`);
  near(last(result, "bend", "w"), -h, 0.001);
  expect(JSON.stringify(result.warnings)).toContain("half its thickness");
});

test.each([
  [disc(ELEMENTS[0], "divisions = 4; inner_radius = 1"), "as large as the disc"],
  [disc(ELEMENTS[0], "divisions = 4; breaks = [0.5]"), "2 bands"],
  [disc(ELEMENTS[0], "divisions = [4, 4]; breaks = [1.5]"), "do not divide"],
  [`${disc(ELEMENTS[0], "divisions = 4; inner_radius = 0.5")} output w = position(lid.center)`, "has a hole"],
  [`${disc(ELEMENTS[0])} output w = position(lid.at([0.5, 0, 0.1]))`, "lies outside"],
  [`${disc(ELEMENTS[0])} load wind: force { on = lid; value = [1, 0, 0] }`, "must point along z"],
  [disc("dmfdm_disc { mixed = true"), "no mixed model"],
  [`model "Flat" { space = planar }${disc(ELEMENTS[0])}`, "spatial model"],
])("refuses a mistake (%#)", (source, message) => expect(() => buildModel(source)).toThrow(message));
