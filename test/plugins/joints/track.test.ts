import { expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

const BLOCK = "body b: rigid { center = [0, 0, 2]; mass = 10; shape = sphere(0.5) }";

function ride(line, drive, { body = BLOCK, on = "b.at([0, 0, 0])", model = "gravity = [0, 0, -10]", more = "" } = {}) {
  const { outputs } = runModel(`model "Ride" { ${model} }
    ${body}
    joint j: track { on = ${on}; alignment = railway { ${line} }; ${drive} }
    output place = position(${on}); output pace = velocity(${on}); output jolt = acceleration(${on})
    output force = reaction(j); output moment = reaction_moment(j); ${more}
    analysis a: dynamic { duration = 2 s }`).analyses.a;
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
}

const close = (found, expected, digits) => expected.forEach((value, k) => expect(found[k]).toBeCloseTo(value, digits));
const turned = (angle, [x, y, z]) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
  z,
];

test("a spiral is the clothoid of Fresnel's integrals, at a speed that grows", () => {
  const { place, pace, jolt } = ride("distance = [0, 200]; curvature = [0, 2 * pi / 100]", "speed = 50 * t");
  close(place, [77.98934003768228, 43.82591473903548, 0], 6);
  close(pace, [0, 100, 0], 6);
  close(jolt, [-100 * Math.PI, 50, 0], 2);
});

test("on a banked curve the reactions are those of steady turning", () => {
  const bank = Math.asin(0.1);
  const { force, moment } = ride("distance = 0; curvature = 1 / 100; superelevation = 0.15", "speed = 20", {
    body: `body b: rigid { center = 2 * [0, 0.1, sqrt(0.99)]; mass = 10; shape = sphere(0.5) }`,
  });
  const [inwards, height] = [2 * Math.sin(bank), 2 * Math.cos(bank)];
  const pull = 10 * 0.2 ** 2 * (100 - inwards);
  close(force, turned(0.4, [0, pull, 100]), 3);
  close(moment, turned(0.4, [100 * inwards - pull * height, 0, 0]), 3);
});

test("a rising superelevation lifts the right rail, and a grade pitches the body", () => {
  const more = "output right = position(b.at([0, -0.75, 0])); output ahead = position(b.at([1, 0, 0]))";
  const { right } = ride("distance = [0, 10]; superelevation = [0, 0.1]", "speed = 10", { more });
  expect(right[2]).toBeCloseTo(0.05, 8);
  const { ahead } = ride("distance = [0, 10]; grade = [0, 0.75]", "speed = 10", { more });
  const radius = 10 / Math.atan(0.75);
  close(ahead, [0.6 * radius + 11 * 0.8, 0, 0.2 * radius + 11 * 0.6], 7);
});

test.each([1, -1])("a particle keeps its offset from where it is drawn, %f rad along a curve", (angle) => {
  const { place } = ride("distance = [-1, 1]; curvature = 0.1; direction = y", "travel = -5 * t", {
    body: `body b: particle { center = [11 * cos(${angle}) - 10, 11 * sin(${angle}), 1]; mass = 1 }`,
    on: "b.center",
  });
  close(place, [11 * Math.cos(angle - 1) - 10, 11 * Math.sin(angle - 1), 1], 7);
});

test("in a plane it counts whole turns", () => {
  const { turn, place } = ride("distance = 0; curvature = -1", "speed = 5", {
    model: "space = planar",
    body: "body b: rigid { center = [0, 0]; mass = 1; inertia = 1 }",
    on: "b.center",
    more: "output turn = rotation(b)",
  });
  expect(turn).toBeCloseTo(-10, 7);
  close(place, [Math.sin(10), Math.cos(10) - 1], 7);
});

test.each([
  ["distance = [0, 5, 5]", "speed = 1", "distance 3 is not beyond"],
  ["distance = [0, 5, 9]; curvature = [0, 0.1]", "speed = 1", "2 values for 3 distances"],
  ["distance = [0, 100]; curvature = [0, 600]", "speed = 1", "winds through"],
  ["distance = 0; degree_of_curve = 3", "speed = 1", "too sharp"],
  ["distance = 0; degree_of_curve = 3 deg; curvature = 0", "speed = 1", "given twice"],
  ["distance = 0; superelevation = 75", "speed = 1", "not less than the gauge"],
  ["distance = 0; direction = [1, 0, 1]", "speed = 1", "must be level"],
  ["distance = 0", "", "needs a `speed` or a `travel`"],
  ["distance = 0", "speed = 1; travel = t", "two drives"],
])("railway { %s } with { %s } is refused", (line, drive, message) => {
  expect(() =>
    attemptModel(`${BLOCK}\njoint j: track { on = b.center; alignment = railway { ${line} }; ${drive} }`),
  ).toThrow(message);
});

test("a spiral may begin at the time of a sample, but for round-off", () => {
  const { outputs } = runModel(`
    body bogie: rigid { center = [29.98, 0, 0.5]; mass = 1; shape = sphere(0.5) }
    body load: rigid { center = [29.98, 0, 2]; mass = 1; shape = sphere(0.5); velocity = [25, 0, 0] }
    let line = railway { distance = [0, 30.48, 90]; superelevation = [0, 0, 0.1] }
    joint j: track { on = bogie.at([29.98, 0, 0]); alignment = line; speed = 25 }
    load mount: bushing { on = load.center; to = bogie; stiffness = 100; damping = 20 }
    output along = position(bogie).x
    analysis a: dynamic { duration = 0.1 s; record = 20 ms }`).analyses.a;
  close(outputs.along, [29.98, 30.48, 30.98, 31.48, 31.98, 32.48], 7);
});
