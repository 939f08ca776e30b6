import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const DEFAULT_TOLERANCE = 1e-4;
const PLANE = 'model "" { space = planar }';

function pushed(force, settings) {
  return runModel(`${PLANE}
    body p: particle { center = [0, 0]; mass = 2 }
    load f: force { on = p; value = (${force}) * x }
    output speed = velocity(p).x
    analysis run: dynamic { ${settings} }`).analyses.run;
}

test.each(["", "step = 30 ms;"])("samples fall on the exact multiples of the interval, and on the end: %s", (step) => {
  expect(pushed("1 N", `${step} duration = 0.35; record = 0.1`).time).toEqual([0, 0.1, 0.2, 0.3, 0.35]);
});

test.each(["", "step = 0.5"])("a short pulse late in a quiet run is not stepped over: %s", (step) => {
  const { outputs } = pushed("if(t > 7.3 s and t < 7.3001 s, 1000 N, 0 N)", `duration = 10; ${step}`);
  expect(outputs.speed.at(-1)).toBeCloseTo((1000 * 1e-4) / 2, 9);
});

test("a smooth pulse in a quiet run is resolved", () => {
  const { outputs } = pushed("1 N * exp(-((t - 7 s) / (0.02 s))^2)", "duration = 10");
  const impulse = 0.02 * Math.sqrt(Math.PI);
  expect(Math.abs((2 * (outputs.speed.at(-1) as number)) / impulse - 1)).toBeLessThan(3 * DEFAULT_TOLERANCE);
});

test("a later analysis goes on from the time and state of the earlier", () => {
  const { time, outputs } = runModel(`${PLANE}
      body p: particle { center = [0, 0]; mass = 2 }
      load f: force { on = p; value = [4, 0]; during = first }
      output place = position(p).x
      analysis first: dynamic { duration = 0.25 }
      analysis second: dynamic { duration = 0.25; record = 0.1 }`).analyses.second;
  expect(time).toEqual([0.25, 0.3, 0.4, 0.5]);
  expect(outputs.place.at(-1)).toBeCloseTo(0.25 ** 2 + 0.5 * 0.25, 12);
});

test("a kink in a drive is a jump of the velocity, after which the reaction is smooth", () => {
  const { time, outputs } = runModel(`${PLANE}
    body arm: rigid { center = [1, 0]; mass = 3; inertia = 1 }
    joint motor: revolute { on = arm.at([0, 0]); angle = ramp(t, 0.25 s, 0.75 s) }
    output pull = norm(reaction(motor))
    analysis run: dynamic { duration = 1; record = 0.1 }`).analyses.run;
  time.forEach((t, k) => expect(outputs.pull[k]).toBeCloseTo(t > 0.25 && t < 0.75 ? 3 * 2 ** 2 : 0, 2));
});

test("the angle of a speed drive is its integral to full accuracy, even with long steps", () => {
  const { outputs } = runModel(`${PLANE}
    body wheel: rigid { center = [0, 0]; mass = 1; inertia = 1 }
    joint motor: revolute { on = wheel; speed = 5 rad/s * cos(20 * t) + 3 rad/s * ramp(t, 0.13 s, 0.47 s) }
    output angle = rotation(wheel)
    analysis run: dynamic { duration = 1; step = 0.25 }`).analyses.run;
  expect(outputs.angle.at(-1)).toBeCloseTo(Math.sin(20) / 4 + 3 * 0.7, 11);
});

test.each([
  ["on its own", 1e-6, 0],
  ["that is large", 1e3, 0],
  ["on a fast carriage", 0.1, 30],
])("a vibration %s keeps its phase for ten periods by default", (_, amplitude, carriageSpeed) => {
  const { outputs } = runModel(`${PLANE}
    body carriage: rigid { center = [0, 0]; mass = 1e6; inertia = 1 }
    joint track: prismatic { on = carriage; axis = x; speed = ${carriageSpeed} }
    body p: rigid { center = [0, 0]; mass = 1; inertia = 1; velocity = [${carriageSpeed}, ${amplitude * 2 * Math.PI}] }
    load k: bushing { on = p; to = carriage; stiffness = 4 * pi^2 }
    output height = position(p).y
    analysis run: dynamic { duration = 10 }`).analyses.run;
  const phaseError = (outputs.height.at(-1) as number) / amplitude / (20 * Math.PI);
  expect(Math.abs(phaseError)).toBeLessThan(3 * DEFAULT_TOLERANCE);
});

test("a step and a tolerance together are refused", () => {
  expect(() => pushed("1 N", "duration = 1; step = 0.1; tolerance = 1e-3")).toThrow("a step or a tolerance, not both");
});
