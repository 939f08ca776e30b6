import { expect, test } from "vitest";
import { Model, SolverError } from "../../index.ts";

const PENDULUM = (analysis) => `model { space = planar; gravity = [0, -9.81] }
param torque = 0 N*m
body arm: rigid { center = [-0.5 * sin(0.001), 0.5 * cos(0.001)]; mass = 2 kg; inertia = 0.1 kg*m^2 }
joint pivot: revolute { on = arm.at([0, 0]) }
load motor: moment { on = arm.center; value = torque }
output place = position(arm.center)
output spin = angular_velocity(arm.center)
output bearing = reaction(pivot)
analysis balance: dynamic { duration = 2 s; ${analysis} }`;

const STONE = `model { space = planar }
param push = 0 N
body stone: particle { center = [0, 0]; mass = 2 kg }
load hand: force { on = stone; value = [push, 0] }
output x = position(stone.center).x
output v = velocity(stone.center).x
output a = acceleration(stone.center).x
output pushed = push
analysis slide: dynamic { duration = 3 s; record = 0.1 s }`;

const WHEEL = `model { space = planar }
param speed = 1 rad/s
body wheel: rigid { center = [0, 0]; mass = 1 kg; inertia = 1 kg*m^2 }
joint motor: revolute { on = wheel.center; speed = speed }
output rim = position(wheel.at([1, 0]))
output spin = angular_velocity(wheel.center)
analysis turn: dynamic { duration = 3 s }`;

const control = (run) => -30 * Math.atan2(-run.vector("place")[0], run.vector("place")[1]) - 3 * run.number("spin");

test.each([
  "step = 1 ms",
  "tolerance = 1e-7",
  "tolerance = 1e-7; integrator = adams",
  "step = 0.7 ms; record = 0.03 s",
])("a sampled controller balances a pendulum as its exact linear map says, with %s", (analysis) => {
  const [inertia, toppling, period] = [0.1 + 2 * 0.5 ** 2, 2 * 9.81 * 0.5, 0.02];
  const p = Math.sqrt(toppling / inertia);
  const [c, s] = [Math.cosh(p * period), Math.sinh(p * period)];
  const run = Model.fromText(PENDULUM(analysis), { inputs: ["torque"] }).start();
  let [angle, spin] = [0.001, 0];
  for (let k = 1; k <= 100; k++) {
    run.set("torque", control(run));
    expect(run.stepTo(k * period)).toBe(k < 100);
    expect(run.time).toBe(k * period);
    const offset = (-30 * angle - 3 * spin) / toppling;
    [angle, spin] = [(angle + offset) * c + (spin * s) / p - offset, (angle + offset) * p * s + spin * c];
    expect(Math.abs(-run.vector("place")[0] / 0.5 - angle)).toBeLessThan(1e-7);
  }
  expect(Math.abs(angle)).toBeLessThan(2e-5);
  expect(run.vector("bearing")[1]).toBeCloseTo(2 * 9.81, 4);
});

test("a changed force acts at once, and pauses leave the samples where they were", () => {
  const run = Model.fromText(STONE, { inputs: ["push"] }).start();
  run.stepTo(0.25);
  run.set("push", 4);
  expect([run.number("pushed"), run.number("x")]).toEqual([4, 0]);
  expect(run.number("a")).toBeCloseTo(2, 12);
  for (let time = 0.25; time < 1.245; run.stepTo((time += 0.01)));
  expect(run.number("x")).toBeCloseTo(1, 9);
  run.set("push", 0);
  expect(run.stepTo(10)).toBe(false);
  expect(run.time).toBe(3);
  expect(run.number("x")).toBeCloseTo(1 + 2 * 1.75, 9);
  expect(run.results.analysis("slide").time).toEqual(Array.from({ length: 31 }, (_, k) => k / 10));
});

test("a speed drive adds up its input, also through a checkpoint", () => {
  const model = Model.fromText(WHEEL, { inputs: ["speed"] });
  const first = model.start();
  first.stepTo(0.5);
  first.set("speed", -3);
  const second = model.start({ checkpoint: first.checkpoint() });
  for (const run of [first, second]) {
    expect(run.number("spin")).toBeCloseTo(-3, 10);
    run.stepTo(1.1);
    const [x, y] = run.vector("rim");
    expect(Math.atan2(y, x)).toBeCloseTo(0.5 - 3 * 0.6, 9);
  }
  expect(second.vector("rim")).toEqual(first.vector("rim"));
  expect(model.start().number("spin")).toBeCloseTo(1, 10);
  expect(() => Model.fromText(WHEEL).start({ checkpoint: first.checkpoint() })).toThrow(/layout.*inputs/);
});

test("stepping goes through a static analysis first, which sees the inputs", () => {
  const text = STONE.replace(
    "analysis",
    "load tie: spring { on = stone; to = ground.at([-1, 0]); stiffness = 8 N/m }\njoint rail: support { on = stone; fix = y }\nanalysis rest: static\nanalysis",
  );
  const run = Model.fromText(text, { inputs: ["push"] }).start();
  run.set("push", 4);
  expect(run.number("x")).toBeCloseTo(0.5, 8);
  run.set("push", 0);
  run.stepTo(0.5);
  expect(run.number("x")).toBeCloseTo(0.5 * Math.cos(2 * 0.5), 3);
});

test("misuse is refused, and the run goes on", () => {
  const run = Model.fromText(STONE, { inputs: ["push"] }).start();
  run.stepTo(1);
  expect(() => run.stepTo(0.5)).toThrow("cannot step to t = 0.5 s from t = 1 s");
  expect(() => run.set("posh", 1)).toThrow('did you mean "push"?');
  expect(() => run.set("push", NaN)).toThrow("must be a finite number");
  expect(() => run.vector("x")).toThrow("is a number, not a vector");
  expect(run.stepTo(2)).toBe(true);
  expect(() => Model.fromText(STONE, { inputs: ["pull"] })).toThrow('no param "pull"');
  expect(() => Model.fromText(STONE.replace("2 kg", "2 kg + push / (1 m/s^2)"), { inputs: ["push"] })).toThrow(
    /model.mbs:3:/,
  );
});

test("a solver that gives up throws, and the samples so far are kept", async () => {
  const run = Model.fromText(`${STONE}\noutput root = sqrt(1.05 - t / 1 s)`).start();
  await expect(run.finish()).rejects.toBeInstanceOf(SolverError);
  expect(run.results.status).toBe("failed");
  expect(run.results.numbers("slide", "root")).toHaveLength(11);
});
