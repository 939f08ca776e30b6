import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { withLock } from "../../../cli/output/lock.ts";
import { sandbox } from "../sandbox.ts";

test("sweeps the lock and scratch of a process that has ended, and leaves none of its own", async () => {
  const ended = `out/.limber-${spawnSync(process.execPath, ["--version"]).pid}`;
  const box = sandbox({ [`${ended}-samples.tmp`]: "", [`${ended}-lock.tmp`]: "", "out/mine.tmp": "" });
  const meanwhile = await withLock(box.path("out"), async () => box.list("out"));
  expect(meanwhile).not.toContainEqual(expect.stringContaining("samples"));
  expect(meanwhile).toContain(`.limber-${process.pid}-lock.tmp`);
  expect(box.list("out")).toEqual(["mine.tmp"]);
});

test("leaves a folder alone while another process holds it", async () => {
  const names = ["lock", "samples"].map((purpose) => `.limber-${process.ppid}-${purpose}.tmp`);
  const box = sandbox(Object.fromEntries(names.map((name) => [`out/${name}`, ""])));
  await expect(withLock(box.path("out"), async () => {})).rejects.toThrow(`process ${process.ppid}`);
  expect(box.list("out")).toEqual(names);
});
