import { expect, test } from "vitest";
import { Model } from "../../../index.ts";
import { collection } from "../../../plugins/formats/vtk/xml.ts";

const STONE = `model "Drop" { space = planar; gravity = [0, -10] }\nbody stone: particle { center = [0, 0]; mass = 2 }\n`;

async function written(text) {
  const files: Record<string, string> = {};
  const notes: string[] = [];
  const sink = {
    append: (name, data) => void (files[name] = (files[name] ?? "") + Buffer.from(data).toString()),
    note: (note) => void notes.push(note),
  };
  const run = Model.fromText(text).start({ write: { formats: ["vtk"], files: sink } });
  await run.finish().catch((error) => expect(error.message).toContain("not a finite number"));
  return { files, notes };
}

const stepsOf = (series) => [...series.matchAll(/timestep="(.*?)"/g)].map((match) => Number(match[1]));

function doubles(grid, name) {
  const bytes = Buffer.from(new RegExp(`Name="${name}"[^>]*>([^<]*)<`).exec(grid)![1], "base64");
  expect(bytes.readUInt32LE()).toBe(bytes.length - 4);
  return [...new Float64Array(new Uint8Array(bytes.subarray(4)).buffer)];
}

test("a short run has a frame for each sample", async () => {
  const { files, notes } = await written(`${STONE}analysis fall: dynamic { duration = 1; step = 0.5 }`);
  expect(Object.keys(files)).toEqual(["fall_0000.vtu", "fall_0001.vtu", "fall_0002.vtu", "fall.pvd"]);
  expect(stepsOf(files["fall.pvd"])).toEqual([0, 0.5, 1]);
  expect(doubles(files["fall_0002.vtu"], "position")).toEqual([0, expect.closeTo(-5, 9), 0]);
  expect(notes).toEqual([]);
});

test.each([
  ["", 101, ["fall.pvd is thinned to 101 frames of 3001 samples"]],
  ["; record = 4 ms", 751, []],
  ["; record = 1 ms", 1001, ["fall.pvd is thinned to 1001 frames of 3001 samples"]],
])("a long run%s has %i even frames", async (record, count, said) => {
  const { files, notes } = await written(`${STONE}analysis fall: dynamic { duration = 3; step = 1 ms${record} }`);
  const even = Array.from({ length: count }, (_, k) => expect.closeTo((3 * k) / (count - 1), 9));
  expect(stepsOf(files["fall.pvd"])).toEqual(even);
  expect(notes).toEqual(said.map((text) => expect.stringContaining(text)));
});

test("a run that fails ends its series on the last state", async () => {
  const { files } = await written(`${STONE}output root = sqrt(0.5055 - t / (1 s))
    analysis fall: dynamic { duration = 1; step = 1 ms }`);
  const steps = stepsOf(files["fall.pvd"]);
  expect(steps.slice(-2)).toEqual([expect.closeTo(0.5, 9), expect.closeTo(0.506, 9)]);
  expect(doubles(files["fall_0051.vtu"], "position")[1]).toBeCloseTo(-5 * 0.506 ** 2, 9);
});

test("names that differ in case or hold an index get files of their own", async () => {
  const keys = "dynamic { duration = 1; step = 1 }";
  const { files } = await written(`${STONE}analysis a: ${keys}\nanalysis A: ${keys}\nanalysis b[2]: ${keys}`);
  expect(Object.keys(files).filter((name) => name.endsWith(".pvd"))).toEqual(["a.pvd", "A~2.pvd", "b-2.pvd"]);
  expect(stepsOf(files["A~2.pvd"])).toEqual([1, 2]);
});

test("markup in a name stays text", () => {
  expect(collection([{ step: 0, file: '"<&' }])).toContain('file="&#34;&#60;&#38;"');
});
