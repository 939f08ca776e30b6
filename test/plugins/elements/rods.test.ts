import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const [E, G] = [1e6, 5e5];
const SQUARE = "rectangle { width = 0.1; height = 0.1 }";
const EI = (E * 1e-4) / 12;

function cantilever(type, rest, { options = "", section = SQUARE, space = "planar", n = 4, path = "", top = "" } = {}) {
  return `model "Cantilever" { space = ${space}; ${top} }
    material stuff: elastic { E = ${E}; nu = 0; density = 1000 }
    element e: ${type} { material = stuff; section = ${section}; ${options} }
    body bar: beam { element = e; path = ${path || "line(0 * x, 2 * x)"}; divisions = ${n} }
    joint wall: fixed { on = bar.start }
    ${rest}`;
}

function last(source) {
  const { analyses, warnings } = runModel(source);
  const outputs = Object.entries(Object.values(analyses).at(-1).outputs);
  return { warnings, ...Object.fromEntries(outputs.map(([name, values]) => [name, values.at(-1)])) };
}

const near = (actual, expected, tolerance) => expect(Math.abs(actual / expected - 1)).toBeLessThan(tolerance);
const LINEAR = "analysis bend: static { linear = true }";
const TIP = "output tip = displacement(bar.end)";
const example = (name) => readFileSync(new URL(`../../../examples/${name}.mbs`, import.meta.url), "utf8");

describe.each(["timoshenko", "euler_bernoulli"])("%s", (type) => {
  const shearFlexibility = type === "timoshenko" ? 1 / ((5 / 6) * G * 0.01) : 0;

  test("drives the slider-crank as the cable does", () => {
    const [own, cable] = [type, "ancf_cable"].map((formulation) => {
      const overrides = { formulation };
      return Math.max(...runModel(example("slider-crank"), { overrides }).analyses.run.outputs.whip);
    });
    near(own, cable, 2e-3);
  });

  test("gives the section forces of an even load between its nodes", () => {
    const { M, Q, tip } = last(
      cantilever(
        type,
        `load even: distributed { on = bar; value = [0, 3] }
        output M = bending_moment(bar.at(0.3)); output Q = shear_force(bar.at(0.3)); ${TIP}; ${LINEAR}`,
      ),
    );
    near(M, 1.5 * 1.4 ** 2, 1e-6);
    near(Q, 3 * 1.4, 1e-6);
    near(tip[1], 6 / EI + 6 * shearFlexibility, 1e-6);
  });

  test("springs straight from an arc that is straight at rest", () => {
    const path = "arc([0, 1], [0, 0], 2); rest = straight";
    const { end } = last(cantilever(type, "output end = position(bar.end); analysis free: static", { path, n: 8 }));
    expect(Math.hypot(end[0] - 2, end[1])).toBeLessThan(1e-4);
  });

  test("bends out of the plane of its load if the section is unsymmetric", () => {
    const section = "general { area = 0.01; Iy = 2e-5; Iz = 3e-5; Iyz = 1e-5 }";
    const { tip } = last(
      cantilever(type, `load push: force { on = bar.end; value = y }; ${TIP}; ${LINEAR}`, {
        section,
        space: "spatial",
      }),
    );
    near(tip[1], (8 / 3) * (2e-5 / (E * 5e-10)) + 2 * shearFlexibility, 1e-6);
    near(tip[2], (8 / 3) * (-1e-5 / (E * 5e-10)), 1e-6);
  });

  test("bends under a pull that misses the centroid, with its stress and its weight where the section is", () => {
    const section = "general { area = 0.01; Iz = 1e-4 / 12; centroid = [0.05, 0] }";
    const { tip, top, center } = last(
      cantilever(
        type,
        `load pull: force { on = bar.end; value = 1e-4 * x }; ${TIP}
        output top = stress(bar.at(0.4)); output center = center_of_mass(bar); analysis bend: static`,
        { section },
      ),
    );
    near(tip[1], (1e-4 * 0.05 * 2) / EI, 1e-4);
    near(top, (4 * 1e-4) / 0.01, 1e-4);
    near(center[1], 0.05, 1e-4);
  });

  test("follows a taper", () => {
    const section = "general { area = 0.01; Iz = 1e-5 / (1 + s) }";
    const source = `load bend_it: moment { on = bar.end; value = 1 }; output turn = rotation(bar.end); ${LINEAR}`;
    near(last(cantilever(type, source, { section })).turn, 4 / (E * 1e-5), 1e-6);
  });

  test("warns if small rotations grow large, though they have shrunk again by the end", () => {
    const pushed = (size) =>
      last(
        cantilever(
          type,
          `joint drive: prescribed { on = bar.end; rotation = ${size} * sin(pi * t) }; ${TIP}
          analysis swing: dynamic { duration = 1; step = 0.1 }`,
          { options: "kinematics = von_karman" },
        ),
      ).warnings;
    expect(pushed(0.1)).toEqual([]);
    expect(pushed(0.4)).toEqual([expect.stringContaining("too far for von_karman")]);
  });
});

test("a force that misses the shear centre twists a beam", () => {
  const section = "general { area = 0.01; Iy = 1e-5; Iz = 1e-5; J = 1e-6; shear_center = [0, 0.03] }";
  const source = (type) =>
    cantilever(type, `load push: force { on = bar.end; value = y }; output turn = rotation(bar.end); ${LINEAR}`, {
      section,
      space: "spatial",
    });
  near(last(source("timoshenko")).turn[0], (0.03 * 2) / (G * 1e-6), 1e-6);
  expect(buildModel(source("euler_bernoulli")).warnings[0].message).toContain("leaves that out");
  expect(() => buildModel(source("ancf_cable"))).toThrow("cannot use a section with");
});

test.each(["order = 3", "order = 5", "integration = selective", "shear = assumed_strain", "order = 1; shear = rbf"])(
  "timoshenko with %s is exact for a tip force on one element",
  (options) => {
    const source = `load push: force { on = bar.end; value = y }; ${TIP}; ${LINEAR}`;
    near(
      last(cantilever("timoshenko", source, { options, n: 1 })).tip[1],
      8 / (3 * EI) + 2 / ((5 / 6) * G * 0.01),
      1e-7,
    );
  },
);

test("a linear analysis is right for a beam that is thinner than its trial motion", () => {
  const section = "rectangle { width = 1; height = 2e-6 }";
  const source = `load push: force { on = bar.end; value = y }; ${TIP}; ${LINEAR}`;
  const { tip } = last(cantilever("timoshenko", source, { options: "order = 1; shear = rbf", section, n: 20 }));
  near(tip[1], 8 / (3 * ((E * 8e-18) / 12)), 1e-6);
});

test.each([
  ["timoshenko", "integration = full", "locks in shear"],
  ["timoshenko", "shear = penalty", "too stiff"],
  ["euler_bernoulli", "membrane = full", "locks"],
])("%s warns of %s", (type, options, words) => {
  expect(buildModel(cantilever(type, LINEAR, { options })).warnings[0].message).toContain(words);
});

const diagonal = (entries, extra = () => 0) =>
  JSON.stringify(entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : extra(i, j)))));
const ONES = [1, 1, 1, 1, 1, 1];

test("a mass matrix gives the weight and where it acts", () => {
  const offCentre = (i, j) => ({ "0,5": -0.2, "5,0": -0.2, "2,3": 0.2, "3,2": 0.2 })[`${i},${j}`] ?? 0;
  const section = `matrix { stiffness = ${diagonal(ONES.map(() => 1e9))}; mass = ${diagonal([2, 2, 2, 1, 0.5, 0.5], offCentre)} }`;
  const { force, moment } = last(
    cantilever("timoshenko", `output force = reaction(wall); output moment = reaction_moment(wall); ${LINEAR}`, {
      section,
      space: "spatial",
      top: "gravity = -10 * z",
    }),
  );
  near(force[2], 40, 1e-6);
  near(moment[0], 4, 1e-6);
});

test.each([
  [{ options: "order = 2; shear = rbf" }, "order 2 has no need"],
  [{ options: "order = 1; allman = true; integration = full" }, "at the middle alone"],
  [{ section: "general { area = 1; Iy = 1; Iz = 1; Iyz = 1 }" }, "so large a product"],
  [{ section: `matrix { stiffness = ${diagonal(ONES, (i, j) => Number(i < j) / 10)} }` }, "differs from row 2"],
  [{ section: `matrix { stiffness = ${diagonal(ONES, () => 2)} }` }, "no stiffness"],
  [
    { section: `matrix { stiffness = ${diagonal(ONES)}; mass = ${diagonal([1, 2, 1, 1, 1, 1])} }` },
    "not the mass matrix",
  ],
])("refuses mistake %#", (choice, words) => {
  expect(() => buildModel(cantilever("timoshenko", LINEAR, choice))).toThrow(words);
});
