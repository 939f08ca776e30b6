import { describe, expect, test } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

const slider = (damping, force, analysis) => `model "" { space = planar }
body m: particle { center = [1, 0]; mass = 1000 }
joint rail: support { on = m; fix = y }
load coil: spring { on = m.center; to = ground.at([0, 0]); stiffness = 10; damping = ${damping} }
load pull: force { on = m; value = [${force}, 0] }
output u = displacement(m).x
output v = velocity(m).x
analysis a: ${analysis}`;

describe("quasi_static", () => {
  test("a damper holds in the first instant, and then creeps with an error of second order", () => {
    const errors = [0.1, 0.05].map((step) => {
      const { time, outputs } = runModel(slider(20, 1, `quasi_static { duration = 2; step = ${step} }`)).analyses.a;
      expect([time[0], outputs.u[0], outputs.v[0]]).toEqual([0, expect.closeTo(0, 8), expect.closeTo(0.05, 5)]);
      return Math.abs(outputs.u.at(-1) - 0.1 * (1 - Math.exp(-1)));
    });
    expect(errors[0]).toBeLessThan(1e-4);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.5);
  });

  test("lands on a pulse between two samples", () => {
    const pulse = "if(t > 0.42 and t < 0.43, 100, 0)";
    const { outputs } = runModel(slider(2000, pulse, "quasi_static { duration = 1; step = 0.25 }")).analyses.a;
    expect(outputs.u.at(-1) / (5e-4 * Math.exp(-0.575 / 200))).toBeCloseTo(1, 3);
  });

  test("a fast crank feels no centrifugal force", () => {
    const { outputs } = runModel(`model "" { space = planar }
body arm: rigid { center = [0, 0]; mass = 1; inertia = 1 }
joint drive: revolute { on = arm.center; speed = 10 }
body m: particle { center = [1, 0]; mass = 5 }
load tie: bushing { on = m.center; to = arm; stiffness = 10; damping = 1 }
output r = norm(position(m))
output angle = rotation(arm)
analysis a: quasi_static { duration = 0.5; step = 0.002 }`).analyses.a;
    expect(outputs.angle.at(-1)).toBeCloseTo(5, 9);
    expect(outputs.r.at(-1)).toBeCloseTo(1, 2);
  });

  test("keeps the peak penetration", () => {
    const { penetrations } = runModel(`model "" { space = planar; gravity = [0, -1] }
body ball: rigid { center = [0, 0.1]; shape = sphere(0.1); mass = 1 }
joint rail: prismatic { on = ball.center; axis = y }
contact floor: plane { on = ball; point = [0, 0]; normal = y; stiffness = 1e6; damping = 0 }
load push: force { on = ball; value = [0, -9 * (ramp(t, 0, 0.3) - ramp(t, 0.3, 1))] }
analysis a: quasi_static { duration = 1; step = 1 }`).analyses.a;
    expect(penetrations.floor).toBeCloseTo(10 / (1e6 * Math.PI * 0.1 ** 2), 10);
  });
});

describe("displacement control", () => {
  test("needs a load to scale", () => {
    const { error } = attemptModel(slider(0, 0, "static { control = m; displacement = [0.1, 0] }"));
    expect(error).toContain("no new load moves the controlled site");
  });

  test("needs a displacement", () => {
    expect(() => buildModel(slider(0, 1, "static { control = m }"))).toThrow("needs a site, and a displacement");
  });
});
