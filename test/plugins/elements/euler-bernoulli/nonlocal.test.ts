import { expect, test } from "vitest";
import {
  discreteFrequency,
  equivalentLengthScale,
  nonlocalFrequency,
} from "../../../../plugins/elements/euler-bernoulli/nonlocal-frequencies.ts";
import { buildModel } from "../../../support/run.ts";

const span = (keys, space = "planar", zero = "0") => `model "Span" { space = ${space} }
material stuff: elastic { E = 1; density = 1e-6 }
element piece: euler_bernoulli { material = stuff; section = general { area = 1e6; Iy = 1; Iz = 4; J = 1 }; ${keys} }
body b: beam { element = piece; path = line([0, ${zero}], [1, ${zero}]); divisions = 8 }
joint left: support { on = b.start; fix = [x, y, z, rx] }
joint right: support { on = b.end; fix = [y, z] }
analysis a: modal { modes = 1 }`;

test.each([
  ["central", 10, 3, 82.442949542],
  ["high_order", 10, 3, 88.106982816],
  ["hermite", 10, 9, 826.48113351],
])("the exact frequency of a %s mesh", (method, divisions, mode, value) => {
  expect(discreteFrequency(method, divisions, mode) / value).toBeCloseTo(1, 8);
  expect(() => discreteFrequency(method, divisions, divisions)).toThrow("from 1 to 9");
});

test.each([
  ["central", [8.3080730064, 9.3983089352, 9.7894180727, 82.901612072]],
  ["high_order", [9.2628847778, 9.8281402101, 9.8685363643, 88.05780741]],
  ["hermite", [9.9112435264, 9.8722119917, 9.869671164, 88.875096611]],
])("challamel2015/continua: the closed form that mimics %s", (method, values) => {
  [2, 4, 10, 10].forEach((divisions, k) => {
    const { nonlocal, lengthScale } = equivalentLengthScale(method, 1 / divisions);
    expect(nonlocalFrequency(nonlocal, lengthScale, k === 3 ? 3 : 1) / values[k]).toBeCloseTo(1, 8);
  });
});

test("challamel2015/length-scales", () => {
  expect(equivalentLengthScale("central", 1).lengthScale).toBeCloseTo(0.408, 3);
  expect(equivalentLengthScale("high_order", 1).lengthScale).toBeCloseTo(0.386, 3);
  expect(equivalentLengthScale("hermite", 1).lengthScale).toBeCloseTo(0.1930487, 7);
});

test.each([
  [span("nonlocal = eringen"), "needs a length scale"],
  [span("nonlocal = eringen; length_scale = 1; mixed = true"), "no nonlocal form"],
  [span("nonlocal = gradient; length_scale = 1", "spatial", "0, 0"), "a gradient beam is planar"],
])("a nonlocal beam that cannot be built is refused: %#", (model, message) => {
  expect(() => buildModel(model)).toThrow(message);
});
