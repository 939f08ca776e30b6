import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";
import { FIXED_POINT, NEWTON, PENDULUM, PERIOD, relay, runWrapped } from "./support.ts";

/** The bob passes the bottom at a quarter period, where an error in time shows in full. */
const SWING = { model: PENDULUM, duration: PERIOD / 4, error: ({ across }) => Math.abs(across.at(-1)) };

/** The axis of a free symmetric top circles its angular momentum, (1, 0, 2), at that momentum over 1 kg m^2. */
const topError = ({ axis }) => Math.hypot(axis.at(-1)[0] - 0.8, axis.at(-1)[1], axis.at(-1)[2] - 0.6);
const TUMBLE = {
  model: `body top: rigid { center = [0, 0, 0]; mass = 1; inertia = [1, 1, 0.5]; angular_velocity = [1, 0, 4] }
    output axis = position(top.at([0, 0, 1]))`,
  duration: Math.PI / Math.sqrt(5),
  error: topError,
};

/** The same top, with the same inertia about a ball joint that lies off its centre. */
const PIVOTED = {
  ...TUMBLE,
  model: `body top: rigid { center = [0, 0, 0.5]; mass = 1; inertia = [0.75, 0.75, 0.5]; angular_velocity = [1, 0, 4]; velocity = [0, -0.5, 0] }
    joint ball: spherical { on = top.at([0, 0, 0]) }
    output axis = position(top.at([0, 0, 1]))`,
};

function errorWithFixedSteps({ model, duration, error }, method, steps) {
  const analysis = `analysis run: dynamic { duration = ${duration}; step = ${duration / steps}; integrator = ${method} }`;
  return error(runModel(`${model}\n${analysis}`).analyses.run.outputs);
}

/** No two neighbouring steps are alike: they go round these multiples of the mean. */
const UNEVEN = [0.7, 1.3, 0.9, 1.4, 0.6, 1.1];

function errorWithVaryingSteps({ model, duration, error }, method, steps) {
  const start = (wrapped, context, accuracy) => {
    const stepper = wrapped.start(context, accuracy, { duration, step: duration / steps });
    return relay(
      () => stepper,
      undefined,
      () => (UNEVEN[context.stats.steps % UNEVEN.length] * duration) / steps,
    );
  };
  const analysis = `analysis run: dynamic { duration = ${duration}; step = ${duration}; integrator = wrapped { method = ${method} } }`;
  return error(runWrapped(`${model}\n${analysis}`, start).result.analyses.run.outputs);
}

describe.each([
  ["adams", 4],
  [FIXED_POINT[0], 3],
  ...["trapezoidal", ...FIXED_POINT.slice(1), ...NEWTON].map((method) => [method, 2] as const),
])("%s", (method, order) => {
  describe.each([
    ["fixed", errorWithFixedSteps],
    ["varying", errorWithVaryingSteps],
  ])("with %s steps", (_, errorOf) => {
    test.each([
      ["a pendulum", SWING],
      ["a tumbling body", TUMBLE],
      ["a tumbling body on a ball joint", PIVOTED],
    ])(`is of order ${order} on %s`, (_name, problem) => {
      const [coarse, fine] = [250, 1000].map((steps) => errorOf(problem, method, steps));
      expect(Math.abs(Math.log2(coarse / fine) / 2 - order)).toBeLessThan(0.15);
    });
  });

  test("makes an error in proportion to its tolerance", () => {
    for (const tolerance of [1e-5, 1e-7]) {
      const analysis = `analysis run: dynamic { duration = ${SWING.duration}; tolerance = ${tolerance}; integrator = ${method} }`;
      const { outputs } = runModel(`${PENDULUM}\n${analysis}`).analyses.run;
      expect(SWING.error(outputs as never)).toBeLessThan(10 * tolerance);
      expect(Math.abs((outputs.pull.at(-1) as number) / (3 * 9.81) - 1)).toBeLessThan(1e-3);
    }
  });
});
