import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

/** The period of a 1 m pendulum that swings from the level: 4 sqrt(1 / g) K(1 / sqrt(2)). */
const PERIOD = 4 * Math.sqrt(1 / 9.81) * 1.8540746773013719;

/** At a quarter period the bob passes the bottom, where an error in time shows in full. */
function pendulum(settings) {
  const { outputs, stats } = runModel(`model "" { space = planar; gravity = [0, -9.81] }
    body bob: particle { center = [1, 0]; mass = 1 }
    joint rod: distance { on = bob; to = ground.at([0, 0]) }
    output across = position(bob).x
    output pull = reaction(rod).y
    analysis swing: dynamic { duration = ${PERIOD / 4}; ${settings} }`).analyses.swing;
  return { error: Math.abs(outputs.across.at(-1) as number), pull: outputs.pull.at(-1), stats };
}

/** The axis of a free symmetric top circles its angular momentum, (1, 0, 2), at that momentum over 1 kg m^2. */
function topError(settings) {
  const { outputs } =
    runModel(`body top: rigid { center = [0, 0, 0]; mass = 1; inertia = [1, 1, 0.5]; angular_velocity = [1, 0, 4] }
    output axis = position(top.at([0, 0, 1]))
    analysis spin: dynamic { duration = ${Math.PI / Math.sqrt(5)}; ${settings} }`).analyses.spin;
  const [x, y, z] = outputs.axis.at(-1) as number[];
  return Math.hypot(x - 0.8, y, z - 0.6);
}

describe.each(["hht", "generalized_alpha", "hht { alpha = -0.3 }", "generalized_alpha { spectral_radius = 0.3 }"])(
  "%s",
  (method) => {
    test("is of second order on a pendulum, down to small steps", () => {
      const errors = [200, 800, 3200].map(
        (steps) => pendulum(`step = ${PERIOD / 4 / steps}; integrator = ${method}`).error,
      );
      for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1]) / 2).toBeCloseTo(2, 1);
    });

    test("is of second order on a tumbling body", () => {
      const [coarse, fine] = [200, 400].map((steps) =>
        topError(`step = ${Math.PI / Math.sqrt(5) / steps}; integrator = ${method}`),
      );
      expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
    });

    test("makes an error in proportion to its tolerance", () => {
      for (const tolerance of [1e-5, 1e-7]) {
        const { error, pull } = pendulum(`tolerance = ${tolerance}; integrator = ${method}`);
        expect(error).toBeLessThan(10 * tolerance);
        expect(Math.abs((pull as number) / (3 * 9.81) - 1)).toBeLessThan(1e-3);
      }
    });
  },
);

test.each([
  ["generalized_alpha { spectral_radius = 0.5 }", 0.5],
  ["hht { alpha = -0.2 }", 0.8 / 1.2],
])("%s keeps its spectral radius of a mode that the step cannot follow", (method, radius) => {
  const { outputs } = runModel(`model "" { space = planar }
    body p: particle { center = [1, 0]; mass = 1; velocity = [1e-3, 0] }
    joint guide: support { on = p; fix = [y] }
    load k: spring { on = p; to = ground.at([0, 0]); stiffness = 1e12 }
    output speed = velocity(p).x
    analysis ring: dynamic { duration = 0.2; step = 0.01; integrator = ${method} }`).analyses.ring;
  // The root is a repeated one, so the decay is a polynomial times a power: of at most the second degree.
  const [before, after] = [outputs.speed[19], outputs.speed[20]] as number[];
  expect(Math.abs(after / before)).toBeGreaterThan(0.99 * radius);
  expect(Math.abs(after / before)).toBeLessThan(1.02 * radius * (20 / 19) ** 2);
});

test("the steps follow motion that a drive dictates", () => {
  const { outputs } = runModel(`let u = [cos(0.5), sin(0.5), 0]
    body a: rigid { center = -x; shape = cylinder(0.1, 1, x); mass = 1 }
    body b: rigid { center = u; shape = cylinder(0.1, 1, u); mass = 1 }
    joint motor: revolute { on = a; axis = x; speed = 10 }
    joint bearing: revolute { on = b; axis = u }
    joint cardan: universal { on = a.at([0, 0, 0]); to = b; axis = z; to_axis = cross(z, u) }
    output speed = dot(angular_velocity(b), u)
    analysis turn: dynamic { duration = 2 }`).analyses.turn;
  const speeds = outputs.speed as number[];
  expect(Math.abs(Math.max(...speeds) / (10 / Math.cos(0.5)) - 1)).toBeLessThan(1e-4);
  expect(Math.abs(Math.min(...speeds) / (10 * Math.cos(0.5)) - 1)).toBeLessThan(1e-4);
});
