import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const MIX = `material mix: graded {
  top = elastic { E = 3e9; density = 3000 }; bottom = elastic { E = 1e9; density = 1000 }; exponent = 1 }\n`;
const beam = (type, section) => `model "Bar" { space = planar }\n${MIX}
  element e: ${type} { material = mix; section = ${section} }
  body bar: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }\n`;

// The modulus is 2e9 + 2e10 y, so the first moment of the stiffness is 2e10 I.
test.each([
  ["rectangle { width = 0.1; height = 0.1 }", 0.01, 1e-4 / 12],
  ["circle { diameter = 0.1 }", Math.PI / 400, (Math.PI * 1e-4) / 64],
])("a pull on the axis of a graded %s bends it away from its stiff side", (section, area, I) => {
  const { outputs } = runModel(`${beam("mixed_timoshenko", section)}
    joint wall: fixed { on = bar.start }
    load pull: force { on = bar.end; value = [100, 0] }
    output turn = rotation(bar.end); output top = stress(bar.at([0.5, 0.05])); output middle = center_of_mass(bar).y
    analysis bend: static { linear = true }`).analyses.bend;
  const [A, B, D] = [2e9 * area, 2e10 * I, 2e9 * I];
  const [stretch, curvature] = [D, B].map((x) => (100 * x) / (A * D - B * B));
  expect(outputs.turn.at(-1) / curvature).toBeCloseTo(1, 6);
  expect(outputs.top.at(-1) / (3e9 * (stretch - 0.05 * curvature))).toBeCloseTo(1, 6);
  expect(outputs.middle[0] / (B / A)).toBeCloseTo(1, 6);
});

test("the stress in a stretched graded disc follows its modulus", () => {
  const { outputs } = runModel(`${MIX}
    body lid: disc { element = fem_disc { material = mix; thickness = 0.1 }; radius = 1; divisions = 4 }
    joint edge: prescribed { on = lid.rim; displacement = [1e-4, 0, 0] }
    output faces = [stress(lid.at([0, 0.5, 0.05]), xx), stress(lid.at([0, 0.5, -0.05]), yy), 0]
    analysis pull: static { steps = 1 }`).analyses.pull;
  expect(outputs.faces.at(-1)[0]).toBeCloseTo(3e5 / 0.7, 2);
  expect(outputs.faces.at(-1)[1]).toBeCloseTo(1e5 / 0.7, 2);
});

test.each([
  beam("ancf_cable", "circle { diameter = 0.1 }"),
  beam("ancf_beam", "rectangle { width = 0.1; height = 0.1 }"),
  `${MIX}element e: ancf_thin_plate { material = mix; thickness = 0.1 }
   body sheet: plate { element = e; surface = patch([0, 0, 0], [1, 0, 0], [0, 1, 0]); divisions = [1, 1] }`,
])("an element that would take only its means refuses it (%#)", (source) => {
  expect(() => buildModel(source)).toThrow(/graded|varies/);
});

test("its parts must be plain", () => {
  const source = `${MIX}material twice: graded { top = mix; bottom = mix; exponent = 1 }`;
  expect(() => buildModel(source)).toThrow("can be graded");
});
