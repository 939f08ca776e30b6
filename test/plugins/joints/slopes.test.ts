import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

describe.each([
  ["ancf_cable", "slope_y"],
  ["ancf_beam", "height_slope_x"],
  ["ancf_shear_beam", "height_slope_x, height_slope_y"],
])("a support on the slopes of an %s", (type, slopes) => {
  const run = (to, rest) =>
    runModel(`model "Cantilever" { space = planar }
      element e: ${type} { material = elastic { E = 200 GPa }; section = circle { diameter = 0.02 } }
      body bar: beam { element = e; path = line([0, 0], [2, 0]); divisions = 2 }
      joint root: support { on = bar.start; to = ${to}; fix = [x, y, ${slopes}] }
      load push: force { on = bar.end; value = [0, 1] }
      output carried = reaction_moment(root); output tip = position(bar.end); output turn = rotation(bar.start)
      ${rest}
      analysis bend: static`).analyses.bend.outputs;

  test("reports the moment that it carries", () => {
    const { carried, tip } = run("ground", "");
    expect(carried.at(-1)).toBeCloseTo(-tip.at(-1)[0], 7);
  });

  test("turns with the body that it holds them to", () => {
    const hub = `body hub: rigid { center = [0, 0]; mass = 1; inertia = 1 }
      joint drive: prescribed { on = hub.center; rotation = 1 }`;
    const { carried, tip, turn } = run("hub", hub);
    expect(turn.at(-1)).toBeCloseTo(1, 7);
    expect(carried.at(-1)).toBeCloseTo(-tip.at(-1)[0], 7);
  });
});

test.each([
  ["ancf_thin_plate", "slope1_z"],
  ["ancf_plate", "slope3_x"],
])("a support on the slopes of an %s turns with its body, and reports its moment", (type, slope) => {
  const { carried, tip } = runModel(`
    element e: ${type} { material = elastic { E = 200 GPa; nu = 0 }; thickness = 0.1 }
    body hub: rigid { center = [0, 0, 0]; shape = sphere(0.1); mass = 1 }
    body leaf: plate { element = e; surface = patch([0, 0, 0], [1, 0, 0], [0, 1, 0]); divisions = [1, 1] }
    joint drive: revolute { on = hub.center; axis = y; angle = 0.5 }
    joint root: support { on = leaf.edge([0, 0, 0], [0, 1, 0]); to = hub; fix = [x, y, z, ${slope}] }
    load push: force { on = leaf.edge([1, 0, 0], [1, 1, 0]); value = [0, 0, -1] }
    output carried = reaction_moment(root).y; output tip = position(leaf.at([1, 0, 0])).z
    analysis bend: static`).analyses.bend.outputs;
  expect(tip.at(-1)).toBeCloseTo(-Math.sin(0.5), 6);
  expect(carried.at(-1)).toBeCloseTo(-Math.cos(0.5), 4);
});
