import { describe, expect, test } from "vitest";
import { API_VERSION, coefficients, define } from "../../../../core/index.ts";
import { buildModel, runModel } from "../../../support/run.ts";

const RECTANGLE = "rectangle { width = 0.02; height = 0.01 }";
const EI = (1e9 * 0.02 * 0.01 ** 3) / 12;

function cantilever(rest, { options = "", nu = 0, section = RECTANGLE, path = "line([0, 0, 0], [1, 0, 0])" } = {}) {
  return `material m: elastic { E = 1e9; nu = ${nu}; density = 1000 }
    element e: iga_solid_beam { material = m; section = ${section}; ${options.includes("degree = ") ? "" : "degree = 2;"} ${options} }
    body b: beam { element = e; path = ${path}; divisions = 6 }
    joint root: support { on = b.start; fix = [x, y, z, rx, ry, rz] }
    output tip = displacement(b.end); output turn = rotation(b.end)
    ${rest}`;
}

const LINEAR = "\nanalysis a: static { linear = true }";
const last = (result, name) => result.analyses.a.outputs[name].at(-1);
const warningsOf = (result) => JSON.stringify(result.warnings);
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

describe("each cure of the solid beam", () => {
  test("assumed natural strains free a slender beam in shear", () => {
    const bend = (options) =>
      runModel(cantilever(`load p: force { on = b.end; value = [0, 1e-3, 0] }${LINEAR}`, { options }));
    const [cured, locked] = [bend("degree = 1"), bend("degree = 1; ans = false")];
    near(last(cured, "tip")[1], 1e-3 / (3 * EI), 0.01);
    expect(last(locked, "tip")[1]).toBeLessThan((0.01 * 1e-3) / (3 * EI));
    expect([cured.warnings, warningsOf(locked)]).toEqual([[], expect.stringContaining("without ans")]);
  });

  test("enhanced strains free it of Poisson locking", () => {
    const bend = (options) =>
      runModel(cantilever(`load p: moment { on = b.end; value = [0, 0, 1e-3] }${LINEAR}`, { options, nu: 0.3 }));
    const [cured, locked] = [bend(""), bend("eas = false")];
    near(last(cured, "tip")[1], 1e-3 / (2 * EI), 1e-6);
    // Its height cannot vary through the section, and its width only in part.
    const share = last(locked, "tip")[1] / (1e-3 / (2 * EI));
    expect(share).toBeLessThan(1 - 0.3 ** 2);
    expect(share).toBeGreaterThan((1.3 * 0.4) / 0.7);
    expect(warningsOf(locked)).toContain("without eas");
  });
});

/** Full Newton steps under the whole load, until the work of a correction is 1e-16 of the larger of its first two. */
function solvesOf(force, mip) {
  const works: number[] = [];
  const count = define("analysis", {
    name: "count",
    summary: "Counts linear solves.",
    regime: "static",
    keys: {},
    create: () => ({
      start: ({ system }) => ({
        advance() {
          const [errors, change] = [system.vector(), system.vector()];
          system.setLoadFactor(1);
          system.beginIterations();
          do {
            system.tangent(coefficients(1, 0, 0));
            system.factor();
            system.assembler.residual(errors);
            system.constraints.heldErrors(0, errors);
            const residual = errors.slice();
            system.cancel(errors, change);
            works.push(Math.abs(residual.reduce((work, error, i) => work + error * change[i], 0)));
            system.state.move(change);
          } while (works.length < 40 && !(works.at(-1)! < 1e-16 * Math.max(works[0], works[1] ?? 0)));
          return false;
        },
      }),
    }),
  });
  runModel(
    `element e: iga_solid_beam {
      material = elastic { E = 1e7; nu = 0 }; section = rectangle { width = 1; height = 1 }; degree = 2; mip = ${mip}
    }
    body b: beam { element = e; path = arc([0, 100, 0], [0, 0, 0], 45 deg, z); divisions = 8 }
    joint wall: fixed { on = b.start }
    load p: force { on = b.end; value = [0, 0, ${force}] }
    analysis a: count`,
    { plugins: [{ name: "count", apiVersion: API_VERSION, types: [count] }] },
  );
  return works.length;
}

// Shafqat, Weeger and Xu (2024), Table 2. The paper does not state its tolerance.
test.each([
  [300, true, 7, 1],
  [600, true, 8, 1],
  [300, false, 15, 3],
  [600, false, 21, 3],
])("shafqat2024/bend-45-iterations: a force of %d with mip = %s takes %d solves", (force, mip, printed, slack) => {
  const solves = solvesOf(force, mip);
  expect(Math.abs(solves - printed), `${solves} solves`).toBeLessThanOrEqual(slack);
});

describe("the solid beam", () => {
  const twist = (given) => runModel(cantilever(`load p: moment { on = b.end; value = [1e-4, 0, 0] }${LINEAR}`, given));

  test("twists with 4 Iy Iz / (Iy + Iz), which is exact for a tube", () => {
    const [Iy, Iz] = [(0.01 * 0.02 ** 3) / 12, EI / 1e9];
    near(last(twist({}), "turn")[0], (1e-4 * (Iy + Iz)) / (5e8 * 4 * Iy * Iz), 1e-6);
    const polar = (Math.PI / 32) * (0.02 ** 4 - 0.016 ** 4);
    near(
      last(twist({ section: "tube { diameter = 0.02; thickness = 0.002 }" }), "turn")[0],
      1e-4 / (5e8 * polar),
      1e-6,
    );
  });

  test("twists as Saint-Venant's square with a cubic section", () => {
    const result = twist({
      section: "rectangle { width = 0.01; height = 0.01 }",
      options: "degree = 1; section_degree = 3",
    });
    near(last(result, "turn")[0], 1e-4 / (5e8 * 0.140577e-8), 0.002);
  });

  test("has section forces that balance an even load", () => {
    const result = runModel(
      cantilever(`load p: distributed { on = b; value = [2e-3, 1e-3, 0] }
        output N = axial_force(b.start); output V = shear_force(b.at(0.4)); output M = bending_moment(b.start)${LINEAR}`),
    );
    near(last(result, "N"), 2e-3, 1e-3);
    near(last(result, "V")[1], 0.6e-3, 1e-3);
    near(last(result, "M")[2], 0.5e-3, 1e-3);
  });

  test("takes an even pressure on its end", () => {
    near(
      last(runModel(cantilever(`load p: section_pressure { on = b.end; value = 1 }${LINEAR}`)), "tip")[0],
      -1e-9,
      1e-6,
    );
  });

  test("vibrates as a beam", () => {
    const { frequencies } = runModel(cantilever("analysis a: modal { modes = 1 }", { nu: 0.3 })).analyses.a;
    near(frequencies[0], (1.875104 ** 2 / (2 * Math.PI)) * Math.sqrt(EI / 0.2), 0.005);
  });

  test.each([
    [{ nu: 0.5 }, "", /change its volume/],
    [{ section: "circle { diameter = 0.01 }", options: "section_divisions = 2" }, "", /only a rectangle/],
    [{ section: "rectangle { width = 0.01; height = if(s < 0.4, 0.01, 0.03) }" }, "", /cannot follow/],
    [{ options: "end_face = y" }, "", /almost along/],
    [{ path: "arc([0, 0.002, 0], [0, 0, 0], 90 deg, z)" }, "", /folds over/],
    [{}, "load p: section_pressure { on = b.at(0.5); value = 1 }", /needs an end face/],
    [{}, "load p: section_pressure { on = b.end; moment = [1, 0, 0] }", /no moment about the normal/],
  ])("refuses %j %s", (given, load, message) => {
    expect(() => buildModel(cantilever(load + LINEAR, given))).toThrow(message);
  });
});
