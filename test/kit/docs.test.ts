import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";
import { transformSync } from "esbuild";
import * as vitest from "vitest";
import * as limber from "../../index.ts";
import * as kit from "../../kit/index.ts";

const { describe, expect, test } = vitest;

function blocksOf(page, language) {
  const text = readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), "utf8");
  return [...text.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter(([, tag]) => tag === language).map((match) => match[2]);
}

function evaluate(source, others = {}) {
  const modules = { "limber-mbs": limber, "limber-mbs/kit": kit, vitest, ...others };
  const module = { exports: {} };
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  runInThisContext(`(module, require) => {${code}}`)(module, (name) => modules[name]);
  return module.exports.default;
}

const failuresOf = (plugin) => kit.checkPlugin(plugin).filter(({ status }) => status === "failed");

async function verify(model, plugins) {
  const { checks } = await limber.Model.fromText(model, { plugins }).run();
  expect(checks).toHaveLength(model.match(/^expect /gm).length);
  expect(checks.filter(({ ok }) => !ok)).toEqual([]);
}

describe("the page on plugins", () => {
  const plugins = blocksOf("plugins", "ts").map((source) => evaluate(source));
  const models = blocksOf("plugins", "mbs");

  test.each(models.map((model) => [model.match(/"(.*?)"/)[1], model]))("runs %s", (_, model) => verify(model, plugins));

  test("uses every type that it defines", () => {
    for (const { name } of plugins.flatMap(({ types }) => types)) {
      expect(models.join("\n")).toMatch(new RegExp(`[:=*] ${name}\\b`));
    }
  });

  test("has an element that conforms", () => {
    expect(plugins.flatMap(failuresOf)).toEqual([]);
  });
});

describe("the tutorial", () => {
  const [draft, ownTest] = blocksOf("tutorial", "ts");
  const [, before, after] = blocksOf("tutorial", "diff")[0].match(/^-(.*)\n\+(.*)\n$/);
  const plugin = evaluate(draft.replace(before, after));

  test("starts with an element that fails as it says", () => {
    const failed = failuresOf(evaluate(draft)).map(({ check }) => check);
    expect(failed).toEqual(expect.arrayContaining(blocksOf("tutorial", "text")[0].trim().split("\n")));
    for (const check of ["rigid_motion", "mass"]) expect(failed).not.toContain(check);
  });

  test("rolls a strip into a circle", () => verify(blocksOf("tutorial", "mbs")[0], [plugin]));

  evaluate(ownTest, { "./link.ts": { __esModule: true, default: plugin } });
});
