import { expect, test } from "vitest";
import { API_VERSION } from "../../../core/index.ts";
import { ancfThinPlate } from "../../../plugins/elements/ancf/thin-plate.ts";
import { runModel } from "../../support/run.ts";
import { EAST, LINEAR, plate, SQUARE, WEST } from "../plates.ts";

test("a plate takes an element from another plugin", () => {
  const plugins = [{ name: "sheets", apiVersion: API_VERSION, types: [{ ...ancfThinPlate, name: "sheet" }] }];
  const source = `${plate("sheet", SQUARE, [1, 1], { h: 0.1, nu: 0 })}
    joint root: fixed { on = ${WEST} }; load bend: moment { on = ${EAST}; value = [0, -1, 0] }
    output rise = displacement(p.at([1, 0.5, 0])).z${LINEAR}`;
  expect(runModel(source, { plugins }).analyses.run.outputs.rise.at(-1)).toBeCloseTo(0.5, 6);
});
