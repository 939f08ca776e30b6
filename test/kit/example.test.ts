import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import plugin from "../../examples/plugin/rod.ts";
import { Model } from "../../index.ts";

const FOLDER = "examples/plugin";

test("the example's element takes under 60 lines", () => {
  const lines = readFileSync(`${FOLDER}/rod.ts`, "utf8").trimEnd().split("\n");
  expect(lines.length).toBeLessThan(60);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(120);
});

test.each(readdirSync(`${FOLDER}/models`))("its model %s meets every expect", async (name) => {
  const load = (title?) => Model.fromFile(`${FOLDER}/models/${name}`, { plugins: [plugin], case: title });
  const { cases } = load();
  for (const title of cases.length > 0 ? cases : [undefined]) {
    const { checks } = await load(title).run();
    expect(checks.length).toBeGreaterThan(0);
    expect(checks.filter(({ ok }) => !ok)).toEqual([]);
  }
});
