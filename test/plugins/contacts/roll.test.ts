import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

/** A strap hangs over a roll, with 50 N on its right end. */
const strap = (rest) => `model "" { space = planar }
  material film: elastic { E = 1 GPa; density = 1000 }
  section s: rectangle { width = 80 mm; height = 0.2 mm }
  element e: ancf_cable { material = film; section = s }
  let r = 100.1 mm
  body drum: rigid { center = [0, 0]; shape = cylinder(100 mm, 80 mm, z); mass = 1 }
  body b: beam {
    element = e; divisions = [4, 32, 4]; rest = straight
    path = join([line([r, -0.1 m], [r, 0]), arc([0, 0], [r, 0], pi), line([-r, 0], [-r, -0.1 m])])
  }
  load right: force { on = b.start; value = [0, -50] }
  output height = displacement(b.end).y
  output grip = contact_force(c)
  ${rest}`;

const final = (result, analysis, name) => result.analyses[analysis].outputs[name].at(-1);

describe("true sticking", () => {
  const pulled = (force, analysis) =>
    runModel(
      strap(`joint j: fixed { on = drum }
      contact c: roll { on = b; to = drum; friction = 0.3 }
      load left: force { on = b.end; value = [0, -50] }
      load more: force { on = b.end; value = [0, -${force - 50}] * ramp(t, 0, 0.05 s) * 1 N }
      analysis preload: static
      analysis run: dynamic { ${analysis} }`),
    );
  const limit = 50 * Math.exp(0.3 * Math.PI);

  test("holds a load below the capstan ratio without creeping", () => {
    const { outputs } = pulled(0.9 * limit, "duration = 100; step = 0.02; record = 10").analyses.run;
    expect(Math.abs((outputs.height[10] as number) - (outputs.height[2] as number))).toBeLessThan(1e-9);
    expect(outputs.grip[10][1]).toBeCloseTo(50 + 0.9 * limit, 3);
  });

  test("lets go above it", () => {
    const height = (share) => final(pulled(share * limit, "duration = 0.052; step = 1e-4"), "run", "height");
    const mostStretch = (0.1 * limit * 0.52) / 16000;
    expect(height(0.95) - height(1.05)).toBeGreaterThan(5 * mostStretch);
  });

  test.each([1, -1])("gives the capstan ratio when the roll is turned under it, sense %i", (sense) => {
    const result = runModel(
      strap(`joint j: revolute { on = drum; angle = ${sense} * 0.3 }
      joint anchor: revolute { on = b.end }
      contact c: roll { on = b; to = drum; friction = 0.3 }
      output held = reaction(anchor).y
      analysis a: static`),
    );
    expect(-final(result, "a", "held") / (50 * Math.exp(-sense * 0.3 * Math.PI))).toBeCloseTo(1, 1.7);
  });
});

test("without friction the tension is even and the pressure is tension over radius and width", () => {
  const result = runModel(
    strap(`joint j: fixed { on = drum }
    joint anchor: revolute { on = b.end }
    contact c: roll { on = b; to = drum; stiffness = 1e9 }
    analysis a: static`),
  );
  const [tension, pressure, state] = result.analyses.a.profiles.slice(-3);
  const middle = tension.s.length / 2;
  expect(tension.values[middle] / 50).toBeCloseTo(1, 2);
  expect(pressure.values[middle] / (50 / (0.1001 * 0.08))).toBeCloseTo(1, 2);
  expect([state.states[state.values[0]], state.states[state.values[middle]]]).toEqual(["open", "slip"]);
  expect(result.analyses.a.penetrations.c).toBeGreaterThanOrEqual(pressure.values[middle] / 1e9);
});

describe.each(["", "creep = 1e8"])("a running belt with the law '%s'", (law) => {
  test("loses the speed of creep theory, and sticks where it runs onto each pulley", () => {
    const { outputs, profiles } = runModel(`model "" { space = planar }
      material film: elastic { E = 100 MPa; density = 1000 }
      section s: rectangle { width = 80 mm; height = 1 mm }
      element e: ancf_cable { material = film; section = s; transport_speed = 0.9 m/s }
      body driver: rigid { center = [0, 0]; shape = cylinder(0.1, 0.08, z); mass = 1 }
      body driven: rigid { center = [0.3, 0]; shape = cylinder(0.1, 0.08, z); mass = 1 }
      body belt: beam { element = e; path = around([driver, driven]); divisions = [24, 7, 24, 7] }
      joint motor: revolute { on = driver; displacement = [-12, 0] mm; speed = 10 }
      joint bearing: revolute { on = driven }
      load brake: moment { on = driven; value = -6 }
      contact c: roll { on = belt; to = [driver, driven]; friction = 0.8; ${law} }
      output tight = axial_force(belt.at([0.15, 0.1005]))
      output slack = axial_force(belt.at([0.15, -0.1005]))
      output speed = angular_velocity(driven)
      output flow = norm(velocity(belt.at([0.15, 0.1005])))
      analysis a: stationary`).analyses.a;
    const [tight, slack, speed, flow] = ["tight", "slack", "speed", "flow"].map((name) => outputs[name][0] as number);
    expect((tight - slack) / (6 / 0.1005)).toBeCloseTo(1, 1.7);
    expect((1 - speed / 10) / ((tight - slack) / (8000 + tight))).toBeCloseTo(1, 1);
    expect(flow / (10 * 0.1005)).toBeCloseTo(1, 2);
    const { states, values } = profiles.at(-1);
    expect([12, 43, 62 + 12, 62 + 43].map((point) => states[values[point]])).toEqual([
      "stick",
      "slip",
      "stick",
      "slip",
    ]);
  });
});

test("what is not a beam on cylinders is refused with the reason", () => {
  const box = "body box: rigid { center = [0, 0]; shape = box([1, 1, 1]); mass = 1 }";
  expect(() => runModel(strap(`${box}\ncontact c: roll { on = b; to = box }`))).toThrow(
    '"box" is not a whole rigid cylinder',
  );
  expect(() => runModel(strap("contact c: roll { on = drum; to = drum }"))).toThrow("acts on a whole beam");
});

describe("a belt with coarse spans", () => {
  const drive = (rest) => `model "" { space = planar }
    material rubber: elastic { E = 100 MPa; density = 1100 }
    section flat: rectangle { width = 20 mm; height = 2 mm }
    element e: ancf_cable { material = rubber; section = flat }
    body p: rigid { center = [0, 0]; shape = cylinder(50 mm, 20 mm, z); mass = 1 }
    body q: rigid { center = [0.5, 0]; shape = cylinder(50 mm, 20 mm, z); mass = 1 }
    body belt: beam { element = e; path = around([p, q]); divisions = [6, 2, 6, 2] }
    joint motor: revolute { on = p.center; speed = 20 }
    joint bearing: revolute { on = q.center; displacement = [10, 0] mm }
    contact c: roll { on = belt; to = [p, q]; friction = 0.3 }
    ${rest}`;

  test("is warned of when its mesh goes round with it", () => {
    expect(runModel(drive("analysis a: static")).warnings.join()).toContain("longer than the diameter");
  });

  test("is said to slip when it cannot carry its load", () => {
    const overloaded = drive("load brake: moment { on = q.center; value = -20 }\nanalysis a: stationary");
    expect(() => runModel(overloaded)).toThrow(/a belt may slip/);
  });
});
