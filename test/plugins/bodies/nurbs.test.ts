import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const model = (keys, rest = "", element = "iga_beam", n = 8) => `model "Spline" { space = planar }
material stuff: elastic { E = 1e9; nu = 0 }
element e: ${element} { material = stuff; section = rectangle { width = 0.01; height = 0.01 } }
body bar: beam { element = e; divisions = ${n}; path = nurbs {
  ${keys}
} }
${rest}`;

function deflection(keys, element?, n?) {
  const rest = `joint wall: fixed { on = bar.start }; load f: force { on = bar.end; value = y }
    output w = displacement(bar.end).y; analysis bend: static { linear = true }`;
  return runModel(model(keys, rest, element, n)).analyses.bend.outputs.w.at(-1);
}

const EI = (1e9 * 1e-8) / 12;
const THREE = "points = [[-1, 0], [-1, 1], [0, 1]]";
const FIVE = "points = [[0, 0], [1, 0], [2, 1], [3, 0], [4, 1]]";

describe("a nurbs path", () => {
  test.each(["iga_beam", "timoshenko", "ancf_cable"])("draws a quarter circle for %s", (element) => {
    const w = deflection(`${THREE}; weights = [1, sqrt(0.5), 1]`, element, 8);
    expect(w / (Math.PI / 4 / EI)).toBeCloseTo(1, 3);
  });

  test("is welded at a kink", () => {
    expect(deflection(`${THREE}; degree = 1`) / (4 / 3 / EI)).toBeCloseTo(1, 3);
  });

  test.each([
    `${FIVE}; weights = [1, 2, 1, 0.7, 1]`,
    `${FIVE}; knots = [0, 0, 0, 0.3, 0.5, 1, 1, 1]`,
    `${FIVE}; degree = 4`,
  ])("gives splines and polynomials the same shape for %s", (keys) => {
    expect(deflection(keys, "iga_beam", 24) / deflection(keys, "timoshenko", 32)).toBeCloseTo(1, 4);
  });

  test.each([
    ["knots = [0, 0, 0, 1, 1, 1]", /5 points of degree 2 need 8 knots, but there are 6/],
    ["knots = [0, 0, 0, 2, 1, 3, 3, 3]", /knot 5 is less/],
    ["degree = 2; knots = [0, 1, 2, 3, 4, 5, 6, 7]", /must each stand 3 times/],
    ["knots = [0, 0, 1, 1, 2, 3, 3]", /tears the curve/],
    ["weights = [1, 1]", /need 5 weights/],
    ["weights = [1, 1, 0, 1, 1]", /weights/],
  ])("refuses %s at its line", (keys, message) => {
    expect(() => buildModel(model(`${FIVE}\n${keys}`))).toThrow(
      expect.objectContaining({ message: expect.stringMatching(new RegExp(`:6:.*${message.source}`, "s")) }),
    );
  });

  test.each([
    ["points = [[0, 0], [0, 0], [1, 1]]", /stops or doubles back near \[0, 0]/],
    ["points = [[0, 0], [2, 0], [1, 0]]", /doubles back/],
    [`${THREE}; degree = 3`, /at least 4 points/],
  ])("refuses %s", (keys, message) => {
    expect(() => buildModel(model(keys))).toThrow(message);
  });
});
