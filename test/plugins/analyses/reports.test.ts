import { expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

test("the penetration of a static analysis is that of its balance", () => {
  const { analyses } = runModel(`model "" { gravity = [0, 0, -10] }
    body b: particle { center = [0, 0, 0.05]; mass = 2 }
    contact c: plane { on = b; stiffness = 1e4 }
    load press: force { on = b; value = -100 * z; during = [pressed] }
    analysis pressed: static
    analysis rest: static`);
  expect(analyses.pressed.penetrations.c).toBeCloseTo(120 / 1e4, 8);
  expect(analyses.rest.penetrations.c).toBeCloseTo(20 / 1e4, 8);
});

test("a belt that slips is not blamed on a joint", () => {
  const { error } = attemptModel(`model "" { space = planar }
    material rubber: elastic { E = 100 MPa; density = 1100 }
    section strip: rectangle { width = 20 mm; height = 2 mm }
    element e: ancf_cable { material = rubber; section = strip }
    body p1: rigid { center = [0, 0]; shape = cylinder(50 mm, 20 mm, z); density = 2700 }
    body p2: rigid { center = [0.2, 0]; shape = cylinder(50 mm, 20 mm, z); density = 2700 }
    body belt: beam { element = e; path = around([p1, p2]); divisions = 24 }
    body bob: rigid { center = [1, 1]; mass = 1; inertia = 1 }
    joint weld: fixed { on = bob.at([1, 2]) }
    joint j1: revolute { on = p1.center; speed = 20 }
    joint j2: revolute { on = p2.center; displacement = [4, 0] mm }
    load brake: moment { on = p2.center; value = -20 }
    contact c: roll { on = belt; to = [p1, p2]; friction = 0.3 }
    analysis a: stationary`);
  expect(error).toMatch(/no balance was found/);
});

test.each([
  [2, 1],
  [1, 0],
])("the analysis after a path that ends at %d gives %d warnings", (until, count) => {
  const { warnings } = runModel(`body b: particle { center = [0, 0, 0]; mass = 1 }
    joint slide: support { on = b; fix = [y, z] }
    load k: spring { on = b; to = ground.at(-x); stiffness = 100 }
    load f: force { on = b; value = x }
    analysis path: continuation { until = ${until} }
    analysis swing: dynamic { duration = 0.01 }`);
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining("ended at a load factor of 2")));
});

test("a support says that a cable has no twist to hold", () => {
  const { warnings } = runModel(`material steel: elastic { E = 200 GPa; density = 8000 }
    section round: circle { diameter = 10 mm }
    element e: ancf_cable { material = steel; section = round }
    body b: beam { element = e; path = line(0 * x, x); divisions = 2 }
    joint j: support { on = b.start; fix = [x, y, z, rx] }
    analysis d: dynamic { duration = 0.01 }`);
  expect(warnings.join()).toMatch(/"rx" holds nothing/);
});
