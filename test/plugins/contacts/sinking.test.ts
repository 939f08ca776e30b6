import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const warningsOf = (rest) =>
  JSON.stringify(
    runModel(`model "Sinking" { space = planar; gravity = [0, -10] }\n${rest}\nanalysis a: static`).warnings,
  );

test.each([
  [0.09, false],
  [0.11, true],
])("a ball that sinks in by %f of its diameter warns: %s", (depth, warns) => {
  const found = warningsOf(`body ball: rigid { center = [0, 0.5]; shape = sphere(0.5); mass = 1 }
    joint rail: prismatic { on = ball.center; axis = y }
    contact floor: plane { on = ball; stiffness = 10 / (${depth} * pi / 4) }`);
  expect(found.includes(`penetrated by ${depth} m`)).toBe(warns);
});

test.each([
  ["plane { on = bar; point = [0, -0.005] }", 0.009, false],
  ["plane { on = bar; point = [0, -0.005] }", 0.011, true],
  ["roll { on = bar; to = drum }", 0.009, false],
  ["roll { on = bar; to = drum }", 0.011, true],
])("a beam 0.01 thick that is pushed into %s by %f warns: %s", (contact, depth, warns) => {
  const found = warningsOf(`
    element e: ancf_cable { material = elastic { E = 1 GPa; density = 1 }; section = rectangle { width = 0.1; height = 0.01 } }
    body bar: beam { element = e; path = line([-0.1, 0], [0.1, 0]); divisions = 4 }
    body drum: rigid { center = [0, -1.005]; shape = cylinder(1, 1, z); mass = 1 }
    joint bearing: fixed { on = drum.center }
    joint push: prescribed { on = bar; displacement = [0, -${depth}] }
    contact floor: ${contact}`);
  expect(found.includes("too deep")).toBe(warns);
});
