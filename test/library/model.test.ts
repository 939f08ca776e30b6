import { expect, test } from "vitest";
import { API_VERSION, define, field, Model, ModelBuilder, ModelError, PluginError } from "../../index.ts";
import { DROP, sandbox } from "../cli/sandbox.ts";

const pluginOf = (...types) => ({ name: "mine", apiVersion: API_VERSION, types });
const load = (changes) => define("load", { name: "tug", summary: "Tugs.", keys: {}, create() {}, ...changes });

test("a file runs any number of times, with params, events and checks", async () => {
  const box = sandbox({ "drop.mbs": `${DROP}expect fall.place.y == -g * T^2 / 2 within 1 um\n` });
  const model = Model.fromFile(box.path("drop.mbs"), { params: { g: 2, T: "2000 ms" } });
  const run = model.start();
  const times = [];
  const stop = run.on("sample", ([time]) => times.push(time) === 3 && stop());
  for (const results of [await run.finish(), await model.run()]) {
    expect(results.vectors("fall", "place").at(-1)[1]).toBeCloseTo(-4, 6);
    expect(results.checks.map(({ ok }) => ok)).toEqual([true]);
  }
  expect(times).toEqual([0, 0.25, 0.5]);
});

test("a signal or a listener cancels a run", async () => {
  const endless = Model.fromText(DROP, { params: { T: 1e12, g: 0 } });
  expect((await endless.run({ signal: AbortSignal.timeout(30), record: false })).status).toBe("cancelled");
  const run = endless.start();
  run.on("sample", ([time]) => time === 1 && run.cancel());
  expect(run.stepTo(100)).toBe(false);
  expect(run.results.status).toBe("cancelled");
  expect(run.results.analysis("fall").time).toEqual([0, 0.25, 0.5, 0.75, 1]);
});

test("a built model runs, and has the diagnostics of its text", async () => {
  const builder = new ModelBuilder('A "drop"', { space: "planar", gravity: [0, -10] })
    .add("body", "stone[1]", "particle", { center: [0, 1e-7], mass: "2 kg", velocity: undefined })
    .output("y", "position(stone[1].center).y")
    .add("analysis", "fall", "dynamic", { duration: 1, integrator: { type: "hht", keys: { alpha: -0.1 } } });
  const results = await builder.build().run();
  expect(results.data.model).toBe('A "drop"');
  expect(results.numbers("fall", "y").at(-1)).toBeCloseTo(-5, 6);
  builder.add("body", "other", "particle", { center: [0, 0], mass: "2 m" });
  expect(() => builder.build()).toThrow(/^model.mbs:5:\d+: .*kg/);
});

test.each([
  '1 }\nuse "other"',
  "1; mass = 2",
  "1 # rest",
  "",
  NaN,
  { text: "a\nb" },
  { text: `"'` },
  { type: "a b" },
  {},
  null,
])("the value %j cannot get out of its place", (value) =>
  expect(() => new ModelBuilder("t").param("p", value)).toThrow(ModelError),
);

test("a format hears the run", async () => {
  const heights = define("format", {
    name: "heights",
    summary: "Heights.",
    keys: { gap: field.text("between columns").default(" ") },
    create: ({ gap }) => ({
      start: (simulation, files) => ({
        sample: (row) => files.append("h.txt", `${simulation.time}${gap}${row[2].toFixed(3)},`),
        finish: (status) => files.append("h.txt", status),
      }),
    }),
  });
  let text = "";
  const model = Model.fromText(DROP, { plugins: [pluginOf(heights)], params: { T: 0.5, g: 32 } });
  await model.run({ write: { formats: ["heights"], files: { append: (_, data) => (text += data) } } });
  expect(text).toBe("0 0.000,0.25 -1.000,0.5 -4.000,ok");
});

test.each([
  [{ ...pluginOf(), apiVersion: 2 }, "is written for API version 2"],
  [{ ...pluginOf(), types: undefined }, "has no list of types"],
  [pluginOf(undefined), "entry 1 of its types"],
  [pluginOf(load({ name: "my-tug" })), "needs a name that a model can write"],
  [pluginOf(load({ name: "force" })), 'both define the load "force"'],
  [pluginOf(load({}), load({})), "twice"],
  [pluginOf(load({ create: undefined })), "needs the function create"],
  [pluginOf(load({ keys: { k: 3 } })), 'its key "k" with field'],
  [pluginOf(load({ keys: { "a b": field.number("") } })), 'the key "a b"'],
  [pluginOf(load({ keys: { E: field.number(""), e: field.number("") } })), "letter case"],
  [pluginOf(load({ keys: { k: field.list(field.number("", "Nn/m")) } })), 'unknown unit "Nn"'],
  [pluginOf(load({ keys: { k: field.number("", "mm") } })), '"mm" is not SI'],
  [pluginOf(load({ positional: ["k"] })), "has no such key"],
])("malformed plugin %# is named", (plugin, words) => {
  const open = () => Model.fromText(DROP, { plugins: [plugin] });
  expect(open).toThrow(PluginError);
  expect(open).toThrow('"mine"');
  expect(open).toThrow(words);
});
