import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test, vi } from "vitest";
import { DROP, sandbox } from "./sandbox.ts";

const FILES = [".limber-files.json", "fall.csv", "report.html", "result.json"];

test("writes a CSV, the JSON and an offline report, and prints a summary", () => {
  const box = sandbox({ "drop.mbs": `${DROP}expect fall.place.y == -5 m within 1 mm` });
  const { status, stdout, stderr } = box.mbs("run", "drop.mbs");
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^Drop\n[^]*4 steps[^]*place +\[0, -5\] m[^]*pass [^]*Report: results.drop.report\.html\n$/);
  expect(box.list("results/drop")).toEqual(FILES);

  const [header, ...rows] = box.read("results/drop/fall.csv").trim().split("\n");
  expect(header).toBe("time [s],place.x [m],place.y [m]");
  const times = [0, 0.25, 0.5, 0.75, 1];
  expect(rows.map((row) => row.split(",").map(Number))).toEqual(
    times.map((t) => [t, 0, expect.closeTo(-5 * t * t, 6)]),
  );
  expect(JSON.parse(box.read("results/drop/result.json"))).toMatchObject({
    format: 1,
    status: "ok",
    analyses: { fall: { time: times } },
  });

  const report = box.read("results/drop/report.html");
  expect(report).toContain("u-legend");
  expect(report).not.toMatch(/<[^<>]* (src|href)="(?!data:)|@import/);
});

test("--json prints only the result, with --set applied, and writes files only with --out", () => {
  const box = sandbox({ "drop.mbs": DROP });
  const { stdout } = box.mbs("run", "drop.mbs", "--json", "--set", "g=2", "--set", "T = 1500 ms + 0.5 s");
  expect(JSON.parse(stdout).analyses.fall.outputs.place.at(-1)[1]).toBeCloseTo(-4, 6);
  expect([box.list(), box.list(".tmp")]).toEqual([[".tmp", "drop.mbs"], []]);
  expect(box.mbs("run", "drop.mbs", "--json", "--out", "a/b").stdout).toBe(box.read("a/b/result.json"));
});

test("a modal analysis lists its modes", () => {
  const box = sandbox();
  const { status, stdout } = box.mbs("run", resolve("examples/tensioned-strip.mbs"), "--out", "out");
  expect(status).toBe(0);
  expect(stdout).toMatch(/frequency +\[.*\] Hz/);
  expect(box.read("out/modes.csv")).toMatch(/^mode,frequency \[Hz\].*\n1,.*\n2,.*\n3,.*\n$/);
});

test("a failed expect exits 1 and says where", () => {
  const box = sandbox({ "drop.mbs": `${DROP}expect fall.place.y == -6 m within 1 mm` });
  expect(box.mbs("run", "drop.mbs")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAIL.*\n.*drop\.mbs:7/),
  });
  expect(box.read("results/drop/report.html")).toContain("1 of 1 check failed");
  expect(box.mbs("run", "drop.mbs", "--json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("drop.mbs:7"),
  });
});

test("a mistake harms no earlier result, and a renamed analysis leaves no stale file", () => {
  const box = sandbox({ "drop.mbs": DROP, "results/drop/notes.csv": "mine" });
  box.mbs("run", "drop.mbs");
  const earlier = box.read("results/drop/result.json");
  box.write("drop.mbs", DROP.replace("2 kg", "2 m"));
  expect(box.mbs("run", "drop.mbs")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^drop\.mbs:4:\d+: error:/),
  });
  expect(box.read("results/drop/result.json")).toBe(earlier);
  box.write("drop.mbs", DROP.replace("fall", "sink"));
  box.mbs("run", "drop.mbs");
  expect(box.list("results/drop")).toEqual([
    ".limber-files.json",
    "notes.csv",
    "report.html",
    "result.json",
    "sink.csv",
  ]);
});

test("a solver that gives up exits 3 and leaves the results so far", () => {
  const box = sandbox({ "drop.mbs": `${DROP}load fading: force { on = stone.center; value = [sqrt(0.6 - t), 0] }` });
  expect(box.mbs("run", "drop.mbs", "--out", "out")).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("error:"),
  });
  const result = JSON.parse(box.read("out/result.json"));
  expect(result).toMatchObject({ status: "failed", error: expect.any(String) });
  expect(result.analyses.fall.time.slice(0, 3)).toEqual([0, 0.25, 0.5]);
  expect(box.read("out/fall.csv")).toMatch(/^0\.5,/m);
});

describe("a run that would not end soon", () => {
  const endless = ["run", "drop.mbs", "--set", "T=1e9"];

  test("streams to disk, and stops cleanly at Ctrl-C", async () => {
    const box = sandbox({ "drop.mbs": DROP });
    const child = box.start(...endless, "--out", "out");
    const spool = box.path(`out/.limber-${child.pid}-samples.tmp`);
    await vi.waitUntil(() => existsSync(spool) && statSync(spool).size > 0, { timeout: 30_000, interval: 10 });
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(box.list("out")).toEqual([...FILES, ".limber-checkpoint", ".limber-samples"].toSorted());
    const { status, analyses } = JSON.parse(box.read("out/result.json"));
    expect(status).toBe("cancelled");
    expect(analyses.fall.time).toHaveLength(analyses.fall.stats.steps + 1);
  });

  test("is not started if its folder cannot be written", () => {
    const box = sandbox({ "drop.mbs": DROP, taken: "" });
    for (const out of ["taken", "taken/inside"]) {
      expect(box.mbs(...endless, "--out", out)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(`cannot write into ${out}`),
      });
    }
  });
});

test("a closed pipe is quiet", async () => {
  const child = sandbox({ "drop.mbs": DROP }).start("run", "drop.mbs", "--json");
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

test.each([
  [["run"], "missing required argument"],
  [["rnu", "drop.mbs"], "Did you mean run?"],
  [["run", "drop.mbs", "--set", "g"], "--set n=64"],
  [["run", "drop.mbs", "--set", "gee=1"], "gee"],
  [["run", "missing.mbs"], "cannot read missing.mbs: there is no such file"],
  [["run", "."], "it is a folder"],
  [["run", "empty.mbs"], "has no analysis"],
  [["run", "binary.mbs"], "error:"],
])("mbs %j exits 2 with a message", (args, message) => {
  const box = sandbox({ "drop.mbs": DROP, "empty.mbs": "" });
  box.write("binary.mbs", Uint8Array.of(0x89, 0, 0xff, 0xfe, 1, 2));
  expect(box.mbs(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
