import { expect, test } from "vitest";
import { ellipticSolution } from "../../../plugins/analyses/elliptic.ts";
import { attemptModel, runModel } from "../../support/run.ts";

test("peng2010/elliptic: the exact frequency ratios, evaluated anew for their Table 1", () => {
  const ratios = [0.6, 1, 1.5, 2, 6].map((amplitude) => ellipticSolution(amplitude).frequencyRatio);
  expect(ratios).toEqual([1.0331128, 1.0891582, 1.1902293, 1.3177761, 2.7384851].map((x) => expect.closeTo(x, 6)));
});

test.each([
  [0.5, 0.1, -0.389817],
  [0.8, 0.1, -0.414801],
  [1, 0.1, -0.237536],
  [1.4, 0.1, 0.682346],
  [1, 1, 0.768466],
])("peng2010/response-exact: amplitude %d at %d s, derived from Jacobi's function", (amplitude, t, value) => {
  expect(Math.abs(ellipticSolution(amplitude).deflection(10 * Math.PI ** 2 * t) - value)).toBeLessThan(1e-5);
});

test("the backbone of a pendulum softens", () => {
  // The ratio is 1 - angle^2 / 16.
  const { frequencyRatios } = runModel(`model "Pendulum" { space = planar; gravity = [0, -10] }
    body bob: particle { center = [0, -1]; mass = 1 }
    joint rod: distance { on = bob; to = ground.at([0, 0]) }
    analysis hung: static
    analysis curve: backbone { at = bob; amplitudes = [0, 0.1] }`).analyses.curve;
  expect(frequencyRatios).toEqual([1, expect.closeTo(1 - 0.01 / 16, 5)]);
});

const MASS = `model "Mass" { space = planar }
  body m: particle { center = [0, 0]; mass = 1 }
  joint rail: support { on = m; fix = y }
  load coil: spring { on = m; to = ground.at([-1, 0]); stiffness = 1 }
`;

test.each([
  ["load push: force { on = m; value = [1, 0] }\n analysis a: backbone { at = m; amplitudes = 1 }", /not at rest/],
  ["analysis a: backbone { at = m; amplitudes = 1; mode = 2 }", /no mode 2/],
  ["load push: force { on = m; value = [t, 0] }\n analysis a: perturbation { duration = 1 }", /a load or a drive acts/],
  [
    "load pot: spring { on = m; to = ground.at([1, 0]); stiffness = 1; damping = 1 }\n analysis a: taylor_series { duration = 1 }",
    /cannot take damping/,
  ],
])("what a method cannot take is refused: %#", (lines, message) => {
  expect(attemptModel(MASS + lines).error).toMatch(message);
});

test("taylor_series follows a load in time", () => {
  const { x } = runModel(`${MASS} load push: force { on = m; value = [0.3 * cos(2 * t), 0] }
    output x = displacement(m).x
    analysis a: taylor_series { duration = 10; record = 5 }`).analyses.a.outputs;
  expect(x.at(-1)).toBeCloseTo(0.1 * (Math.cos(10) - Math.cos(20)), 9);
});
