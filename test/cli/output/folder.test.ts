import { expect, test } from "vitest";
import { type Producer, ResultFolder } from "../../../cli/output/folder.ts";
import { sandbox } from "../sandbox.ts";

const MANIFEST = ".limber-files.json";
const contents = (files: Record<string, string>) =>
  new Map(Object.entries(files).map(([name, text]): [string, Producer] => [name, (write) => write(text)]));

test("removes only its own stale files that are unchanged and not read by the model", () => {
  const box = sandbox({ "out/mine.csv": "mine" });
  const folder = new ResultFolder(box.path("out"));
  folder.publish(contents({ "stale.csv": "1", "edited.csv": "2", "input.csv": "3", "kept.csv": "4" }), new Set());
  box.write("out/edited.csv", "5");
  folder.publish(contents({ "kept.csv": "6" }), new Set([box.path("out/input.csv")]));
  expect(box.list("out")).toEqual([MANIFEST, "edited.csv", "input.csv", "kept.csv", "mine.csv"]);
  expect(box.read("out/kept.csv")).toBe("6");
});

test.each(["{", "null", '{"format":1}', "climbs"])("removes nothing on the word of the list %s", (list) => {
  const box = sandbox({ "a.csv": "1" });
  const folder = new ResultFolder(box.path("out"));
  folder.prepare([], new Set());
  folder.publish(contents({ "a.csv": "1" }), new Set());
  box.write(`out/${MANIFEST}`, list === "climbs" ? box.read(`out/${MANIFEST}`).replace("a.csv", "../a.csv") : list);
  folder.publish(contents({}), new Set());
  expect([box.read("a.csv"), box.read("out/a.csv")]).toEqual(["1", "1"]);
});

test("a write that fails leaves the earlier result whole, and no scratch", () => {
  const box = sandbox();
  const folder = new ResultFolder(box.path("a/b"));
  folder.prepare([], new Set());
  folder.publish(contents({ "a.csv": "old", "b.csv": "old" }), new Set());
  const failing = contents({ "a.csv": "new" }).set("c.csv", () => {
    throw new Error("full");
  });
  expect(() => folder.publish(failing, new Set())).toThrow("full");
  expect(box.list("a/b")).toEqual([MANIFEST, "a.csv", "b.csv"]);
  expect(box.read("a/b/a.csv")).toBe("old");
});

test("refuses to write over a folder or an input of the model", () => {
  const box = sandbox({ "out/result.json/inside": "", "out/load.csv": "" });
  const folder = new ResultFolder(box.path("out"));
  expect(() => folder.prepare(["result.json"], new Set())).toThrow("it is a folder");
  expect(() => folder.prepare(["load.csv"], new Set([box.path("out/load.csv")]))).toThrow("the model reads it");
});
