import { once } from "node:events";
import { appendFileSync, cpSync, existsSync, readFileSync, statSync, truncateSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { DROP, sandbox } from "./sandbox.ts";

type Box = ReturnType<typeof sandbox>;

const CHECKPOINT = "out/.limber-checkpoint";
const SAMPLES = "out/.limber-samples";
const RUN = ["run", "model.mbs", "--out", "out"];
const RESUME = [...RUN, "--resume"];

/** Starts a run, and waits until it has written a new checkpoint. */
async function started(box: Box, args: string[]) {
  const stamp = () => statSync(box.path(CHECKPOINT), { throwIfNoEntry: false })?.mtimeMs;
  const before = stamp();
  const child = box.start(...args, "--checkpoint", "0");
  const exit = once(child, "exit");
  await vi.waitUntil(() => ![undefined, before].includes(stamp()), { timeout: 30_000, interval: 2 });
  return (signal: NodeJS.Signals) => child.kill(signal) && exit;
}

const bytesIn = (box: Box) => box.list("out").map((name) => [name, readFileSync(box.path(`out/${name}`), "hex")]);

/** The files of a folder without the timings, and without the list of hashes, which follow from those. */
const filesIn = (box: Box, folder: string) =>
  box.list(folder).map((name) => {
    const text = name === ".limber-files.json" ? "" : box.read(`${folder}/${name}`);
    return [name, text.replace(/"seconds":[^,}]*|wall time\D*[\d.]+\s?\S?s/g, "")];
  });

test.each([
  ["belt", []],
  ["linkage", ["--set", "T=6"]],
])("the %s gives the same files after a kill, a torn write and Ctrl-C", { timeout: 60_000 }, async (name, set) => {
  const box = sandbox({ "model.mbs": readFileSync(`test/cli/models/${name}.mbs`, "utf8") });
  const unbroken = once(box.start("run", "model.mbs", "--out", "whole", ...set), "exit");
  expect(await (await started(box, [...RUN, ...set]))("SIGKILL")).toEqual([null, "SIGKILL"]);
  appendFileSync(box.path(SAMPLES), "torn!");
  expect(await (await started(box, [...RESUME, ...set]))("SIGINT")).toEqual([130, null]);
  expect(JSON.parse(box.read("out/result.json")).status).toBe("cancelled");
  expect(box.mbs(...RESUME, ...set)).toMatchObject({ status: 0, stderr: expect.stringContaining("resuming") });
  expect(await unbroken).toEqual([0, null]);
  expect(filesIn(box, "out")).toEqual(filesIn(box, "whole"));
});

test("with nothing to resume it starts afresh, and a finished run is left as it is", () => {
  const box = sandbox({ "model.mbs": `${DROP}expect fall.place.y > 0 m` });
  expect(box.mbs(...RESUME)).toMatchObject({ status: 1, stderr: expect.stringContaining("nothing to resume") });
  const before = bytesIn(box);
  expect(box.mbs(...RESUME, "--json")).toMatchObject({
    status: 1,
    stdout: box.read("out/result.json"),
    stderr: expect.stringContaining("already finished"),
  });
  expect(bytesIn(box)).toEqual(before);
  expect(box.mbs(...RESUME, "--set", "g=-1")).toMatchObject({ status: 0, stderr: expect.stringContaining("afresh") });
});

test("a second run is kept out of the folder", async () => {
  const box = sandbox({ "model.mbs": DROP });
  const stop = await started(box, [...RUN, "--set", "T=1e9"]);
  const second = box.mbs(...RUN);
  expect(await stop("SIGKILL")).toEqual([null, "SIGKILL"]);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringContaining("another run") });
  expect(box.mbs(...RUN)).toMatchObject({ status: 0, stderr: expect.stringContaining("replaces the unfinished run") });
  expect(box.list("out")).toEqual([".limber-files.json", "fall.csv", "report.html", "result.json"]);
});

// Users hold such files. If this fails, teach the reader their format: never write them anew once it is released.
describe("a checkpoint of format 1", () => {
  const SET = ["--set", "k=40"];
  const stored = () => {
    const box = sandbox();
    cpSync("test/cli/format-1", box.path("."), { recursive: true });
    return box;
  };

  test("resumes after changes to comments and layout, and ends where theory and the stored result do", () => {
    const box = stored();
    box.write("model.mbs", `# New words.\n\n${box.read("model.mbs").replaceAll("; ", "\n  ").replaceAll(" = ", "=")}`);
    const { status, stdout, stderr } = box.mbs(...RESUME, ...SET, "--json");
    expect([status, stderr]).toEqual([0, expect.stringContaining("resuming")]);
    const roughly = JSON.parse(box.read("result.json"), (key, value) => {
      if (key === "stats") return {};
      return typeof value === "number" ? expect.closeTo(value, 4) : value;
    });
    expect(JSON.parse(stdout)).toMatchObject(roughly);
    expect(existsSync(box.path(CHECKPOINT))).toBe(false);
  });

  test("is refused by a changed model, which harms nothing", () => {
    const box = stored();
    const before = bytesIn(box);
    box.write("model.mbs", box.read("model.mbs").replace("1 kg", "2 kg"));
    appendFileSync(box.path("outputs.mbs"), "output more = 1");
    appendFileSync(box.path("push.csv"), "9,0\n");
    const { status, stderr } = box.mbs(...RESUME, "--set", "k=41");
    expect(status).toBe(2);
    for (const name of ["model.mbs", "outputs.mbs", "push.csv"]) expect(stderr).toContain(`${name} has changed`);
    expect(stderr).toContain("--set k was 40 and is now 41");
    expect(bytesIn(box)).toEqual(before);
  });

  test.each([
    [8, "from a later release"],
    [500, "damaged"],
  ])("is refused if its byte %i differs", (at, message) => {
    const box = stored();
    const bytes = readFileSync(box.path(CHECKPOINT));
    box.write(CHECKPOINT, bytes.with(at, bytes[at] + 1));
    const before = bytesIn(box);
    expect(box.mbs(...RESUME, ...SET)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(bytesIn(box)).toEqual(before);
  });

  test("starts afresh if its samples are cut short", () => {
    const box = stored();
    truncateSync(box.path(SAMPLES), 21);
    expect(box.mbs(...RESUME, ...SET)).toMatchObject({ status: 0, stderr: expect.stringContaining("cut short") });
  });
});
