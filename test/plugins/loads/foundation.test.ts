import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const EI = (2e11 * 0.02 * 0.01 ** 3) / 12;
const beam = (type, n = 2) => `model "Rail" { space = planar }
  material steel: elastic { E = 2e11 }
  element e: ${type} { material = steel; section = rectangle { width = 0.02; height = 0.01 } }
  body rail: beam { element = e; path = line([0, 0], [0, 12]); divisions = ${n} }\n`;

test.each([
  ["euler_bernoulli", `stiffness = ${4 * EI}`, 20],
  ["dmfdm_beam", `modulus = ${(4 * EI) / 0.02}`, 80],
])("a long %s on a foundation sinks as Hetényi found, and slides along it freely", (type, size, n) => {
  const { outputs } = runModel(`${beam(type, n)}
    joint end: prescribed { on = rail.start; displacement = [0, 0.001] }
    load bed: foundation { on = rail; ${size} }
    load wheel: force { on = rail.at(0.5); value = [1, 0] }
    output move = displacement(rail.at(0.5)); output stored = energy()
    analysis sink: static { steps = 1 }`).analyses.sink;
  const [across, along] = outputs.move.at(-1);
  expect(across * 8 * EI).toBeCloseTo(1, 2);
  expect(along).toBeCloseTo(0.001, 6);
  expect(outputs.stored.at(-1) / across).toBeCloseTo(0.5, 4);
});

test.each([
  ["on = rail.end; stiffness = 1", "whole beam"],
  ["on = rail", "one size"],
  ["on = rail; stiffness = -1", "negative"],
])("refuses %s", (keys, message) => {
  expect(() => buildModel(`${beam("dmfdm_beam")}load bed: foundation { ${keys} }`)).toThrow(message);
});
