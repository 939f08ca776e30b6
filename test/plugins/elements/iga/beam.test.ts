import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../../support/run.ts";

const E = 1e6;
const LINEAR = "analysis bend: static { linear = true }";
const WALL = "joint wall: fixed { on = bar.start }";
const QUARTER = "arc([0, 0], [-1, 0], -90 deg)";

function model(rest, { type = "iga_beam", options = "", h = 0.1, n = 8, path = "line(0 * x, x)", ...more } = {}) {
  const { space = "planar", section = `rectangle { width = ${h}; height = ${h} }` } = more;
  return `model "Spline" { space = ${space} }
    material stuff: elastic { E = ${E}; nu = 0; density = 1 }
    element e: ${type} { material = stuff; section = ${section}; ${options} }
    body bar: beam { element = e; path = ${path}; divisions = ${n} }
    ${rest}`;
}

function last(rest, settings?) {
  const { analyses, warnings } = runModel(model(rest, settings));
  const outputs = Object.entries(Object.values(analyses).at(-1).outputs);
  return { warnings, ...Object.fromEntries(outputs.map(([name, values]) => [name, values.at(-1)])) };
}

const error = (actual, expected) => Math.abs(actual / expected - 1);
const gap = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
const EI = (h) => (E * h ** 4) / 12;
const GA = (h) => (5 / 12) * E * h * h;

describe("iga_beam", () => {
  test.each([1, 2, 3, 4])("converges at one order above its degree %i", (degree) => {
    const amplitude = 1 / (Math.PI ** 4 * EI(0.1)) + 1 / (Math.PI ** 2 * GA(0.1));
    const [coarse, fine] = [16, 32].map((n) => {
      // A third of the way through an element, where no error happens to vanish.
      const at = 0.25 + 1 / (3 * n);
      const { w } = last(
        `joint a: revolute { on = bar.start }; joint b: support { on = bar.end; fix = y }
        load wave: distributed { on = bar; value = [0, sin(pi * s)] }
        output w = displacement(bar.at(${at})).y; ${LINEAR}`,
        { n, options: `degree = ${degree}` },
      );
      return error(w, amplitude * Math.sin(Math.PI * at));
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(degree + 0.7);
  });

  test.each([
    ["", 0, 1e-7, undefined],
    ["integration = sri", 0, 1e-4, /axial force/],
    ["integration = reduced", 0.2, 1, /locks/],
    ["integration = full", 0.2, 1, /locks/],
    ["basis = lagrange; degree = 2", 0, 1e-4, undefined],
    ["basis = lagrange; degree = 2; integration = full", 0.9, 1, /locks/],
  ])("on a thin arch, { %s } errs by %f to %f", (options, least, most, warning) => {
    const h = 1e-3;
    const { w, warnings } = last(
      `${WALL}; load f: force { on = bar.end; value = [0, 1e-12] }; output w = displacement(bar.end).y; ${LINEAR}`,
      { path: QUARTER, n: 5, h, options },
    );
    const found = error(w, ((1e-12 * Math.PI) / 4) * (1 / EI(h) + 1 / GA(h) + 1 / (E * h * h)));
    expect(found).toBeGreaterThanOrEqual(least);
    expect(found).toBeLessThan(most);
    expect(JSON.stringify(warnings)).toMatch(warning ?? /^\[]$/);
  });

  test("stretches exactly, which the rules with few points do not", () => {
    const pull = `${WALL}; load f: force { on = bar.end; value = x }; output u = displacement(bar.end).x; ${LINEAR}`;
    expect(error(last(pull).u, 100 / E)).toBeLessThan(1e-12);
    expect(error(last(pull, { options: "integration = sri" }).u, 100 / E)).toBeGreaterThan(1e-3);
  });

  test("warns of a useless rule, and refuses one that is not defined", () => {
    expect(JSON.stringify(last(`${WALL}; ${LINEAR}`, { options: "integration = uri_1" }).warnings)).toMatch(
      /too large/,
    );
    expect(() => buildModel(model("", { options: "integration = sri_1; degree = 6" }))).toThrow(/up to degree 5/);
    expect(() => buildModel(model("", { options: "integration = sri_1", n: 3 }))).toThrow(/needs 4 elements/);
  });

  test("gives the section forces of an even load anywhere", () => {
    const { M, Q } = last(`${WALL}; load even: distributed { on = bar; value = [0, 1e-6] }
      output M = bending_moment(bar.at(0.3)); output Q = shear_force(bar.at(0.3)); ${LINEAR}`);
    expect(error(M, 0.5e-6 * 0.7 ** 2)).toBeLessThan(1e-9);
    expect(error(Q, 0.7e-6)).toBeLessThan(1e-9);
  });

  test("takes a support and a load inside its elements", () => {
    const [a, b] = [0.41, 0.83];
    const { R } = last(
      `${WALL}; joint prop: support { on = bar.at(${a}); fix = y }; load f: force { on = bar.at(${b}); value = -y }
      output R = reaction(prop).y; ${LINEAR}`,
      { h: 0.01, n: 16 },
    );
    const deflection = (loaded) => (a * a * (3 * loaded - a)) / (6 * EI(0.01)) + a / GA(0.01);
    expect(error(R, deflection(b) / deflection(a))).toBeLessThan(1e-3);
  });

  test("closes a ring", () => {
    const h = 0.01;
    const { u } = last(
      `${WALL}; load f: force { on = bar.at(0.5); value = -1e-6 * x }; output u = displacement(bar.at(0.5)).x; ${LINEAR}`,
      { path: "arc([0, 0], [1, 0], 360 deg)", n: 16, h },
    );
    const compliance = (Math.PI / 4 - 2 / Math.PI) / EI(h) + (Math.PI / 4) * (1 / GA(h) + 1 / (E * h * h));
    expect(error(u, -1e-6 * compliance)).toBeLessThan(1e-5);
  });

  test.each(["projected", "sri"])("couples stretch and bending off the centroid with %s", (integration) => {
    const section = "general { area = 0.01; Iy = 1e-5; Iz = 1e-5; J = 1e-5; centroid = [0.02, 0] }";
    const { turn } = last(
      `${WALL}; load f: force { on = bar.end; value = x }; output turn = rotation(bar.end); ${LINEAR}`,
      {
        section,
        options: `integration = ${integration}`,
      },
    );
    expect(error(turn, 0.02 / (E * 1e-5))).toBeLessThan(integration === "sri" ? 1e-2 : 1e-10);
  });

  test("ends in the same state whichever load comes first", () => {
    const [first, second] = ["up", "aside"].map(
      (early) =>
        last(
          `${WALL}
          load up: force { on = bar.end; value = 10 * y; during = [${early === "up" ? "one, " : ""}two] }
          load aside: moment { on = bar.at(0.7); value = [6, 8, 0]; during = [${early === "up" ? "" : "one, "}two] }
          output tip = displacement(bar.end); analysis one: static { steps = 2 }; analysis two: static { steps = 2 }`,
          { space: "spatial", n: 2, options: "degree = 2" },
        ).tip,
    );
    expect(Math.hypot(...first)).toBeGreaterThan(0.4);
    expect(gap(first, second)).toBeLessThan(1e-8);
  });

  test("swings in a spatial mechanism as timoshenko does", () => {
    const [own, other] = ["iga_beam", "timoshenko"].map((type) =>
      last(
        `joint motor: revolute { on = bar.start; axis = [0, 1, 1]; speed = 40 * smooth(t, 0, 0.05) }
        body bob: rigid { center = [0.7, 0, 0.2]; shape = sphere(0.05); mass = 0.002 }
        joint hinge: revolute { on = bar.at(0.7); to = bob; axis = x }
        output bob_at = position(bob.center); output tip = position(bar.end)
        analysis run: dynamic { duration = 0.08; step = 0.001 }`,
        { type, space: "spatial", n: 10 },
      ),
    );
    expect(gap(own.tip, [1, 0, 0])).toBeGreaterThan(1);
    expect(gap(own.tip, other.tip)).toBeLessThan(1e-3);
    expect(gap(own.bob_at, other.bob_at)).toBeLessThan(1e-3);
  });

  test("finds the frequency of the tensioned strip", () => {
    const source = readFileSync(new URL("../../../../examples/tensioned-strip.mbs", import.meta.url), "utf8");
    const { frequencies } = runModel(source, { overrides: { formulation: "iga_beam", n: "8" } }).analyses.modes;
    const [stiffness, mass, pull] = [(210e9 * 0.03 * 0.004 ** 3) / 12, 7850 * 0.03 * 0.004, 2224.11];
    expect(error(frequencies[0], Math.sqrt((Math.PI ** 2 * stiffness + pull) / mass) / 2)).toBeLessThan(1e-3);
  });
});
