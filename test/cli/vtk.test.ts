import { once } from "node:events";
import { rmSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { DROP, sandbox } from "./sandbox.ts";

const RUN = ["run", "model.mbs", "--out", "out"];
const LONG = DROP.replace("step = 0.25 s", "step = 4e-6 s; record = 0.02 s");

const seriesIn = (box, folder) =>
  box
    .list(folder)
    .filter((name) => /\.(pvd|vtu)$/.test(name))
    .map((name) => [name, box.read(`${folder}/${name}`)]);

/** Sends a signal once a checkpoint holds this many frames. */
async function stopped(box, args, frames, signal) {
  const child = box.start(...args, "--checkpoint", "0");
  const exit = once(child, "exit");
  const isKept = () => statSync(box.path(`out/.limber-written/${frames}`), { throwIfNoEntry: false });
  await vi.waitUntil(isKept, { timeout: 30_000, interval: 2 });
  child.kill(signal);
  return exit;
}

test("a shorter run leaves no frame of a longer one, nor does a run without --vtk", () => {
  const box = sandbox({ "model.mbs": DROP });
  box.mbs(...RUN, "--vtk");
  expect(seriesIn(box, "out")).toHaveLength(6);
  box.mbs(...RUN, "--format", "vtk", "--set", "T=0.25");
  expect(seriesIn(box, "out").map(([name]) => name)).toEqual(["fall.pvd", "fall_0000.vtu", "fall_0001.vtu"]);
  box.mbs(...RUN);
  expect(seriesIn(box, "out")).toEqual([]);
});

test("the series is valid after Ctrl-C, and the same after a kill and --resume", { timeout: 60_000 }, async () => {
  const box = sandbox({ "model.mbs": LONG });
  const unbroken = once(box.start("run", "model.mbs", "--out", "whole", "--vtk"), "exit");
  expect(await stopped(box, [...RUN, "--vtk"], 2, "SIGINT")).toEqual([130, null]);
  const [[, series], ...frames] = seriesIn(box, "out");
  expect([...series.matchAll(/file="(.*?)"/g)].map((match) => match[1])).toEqual(frames.map(([name]) => name));
  expect(box.mbs(...RUN, "--resume")).toMatchObject({ status: 2, stderr: expect.stringContaining("--format was vtk") });
  expect(await stopped(box, [...RUN, "--vtk", "--resume"], frames.length + 2, "SIGKILL")).toEqual([null, "SIGKILL"]);
  expect(box.mbs(...RUN, "--vtk", "--resume")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("resuming"),
  });
  await unbroken;
  expect(box.list("out")).toEqual(box.list("whole"));
  expect(seriesIn(box, "out")).toEqual(seriesIn(box, "whole"));
});

test("a run whose kept frames are lost starts afresh", { timeout: 60_000 }, async () => {
  const box = sandbox({ "model.mbs": LONG });
  await stopped(box, [...RUN, "--vtk"], 2, "SIGINT");
  rmSync(box.path("out/.limber-written/1"));
  expect(box.mbs(...RUN, "--vtk", "--resume")).toMatchObject({ status: 0, stderr: expect.stringContaining("afresh") });
  expect(seriesIn(box, "out")).toHaveLength(52);
});
