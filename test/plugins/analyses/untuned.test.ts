import { describe, expect, test } from "vitest";
import { cantilever, EI, HEAVY_PLANE, near, PLANE, RHO_A, simulate, SPACES, STATIC, STRIP } from "../models.ts";

const CANTILEVER = PLANE + cantilever(SPACES[0].v, 8);

describe("a static analysis", () => {
  test("lets a straight wire sag to a catenary as its ends are brought together", () => {
    const length = 200 * Math.sinh(0.5);
    const { last, warnings } = simulate(`${HEAVY_PLANE}${STRIP}
      body b: beam { element = e; path = line([0, 0], [${length}, 0]); divisions = 32 }
      joint left: revolute { on = b.start }
      joint right: revolute { on = b.end; displacement = [${100 - length}, 0] }
      output sag = -position(b.at(0.5)).y ${STATIC}`);
    near(last.sag, 100 * (Math.cosh(0.5) - 1), 2e-3);
    expect(warnings).toEqual([]);
  });

  test("buckles a shortened strut towards a side load of a millionth of its thrust", () => {
    const { last, warnings } = simulate(`${CANTILEVER}
      joint ram: prescribed { on = b.end; displacement = [-0.01, 0] }
      load nudge: force { on = b.at(0.5); value = [0, 0.02] }
      output bow = displacement(b.at(0.5)).y ${STATIC}`);
    const elasticShortening = (4 * Math.PI ** 2 * 0.01 ** 2) / 12;
    near(last.bow, (2 / Math.PI) * Math.sqrt(0.01 - elasticShortening), 0.01);
    expect(warnings).toEqual([]);
  });
});

describe("a stationary analysis", () => {
  const drive = (before) => `${PLANE}
    material rubber: elastic { E = 100 MPa; density = 1100 }
    section flat: rectangle { width = 20 mm; height = 2 mm }
    element e: ancf_cable { material = rubber; section = flat }
    body small: rigid { center = [0, 0]; shape = cylinder(50 mm, 20 mm, z); mass = 1 }
    body large: rigid { center = [0.5, 0]; shape = cylinder(100 mm, 20 mm, z); mass = 1 }
    body belt: beam { element = e; path = around([small, large]); divisions = 60 }
    joint motor: revolute { on = small.center; speed = 100 }
    joint bearing: revolute { on = large.center; displacement = [10, 0] mm }
    load brake: moment { on = large.center; value = -2; during = [run] }
    contact grip: roll { on = belt; to = [small, large]; friction = 0.8 }
    output speed = angular_velocity(large.center)
    ${before}
    analysis run: stationary`;

  test.each(["", "analysis tighten: static"])("finds the speed that creep leaves, after '%s'", (before) => {
    near(simulate(drive(before)).last.speed, 100 * (51 / 101) * (1 - 2 / 0.101 / 4000), 3e-3);
  });

  test("says that it does not move a carriage", () => {
    const { warnings } = simulate(`${PLANE}${STRIP}
      body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
      joint slide: prismatic { on = b.start; axis = x; speed = 10 }
      analysis run: stationary`);
    expect(JSON.stringify(warnings)).toContain("is held still");
  });
});

describe("a dynamic analysis", () => {
  test("follows a released cantilever without chasing its highest modes", () => {
    const { last, stats } = simulate(`${CANTILEVER}
      load pull: force { on = b.end; value = [0, 3]; during = [bend] }
      output tip = displacement(b.end).y
      analysis bend: static
      analysis run: dynamic { duration = 1; record = 0.1 }`);
    const roots = [1.875104069, 4.694091133, 7.854757438, 10.99554073];
    const shares = roots.map((root) => (12 / root ** 4) * Math.cos(root ** 2 * Math.sqrt(EI / RHO_A)));
    expect(Math.abs(last.tip / (1 / EI) - shares.reduce((a, b) => a + b))).toBeLessThan(5e-3);
    expect(stats.steps).toBeLessThan(40_000);
  });

  test.each([
    ["exp(-((t - 2.37) / 0.001)^2)", 0.001 * Math.sqrt(Math.PI)],
    ["if((t - 2.37)^2 < 1e-6, 1, 0)", 0.002],
  ])("does not step over the pulse %s", (pulse, impulse) => {
    const { last } = simulate(`${PLANE}
      body p: particle { center = [0, 0]; mass = 1 }
      load blow: force { on = p; value = [${pulse}, 0] }
      output speed = velocity(p.center).x
      analysis run: dynamic { duration = 3 }`);
    near(last.speed, impulse, 2e-3);
  });
});
