import { expect, test } from "vitest";
import { attemptModel } from "../../support/run.ts";

test.each([
  ["split", true],
  ["continuum", false],
])("ancf_plate with energy = %s says whether `evaluation` is idle", (energy, isIdle) => {
  const { warnings } = attemptModel(`
    element e: ancf_plate { material = elastic { E = 1 GPa }; thickness = 0.5; energy = ${energy}; evaluation = quadrature }
    body leaf: plate { element = e; surface = patch([0, 0, 0], [1, 0, 0], [0, 1, 0]); divisions = [1, 1] }`);
  expect(JSON.stringify(warnings).includes("`evaluation` has no effect")).toBe(isIdle);
});
