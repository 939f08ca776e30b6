import { describe, expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

/** A beam of length `size` with EI = `size`^2, so that a force of 1 N is always the same load. */
const beam = (divisions, size = 1) => `model "" { space = planar }
  material m: elastic { E = ${12e12 / size ** 2}; density = 1 }
  section s: rectangle { width = ${size / 1000}; height = ${size / 1000} }
  element e: ancf_cable { material = m; section = s }
  body b: beam { element = e; path = line([0, 0], [${size}, 0]); divisions = ${divisions} }
  output tip = displacement(b.end) / (${size} m)`;

const CLAMP = "joint clamp: fixed { on = b.start }";
const last = (result, name) => result.analyses.a.outputs[name].at(-1);

describe("a cantilever", () => {
  test.each([1e-6, 1, 1e3])("of length %d m bends to the elastica in one step", (size) => {
    const result = runModel(`${beam(32, size)}\n${CLAMP}
      load f: force { on = b.end; value = [0, 10] }
      analysis a: static { steps = 1 }`);
    // Mattiasson (1981), for P L^2 / EI = 10.
    expect(last(result, "tip")[0]).toBeCloseTo(-0.555, 4);
    expect(last(result, "tip")[1]).toBeCloseTo(0.81061, 4);
    expect(result.analyses.a.loadFactor).toEqual([0, 1]);
  });

  test("rolls up twice under a moment", () => {
    const result = runModel(`${beam(64)}\n${CLAMP}
      load f: moment { on = b.end; value = 4 * pi }
      output turn = rotation(b.end)
      analysis a: static`);
    expect(last(result, "turn") / (4 * Math.PI)).toBeCloseTo(1, 3);
    expect(last(result, "tip")[0]).toBeCloseTo(-1, 3);
  });

  test.each([1, 4096])("of %i elements is exact under a tiny load", (divisions) => {
    const result = runModel(`${beam(divisions)}\n${CLAMP}
      load f: force { on = b.end; value = [0, 3e-9] }
      analysis a: static { steps = 1 }`);
    expect(last(result, "tip")[1] / 1e-9).toBeCloseTo(1, 5);
  });

  test.each([4, 1024])("of %i elements stays linear under any load with linear = true", (divisions) => {
    const result = runModel(`${beam(divisions)}\n${CLAMP}
      load f: force { on = b.end; value = [0, 30] }
      output stored = strain_energy()
      output hold = reaction_moment(clamp)
      output tension = axial_force(b.at(0.5))
      analysis a: static { linear = true }`);
    expect(last(result, "tip")[1]).toBeCloseTo(10, 5);
    expect(last(result, "tip")[0]).toBeCloseTo(0, 8);
    expect(last(result, "stored")).toBeCloseTo(150, 2);
    expect(last(result, "hold")).toBeCloseTo(-30, 4);
    expect(last(result, "tension")).toBeCloseTo(0, 4);
  });

  test("springs back when its load is let go", () => {
    const result = runModel(`${beam(8)}\n${CLAMP}
      load f: force { on = b.end; value = [0, 10]; during = bend }
      analysis bend: static
      analysis a: static`);
    expect(Math.hypot(...last(result, "tip"))).toBeLessThan(1e-9);
  });
});

describe("a column at twice its buckling load", () => {
  const column = (sideways) =>
    runModel(`${beam(16)}\n${CLAMP}
    load f: force { on = b.end; value = [-pi^2 / 2, ${sideways}] }
    analysis a: static { steps = 1 }`);

  test("bends the way that it is nudged", () => {
    const result = column(1e-3);
    // The elastica: K(k) = pi / sqrt(2) gives k = 0.88534, and the tip lies 2 k / K aside.
    expect(last(result, "tip")[1]).toBeCloseTo(0.7971, 2);
    expect(result.warnings).toEqual([]);
  });

  test.each([1, 2])("bends under a small dead moment in space, with a side ratio of %d", (ratio) => {
    const result = runModel(`element e: timoshenko {
        material = elastic { E = ${12e12 / ratio}; nu = 0.3 }; section = rectangle { width = ${ratio} mm; height = 1 mm }
      }
      body b: beam { element = e; path = line([0, 0, 0], [1, 0, 0]); divisions = 8; up = y }\n${CLAMP}
      load f: force { on = b.end; value = [-pi^2 / 2, 0, 0] }
      load flaw: moment { on = b.end; value = [0, 0, 1e-3] }
      output tip = displacement(b.end)
      analysis a: static { steps = 1 }`);
    expect(last(result, "tip")[1]).toBeCloseTo(0.7971, 2);
  });

  test("warns if nothing nudges it", () => {
    expect(column(0).warnings).toEqual([expect.stringMatching(/unstable beyond 50\.\d % of the load/)]);
  });
});

test("a level rope on a pin comes to hang straight down", () => {
  const result = runModel(`${beam(8).replace("planar", "planar; gravity = [0, -9.81]")}
    joint pin: revolute { on = b.start }
    analysis a: static`);
  expect(last(result, "tip")[0]).toBeCloseTo(-1, 6);
  expect(last(result, "tip")[1]).toBeCloseTo(-1, 6);
});

test("a loaded body that nothing holds is named", () => {
  const { error } = attemptModel(`${beam(4)}\n${CLAMP}
    body stray: particle { center = [0, 1]; mass = 1 }
    load f: force { on = stray; value = [1, 0] }
    analysis a: static`);
  expect(error).toMatch(/nothing holds the body "stray" against its load; add a joint/);
});
