import { expect, test } from "vitest";
import { checkExpectations } from "../../dsl/index.ts";
import { onlyError, PLANAR, sound } from "./mocks.ts";

const MODEL = `${PLANAR}param n = 1
body b: rigid
output tip = position(b)
output other = position(b)
output held = volume(b)
for i in 1..n { output size[i] = volume(b) }
template probe() { output e = energy() }
part p: probe
analysis preload: static
analysis a: dynamic
analysis modes: modal
analysis never: static
`;

const result = {
  status: "ok",
  analyses: {
    preload: { loadFactor: [0, 1], outputs: { held: [0, 8] } },
    a: {
      time: [0, 1, 4],
      outputs: {
        tip: [
          [0, 0],
          [1, 2],
          [3, -4],
        ],
        other: [
          [0, 1],
          [0, 1],
          [0, 1],
        ],
        held: [1, NaN, 1],
        "size[1]": [0, 0, 7],
        "p.e": [0, 0, 9],
      },
      stats: { steps: 2 },
    },
    modes: { frequencies: [2, 5], outputs: {} },
  },
};

const check = (claim, run = result) => checkExpectations(sound(`${MODEL}expect ${claim}`), run)[0];

test.each([
  ["a.tip.y", -4],
  ["a.tip[1]", 3],
  ["a.tip.at(2.5 s).y", -1],
  ["a.tip.y.at(0.5)", 1],
  ["a.tip.y.at(a.time / 4)", 2],
  ["max(a.tip.y)", 2],
  ["max(a.tip.y, 1)", 1],
  ["max(abs(a.tip.y - a.other.y))", 5],
  ["max(norm(a.tip))", 5],
  ["min(a.tip.y - a.tip.y.at(1 s))", -6],
  ["max(a.tip.y / 1 m + preload.held.last / 1 m^3)", 10],
  ["mean(a.time)", 2],
  ["mean(a.tip.y)", (1 - 3) / 4],
  ["mean(a.tip.y.between(0.5 s, 2 s))", (0.75 + 1) / 1.5],
  ["min(a.tip.between(0.5 s, 2.5 s).y)", -1],
  ["preload.held.at(0.25)", 2],
  ["modes.frequency[2] / modes.frequency[1]", 2.5],
  ["a.stats.steps", 2],
  ["a.size[1]", 7],
  ["a.p.e", 9],
])("%s is %d", (expression, value) => {
  const { actual, ok } = check(`${expression} == ${value} within 1e-12`);
  expect(actual).toBeCloseTo(value, 12);
  expect(ok).toBe(true);
});

test.each([
  ["a.tip.y == -4.1 m within 3 %", true],
  ["a.tip.y == -4.1 m within 2 %", false],
  ["a.tip == [3.3, -4.4] m within 501 mm", true],
  ["a.tip == [3.3, -4.4] m within 499 mm", false],
  ["a.tip.x < 3 m", false],
  ["a.tip.x <= 3 m", true],
  ["a.tip.x > 3 m", false],
  ["a.tip.x >= 3 m", true],
  ["a.stats.steps == 2", true],
  ["a.stats.steps == 3", false],
])("%s is %s", (claim, ok) => {
  expect(check(claim).ok).toBe(ok);
});

test.each([
  ["max(a.held) < 2", /not a finite number/],
  ["max(max(a.held, 0)) < 2", /not a finite number/],
  ["never.held < 2", /did not run/],
  ["a.tip.x.at(5 s) < 9", /5 s is outside the samples of "a", from 0 to 4 s/],
  ["mean(a.tip.x.between(3 s, 5 s)) < 9", /outside/],
  ["preload.held.at(0.5 s) < 9", /has no time/],
  ["modes.frequency[3] > 0", /no item 3 among its 2 frequencies/],
])("%s fails for want of a value", (claim, message) => {
  expect(check(claim)).toMatchObject({ ok: false, actual: null, message: expect.stringMatching(message) });
});

test("the samples of an analysis that gave up prove nothing", () => {
  const { preload, a } = result.analyses;
  const failed = { status: "failed", analyses: { preload, a } };
  expect([check("a.tip.x > 0", failed).ok, check("preload.held > 0", failed).ok]).toEqual([false, true]);
});

test("a check says what was asked and what was found", () => {
  expect(check("a.tip.x ==  2 m within 1 mm # why")).toMatchObject({
    location: { line: 14, column: 1 },
    text: "a.tip.x == 2 m within 1 mm",
    expected: 2,
    actual: 3,
    message: "got 3 m, expected 2 m: off by 1 m, allowed 0.001 m",
  });
});

test("the expects of a case are checked under its own params, and join the others when it runs", () => {
  const source = `${MODEL}expect a.held > 0\ncase "c" { n = 3; for i in 1..n { expect a.size[i] > 0 } }`;
  expect([sound(source), sound(source, { case: "c" })].map(({ expectations }) => expectations.length)).toEqual([1, 4]);
});

test.each([
  ["expect a.tipp.y < 1", /did you mean "tip"/],
  ["expect aa.tip.y < 1", /did you mean "a"/],
  ["expect a.tip.z < 1", /only x and y/],
  ["expect a.tip.y < 1 kg", /cannot compare/],
  ["expect a.tip.y == 1 m within 1 s", /tolerance needs a value in m/],
  ["expect a.tip == 1 m within 1 mm", /cannot compare a list/],
  ["expect a.tip < 1 m", /expected a number/],
  ["expect a.tip.y == 1 m", /needs a tolerance/],
  ["expect a.tip.y == 0 within 1 %", /absolute/],
  ["expect a.tip.y < 1 within 1", /no tolerance/],
  ["expect a.tip.y", /one comparison/],
  ["expect tip.y < 1", /through its analysis/],
  ["expect max(a.tip) < 1", /not a vector/],
  ["expect max(a.held - preload.held) < 1", /mixes the samples/],
  ["expect a.held.between(0, 1) < 1", /min, max or mean/],
  ["expect modes.frequency > 1", /index/],
  ["expect modes.frequency[1] > 1 rad/s", /angular speed/],
  ["expect a.stats.step < 1", /"steps"/],
  ['case "c" { expect a.size[2] > 0 }', /no "size\[2\]"/],
  ['case "c" { m = 2 }', /no param "m"/],
  ['case "c" { n = 2; n = 3 }', /set twice/],
  ['case "c" { }\ncase "c" { }', /two cases/],
  ["output o = a.held", /cannot use the results/],
])("%s is refused before the run", (source, expected) => {
  expect(onlyError(MODEL + source)).toMatch(expected);
});
