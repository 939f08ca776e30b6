import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeType } from "../../cli/reference/description.ts";
import { referencePages } from "../../cli/reference/markdown.ts";
import { API_VERSION, define, field, Registry } from "../../core/index.ts";
import { DROP, sandbox } from "./sandbox.ts";

test("check counts, and writes nothing", () => {
  const box = sandbox({ "drop.mbs": `${DROP}joint rail: support { on = stone.center; fix = [x] }` });
  const { status, stdout } = box.mbs("check", "drop.mbs");
  expect(status).toBe(0);
  expect(stdout).toMatch(/coordinates +2\n +constraints +1\n +redundant constraints +0\n +free motions +1\n/);
  expect(box.list()).toEqual([".tmp", "drop.mbs"]);
});

test("check reports the builder's mistakes with the language's, in the order of the file", () => {
  const box = sandbox({ "a.mbs": "body b: rigid { center = [0, 0, 0] }\nmaterial m: elastic { E = 5 mm; nu = 0.3 }" });
  const { status, stderr } = box.mbs("check", "a.mbs");
  expect(status).toBe(2);
  expect(stderr.match(/^a\.mbs:\d+(?=:\d+: error)/gm)).toEqual(["a.mbs:1", "a.mbs:2"]);
});

test("list, describe and --version", () => {
  const { mbs } = sandbox();
  expect(mbs("list").stdout).toMatch(/^material\n[^]*^joint\n[^]*^ {2}revolute /m);
  expect(mbs("list", "joint").stdout).not.toContain("elastic");
  expect(mbs("describe", "Elastic").stdout).toMatch(/^ {2}E .*\n.*in Pa; required/m);
  expect(mbs("describe", "revolut")).toMatchObject({ status: 2, stderr: expect.stringContaining("revolute") });
  expect(mbs("--version")).toMatchObject({
    status: 0,
    stdout: `${JSON.parse(readFileSync("package.json", "utf8")).version}\n`,
  });
});

test("a schema alone gives a type its description and its page", () => {
  const gust = define("load", {
    name: "gust",
    summary: "A wind.",
    source: "Davenport (1961)",
    keys: {
      speed: field.number("how fast", "m/s").within({ above: 0, max: 50 }).varying("t"),
      sides: field.list(field.word("left | right", ["left", "right"]), 2).default(["left", "left"]),
    },
    create() {},
  });
  const registry = new Registry([{ name: "winds", apiVersion: API_VERSION, types: [gust] }]);
  expect(describeType(gust, registry)).toMatchObject({
    usage: "load NAME: gust { speed = … }",
    keys: [
      { takes: "number above 0 and at most 50 that may depend on t", unit: "m/s", fallback: "required" },
      { takes: "list of 2 (one of left, right)", fallback: "[left, left]" },
      { name: "during", fallback: "optional" },
    ],
  });
  expect(referencePages(registry).get("load.md")).toMatch(
    /\| left \\\| right \|[^]*- Source: Davenport \(1961\)\n- Plugin: winds/,
  );
});
