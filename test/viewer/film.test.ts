import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkpointNote } from "../../core/index.ts";
import { nodeFiles } from "../../library/files.ts";
import { ModelSource } from "../../library/source.ts";
import { Film } from "../../viewer/capture/film.ts";
import { unpack, unpackVectors } from "../../viewer/scene/packing.ts";
import { modePoses } from "../../viewer/scene/poses.ts";

const build = (text: string) =>
  new ModelSource(text, "model.mbs", { files: nodeFiles, plugins: [] }).load({ drawing: true }).simulation!;

function filmed(text: string) {
  const simulation = build(text);
  const film = new Film(simulation);
  while (simulation.advance());
  const { mesh, clips, fault } = film.footage;
  expect(fault).toBeUndefined();
  return { mesh: mesh!, clips, points: mesh!.reference.length / 3 };
}

const bar = (divisions: number, analysis: string) => `model "Bar" { space = planar }
material steel: elastic { E = 200 GPa; nu = 0.3; density = 8000 kg/m^3 }
section square: rectangle { width = 10 mm; height = 10 mm }
element cable: ancf_cable { material = steel; section = square }
body bar: beam { element = cable; path = line([0, 0], [1 m, 0]); divisions = ${divisions} }
joint root: fixed { on = bar.start }
load pull: force { on = bar.end; value = [100 N, 0] }
analysis it: ${analysis}`;

test("a long fall is thinned to frames that lie on the parabola", () => {
  const { clips } = filmed(`model "Drop" { space = planar; gravity = [0, -10] m/s^2 }
body stone: particle { center = [0, 0]; mass = 2 kg }
analysis fall: dynamic { duration = 1 s; step = 1 ms }`);
  expect(clips[0].notes).toEqual(["Thinned from 1001 samples to 101 frames."]);
  for (const { at, displacement } of clips[0].frames)
    expect(unpack(displacement[1], 1)[0]).toBeCloseTo(-5 * at ** 2, 6);
});

test("a finely divided bar is drawn coarsely, with its stress, its stretch and its load", () => {
  const { mesh, clips, points } = filmed(bar(300, "static { linear = true }"));
  const { fields, displacement, loads } = clips[0].frames.at(-1)!;
  expect(clips[0].notes.join()).toContain("257 of their nodes");
  expect(mesh.fields.map(({ name }) => name)).toEqual(["von Mises stress", "tension"]);
  for (const stress of [fields[0].low, fields[0].high]) expect(stress! / 1e6).toBeCloseTo(1, 4);
  expect(mesh.glyphs.map(({ kind }) => kind)).toEqual(["clamp", "force"]);
  expect(loads).toEqual([0, 0, 0, 100, 0, 0]);
  expect(unpackVectors(displacement, points)[3 * mesh.glyphs[1].point] / 5e-6).toBeCloseTo(1, 4);
});

test("the first mode of a cantilever swings to and fro, furthest at the tip", () => {
  const { mesh, clips } = filmed(bar(4, "modal { modes = 2 }"));
  const poses = modePoses(mesh, clips[0], 0);
  const tip = mesh.glyphs[1].point;
  expect(clips[0].modes).toHaveLength(2);
  expect(poses.values(0, 0)[tip]).toBeCloseTo(1, 3);
  expect(poses.moved(poses.count / 2, 1)[3 * tip + 1] / poses.moved(0, 1)[3 * tip + 1]).toBeCloseTo(-1, 6);
});

test("filming a belt changes no bit of it, and goes on from a checkpoint", () => {
  const text = readFileSync("examples/belt-drive.mbs", "utf8").replace("duration = 1 s", "duration = 0.04 s");
  const [plain, watched, resumed] = [build(text), build(text), build(text)];
  const film = new Film(watched);
  for (const simulation of [plain, watched]) {
    simulation.advanceTo(0.02, () => false);
    simulation.makeSafePoint();
  }
  const checkpoint = watched.checkpoint(film.state);
  resumed.restore(checkpoint);
  const rest = new Film(resumed, checkpointNote(checkpoint));
  for (const simulation of [plain, watched, resumed]) while (simulation.advance());
  expect(watched.readOutputs()).toEqual(plain.readOutputs());
  expect(film.footage.clips[0].frames).toHaveLength(41);
  expect(JSON.stringify(rest.footage) === JSON.stringify(film.footage)).toBe(true);
});
