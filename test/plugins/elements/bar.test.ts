import { describe, expect, test } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

const parts = (space, order = 1) => `model "" { space = ${space} }
element e: bar { order = ${order}; material = elastic { E = 1000; density = 2 }; section = rectangle { width = 1; height = 1 } }`;

describe("bar", () => {
  test("a polyline is pinned at its kinks, and snaps through under displacement control", () => {
    const { loadFactor, outputs } = runModel(`${parts("planar")}
body truss: beam { element = e; path = polyline([[-4, 0], [0, 3], [4, 0]]); divisions = 6 }
joint left: fixed { on = truss.start }
joint right: revolute { on = truss.end }
load push: force { on = truss.at(0.5); value = [0, -1] }
output height = position(truss.at(0.5)).y
analysis a: static { control = truss.at(0.5); displacement = [0, -7]; steps = 14 }`).analyses.a;
    expect(outputs.height).toEqual(Array.from({ length: 15 }, (_, k) => expect.closeTo(3 - k / 2, 9)));
    const exact = (y) => 2000 * y * (1 / Math.hypot(4, y) - 1 / 5);
    expect(loadFactor).toEqual(outputs.height.map((y) => expect.closeTo(exact(y), 6)));
  });

  test("a tripod shares its load by statics", () => {
    const { outputs, profiles } = runModel(`${parts("spatial", 2)}
for i in 1..3 {
  body leg[i]: beam { element = e; path = line([3 * cos(2 * pi * i / 3), 3 * sin(2 * pi * i / 3), 0], [0, 0, 4]); divisions = 2 }
  joint foot[i]: fixed { on = leg[i].start }
}
for i in 2..3 { joint top[i]: spherical { on = leg[i].end; to = leg[1].end } }
load push: force { on = leg[1].end; value = [0, 0, -12] }
output N = axial_force(leg[2].at(0.3))
analysis a: static { linear = true }`).analyses.a;
    expect(outputs.N.at(-1)).toBeCloseTo(-5, 6);
    expect(profiles.map(({ quantity }) => quantity)).toEqual(Array(3).fill("axial_force"));
    for (const value of profiles[0].values) expect(value).toBeCloseTo(-5, 6);
  });

  test("its inner nodes give the modes of a rod", () => {
    const { frequencies } = runModel(`${parts("planar", 3)}
body rod: beam { element = e; path = line([0, 0], [2, 0]); divisions = 4 }
joint wall: fixed { on = rod.start }
joint guide: support { on = rod.end; fix = y }
analysis a: modal { modes = 2 }`).analyses.a;
    expect(frequencies).toEqual([1, 3].map((k) => expect.closeTo((k * Math.sqrt(500)) / 8, 3)));
  });

  test("cannot be pushed through itself", () => {
    const { error } = attemptModel(`${parts("planar")}
body rod: beam { element = e; path = line([0, 0], [2, 0]); divisions = 1 }
joint wall: fixed { on = rod.start }
joint guide: support { on = rod.end; fix = y }
load crush: force { on = rod.end; value = [-3000, 0] }
analysis a: static { steps = 1 }`);
    expect(error).toContain("a bar is crushed");
  });

  test("refuses a curved path", () => {
    const source = `${parts("planar")}\nbody b: beam { element = e; path = arc([0, 0], [1, 0], 1); divisions = 2 }`;
    expect(() => buildModel(source)).toThrow("a bar is straight");
  });
});
