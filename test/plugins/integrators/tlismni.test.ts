import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";
import { CABLE, FIXED_POINT, NEWTON, PENDULUM, PERIOD, watchLevels } from "./support.ts";

const ANDREWS = readFileSync(new URL("../../../examples/validation/classic/andrews.mbs", import.meta.url), "utf8");

/** At 0.03 s, from the Test Set for IVP Solvers. */
const ANDREWS_ANGLES = {
  beta: 15.81077119629904,
  Theta: -15.75637105984298,
  gamma: 0.04082224013073101,
  Phi: -0.5347301163226948,
  delta: 0.5244099658805303,
  Omega: 0.5347301163226948,
  epsilon: 1.048080741042263,
};

test.each([...FIXED_POINT, ...NEWTON])("%s meets classic/andrews, and holds all three levels to 1e-10", (method) => {
  const source = ANDREWS.replace("integrator = method", `integrator = wrapped { method = ${method} }`);
  const { levels, result } = watchLevels(source, { accuracy: "1e-6" });
  const { outputs } = result.analyses.squeeze;
  for (const [name, angle] of Object.entries(ANDREWS_ANGLES)) {
    expect(Math.abs((outputs[name].at(-1) as number) / angle - 1), name).toBeLessThan(1e-4);
  }
  for (const level of levels) expect(level).toBeLessThan(1e-10);
  expect(levels[2]).toBeGreaterThan(0);
});

describe("grossi2019/tlismni-order", () => {
  /** The converged solution of the pendulum's equation, and errors worked out from the formulas with x independent. */
  const EXACT = -0.53584295;
  const errorWith = (settings) => {
    const model = PENDULUM.replace("[1, 0]", "[sqrt(0.5), -sqrt(0.5)]");
    const { outputs } = runModel(`${model}\nanalysis run: dynamic { duration = 1.3; ${settings} }`).analyses.run;
    return (outputs.across.at(-1) as number) - EXACT;
  };

  test("the Adams formula converges", () => {
    expect(Math.abs(errorWith("tolerance = 1e-9; integrator = tlismni { formula = adams }"))).toBeLessThan(1e-7);
  });

  test.each([
    ["trapezoidal", 0.01, -8.2655e-5],
    ["trapezoidal", 0.005, -2.0666e-5],
    ["hht; alpha = -0.3", 0.01, -0.000122994],
    ["hht; alpha = -0.3", 0.005, -3.0834e-5],
  ])("formula = %s has its known error with steps of %f s", (formula, step, error) => {
    const found = errorWith(`step = ${step}; integrator = tlismni { formula = ${formula}; outer = fixed_point }`);
    expect(Math.abs(found / error - 1)).toBeLessThan(0.01);
  });
});

test("a pendulum that swings from the level changes its dependent coordinate four times a period", () => {
  const { run } = runModel(
    `${PENDULUM}\nanalysis run: dynamic { duration = ${PERIOD}; integrator = tlismni }`,
  ).analyses;
  expect(run.repartitions).toBe(4);
  expect(run.stiffnessDetectedAt).toBeUndefined();
  expect(run.switchedToNewtonAt).toBeUndefined();
});

test.each(FIXED_POINT)("%s factorises a constant mass with linear joints once, after the start-up", (method) => {
  const { stats } = runModel(`${CABLE}
    body tail: beam { element = cable; path = line([2, 0], [3, 0]); divisions = 2 }
    joint knot: revolute { on = tail.start; to = rope.end }
    body bob: particle { center = [3, 0]; mass = 0.1 }
    joint eye: revolute { on = bob; to = tail.end }
    analysis run: dynamic { duration = 0.1; integrator = ${method} }`).analyses.run;
  expect(stats.steps).toBeGreaterThan(1000);
  expect(stats.factorisations).toBe(2);
});

test("left to itself it turns to Newton's method on a stiff model, and says so", () => {
  const { analyses, warnings } = runModel(
    `${CABLE}\nanalysis run: dynamic { duration = 0.5; step = 2 ms; integrator = tlismni }`,
  );
  expect(analyses.run.switchedToNewtonAt).toBe(0);
  expect(analyses.run.stats.steps).toBe(250);
  expect(warnings).toEqual([]);
});

describe("stiffness detection", () => {
  /** A slow mass, and a hundred small ones that ring out of step, so that one of them is always crossing zero. */
  const run = (isOn) =>
    runModel(`model "" { space = planar }
      body slow: particle { center = [0, 0]; mass = 1; velocity = [1, 0] }
      load hold: spring { on = slow; to = ground.at([-10, 0]); stiffness = 1 }
      for i in 1..100 {
        body fast[i]: particle { center = [0, i]; mass = 1; velocity = [1e-3, 0] }
        load tie[i]: spring { on = fast[i]; to = ground.at([-1, i]); stiffness = 1e6 + 1e4 * i }
      }
      output across = position(slow).x
      analysis run: dynamic { duration = 0.1; integrator = tlismni { formula = adams; stiffness_detection = ${isOn} } }`)
      .analyses.run;

  test("raises its flag, and leaves the slow motion right", () => {
    const { stiffnessDetectedAt, outputs } = run(true);
    expect(stiffnessDetectedAt).toBeGreaterThan(0);
    expect(outputs.across.at(-1)).toBeCloseTo(Math.sin(0.1), 8);
  });

  test("can be switched off", () => expect(run(false).stiffnessDetectedAt).toBeUndefined());
});

test.each([
  ["formula = adams; outer = newton", /formula = hht/],
  ["formula = trapezoidal; alpha = -0.1", /has no alpha/],
])("refuses %s", (keys, message) => {
  let said = "";
  try {
    buildModel(`${PENDULUM}\nanalysis run: dynamic { duration = 1; integrator = tlismni { ${keys} } }`);
  } catch (error) {
    said = JSON.stringify((error as { diagnostics: unknown }).diagnostics);
  }
  expect(said).toMatch(message);
});
