import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { API_VERSION, define, Host, ModelError, PluginError, runToEnd } from "../../../core/index.ts";
import { createLinearSolver } from "../../../core/sparse/solver.ts";
import { builtInPlugins } from "../../../plugins/index.ts";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

const example = (name) => readFileSync(`examples/${name}.mbs`, "utf8");
const withoutTimes = (result) => JSON.stringify(result, (key, value) => (key === "seconds" ? 0 : value));

const FALLING = `model "" { space = planar; gravity = [0, -10] }
  body p: particle { center = [0, 0]; mass = 1 }
  output height = position(p).y
  analysis fall: dynamic { duration = 1; step = 0.25 }`;

test.each([
  ["cable-pendulum", example("cable-pendulum")],
  [
    "belt-drive",
    example("belt-drive")
      .replace("duration = 1 s", "duration = 0.1 s")
      .replace(/case [^]*/, ""),
  ],
])("two runs of %s in one process give the same bits", (_, source) => {
  expect(withoutTimes(runModel(source))).toBe(withoutTimes(runModel(source)));
});

test("events come in order", () => {
  const simulation = buildModel(FALLING);
  const seen = [];
  simulation.events.on("analysisStart", ({ name }) => seen.push(name));
  simulation.events.on("sample", ([time]) => seen.push(time));
  simulation.events.on("analysisEnd", (_, { steps }) => seen.push(`${steps} steps`));
  while (simulation.advance());
  expect(seen).toEqual(["fall", 0, 0.25, 0.5, 0.75, 1, "4 steps"]);
});

test("a service can be replaced", () => {
  let solvers = 0;
  const linearSolver = (arena, pattern, roles) => (solvers++, createLinearSolver(arena, pattern, roles));
  const host = new Host({ plugins: builtInPlugins, services: { linearSolver } });
  expect(runToEnd(host.build(buildModel(FALLING).model)).analyses.fall.outputs.height.at(-1)).toBeCloseTo(-5, 12);
  expect(solvers).toBe(1);
});

test("a solver that gives up says when, where and what to try, and keeps its samples", () => {
  const result = attemptModel(`model "" { space = planar }
    body bystander: particle { center = [5, 0]; mass = 1 }
    body bob: particle { center = [1, 0]; mass = 1 }
    joint rod: distance { on = bob; to = ground.at([0, 0]) }
    body slider: particle { center = [1, 1]; mass = 1 }
    joint link: distance { on = bob; to = slider }
    joint drive: prescribed { on = slider; displacement = [1, 1] m * t / (1 s) }
    output place = position(bob)
    analysis pull: dynamic { duration = 1; record = 0.01 }`);
  expect(result.status).toBe("failed");
  // The two rods are straight when sqrt(2) (1 + t) = 2.
  expect(result.error).toMatch(
    /"rod" \(line 4\), "link" .* and "drive" .* lock each other beyond t = 0\.4142\d* s; a drive may/,
  );
  expect(result.analyses.pull.time.at(-1)).toBe(0.41);
  expect(result.analyses.pull.outputs.place.flat().every(Number.isFinite)).toBe(true);
});

test("an output that is not a number stops the run, and is not recorded", () => {
  const result = attemptModel(`${FALLING}\noutput root = sqrt(1 + height / (2 m))`);
  expect(result.error).toMatch(/model.mbs:5:\d+: the output "root" is not a finite number at the sample for 0.75/);
  expect(result.analyses.fall.time).toEqual([0, 0.25, 0.5]);
});

test("a load that is not a number names its body", () => {
  const result = attemptModel(`${FALLING}\nload f: force { on = p; value = [sqrt(0.6 - t / (1 s)), 0] * 1 N }`);
  expect(result.error).toMatch(/at t = 0\.(6|59999\d) s, near the body "p"/);
});

test("the mistakes of several declarations come in one pass, and none is repeated by what depends on it", () => {
  const refusing = define("body", {
    name: "refusing",
    summary: "",
    keys: {},
    places: {},
    create: (_, context) => context.fail(`no ${context.name}`),
  });
  const plugins = [{ name: "mine", apiVersion: API_VERSION, types: [refusing] }];
  const source = "body a: refusing\nbody b: refusing\njoint j: fixed { on = a }";
  expect(() => buildModel(source, { plugins })).toThrow(ModelError);
  expect(() => buildModel(source, { plugins })).toThrow(/^model.mbs:1:\d+: no a\nmodel.mbs:2:\d+: no b$/);
});

test("plugins that clash or do not fit are named", () => {
  const [first] = builtInPlugins;
  expect(() => new Host({ plugins: [first, { ...first, name: "copy" }] })).toThrow(
    `"${first.name}" and "copy" both define`,
  );
  expect(() => new Host({ plugins: [{ ...first, apiVersion: 99 }] })).toThrow(PluginError);
});
