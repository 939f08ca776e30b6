import { expect, test } from "vitest";
import { API_VERSION, define, field, rate, mul } from "../../../core/index.ts";
import { runModel } from "../../support/run.ts";

// Schwab and Meijaard (2010) load and read single slope components, which no built-in load or output does.
const slopes = {
  name: "slopes",
  apiVersion: API_VERSION,
  types: [
    define("load", {
      name: "section_moment",
      summary: "A force on the x component of r_z.",
      keys: { on: field.place("where"), value: field.number("how much") },
      create({ on, value }, context) {
        context.addTerm({ forces: [{ value: mul(context.level, value), along: rate(on.components.width_slope_x) }] });
      },
    }),
    define("output", {
      name: "slope_turns",
      summary: "The turns of the section and of the axis about y.",
      keys: { site: field.place("where") },
      positional: ["site"],
      result: { shape: "vector", unit: "" },
      create: ({ site }) => [site.components.width_slope_x, mul(-1, site.components.slope_z), 0],
    }),
  ],
};

function tip(options, load) {
  const held = ["height", "width"].flatMap((slope) => ["x", "y", "z"].map((axis) => `${slope}_slope_${axis}`));
  const { outputs } = runModel(
    `let I = 0.02^4 / 12
    section square: rectangle { width = 0.02; height = 0.02; shear_factor = 13 / 15.3 }
    element e: ancf_beam { material = elastic { E = 1; nu = 0.3 }; section = square; ${options} }
    body bar: beam { element = e; path = line([0, 0, 0], [1, 0, 0]); divisions = 1 }
    joint root: support { on = bar.start; fix = [x, y, z, ${held.join(", ")}] }
    load tip: ${load}
    output w = displacement(bar.end).z; output turns = slope_turns(bar.end)
    analysis bend: static { linear = true }`,
    { plugins: [slopes] },
  ).analyses.bend;
  const [section, line] = outputs.turns.at(-1);
  return { w: outputs.w.at(-1), section, line };
}

const line = (shear) => `energy = elastic_line; shear = ${shear}`;

function expectValues(found, expected) {
  for (const [name, value] of Object.entries(expected)) expect(Math.abs(found[name] / value - 1)).toBeLessThan(1e-8);
}

test.each([
  ["energy = continuum", { w: -0.3714285714, section: 0.7428571429, line: 0.7428571429 }],
  [line("hellinger_reissner"), { w: -0.500612, section: 1.001224, line: 1.000612 }],
  [line("hu_washizu"), { w: -0.500612, section: 1.001224, line: 1.000612 }],
  // From an independent program: the paper's Table 1 has no such row.
  [line("plain"), { w: -0.500612 }],
])("schwab2010/cantilever-moment: %s", (options, expected) => {
  expectValues(tip(options, "section_moment { on = bar.end; value = I }"), expected);
});

test.each([
  ["energy = continuum", { section: -0.3714285714, line: -0.3715152381 }],
  [line("hellinger_reissner"), { section: -0.500612, line: -0.500408 }],
  [line("hu_washizu"), { section: -0.500612, line: -0.500408 }],
])("schwab2010/cantilever-force: %s", (options, expected) => {
  expectValues(tip(options, "force { on = bar.end; value = I * z }"), expected);
});
