import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DROP } from "./sandbox.ts";

test("the built package runs a model", () => {
  const program = `
    import { Model } from "limber-mbs";
    const results = await Model.fromText(${JSON.stringify(DROP)}).run();
    console.log(results.vectors("fall", "place").at(-1)[1]);`;
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input: program, encoding: "utf8" });
  expect(stderr).toBe("");
  expect(Number(stdout)).toBeCloseTo(-5, 6);
});

test("the command and the library share one copy of the core", () => {
  const bundles = readdirSync("dist").filter((name) => name.endsWith(".js"));
  expect(bundles.filter((name) => readFileSync(`dist/${name}`, "utf8").includes('"ModelError"'))).toHaveLength(1);
});
