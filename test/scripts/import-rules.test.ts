import { expect, test } from "vitest";
import { importFaults } from "../../scripts/import-rules.ts";

test.each([
  ["plugins/joints/a.ts", 'import { add } from "../../core/index.ts";'],
  ["plugins/joints/a.ts", 'import { b } from "../bodies/b.ts";\nimport { Matrix } from "ml-matrix";'],
  ["dsl/a.ts", 'export * from "../core/model/model.ts";'],
  ["cli/a.ts", 'import { join } from "node:path";'],
])("%s may hold %s", (path, source) => {
  expect(importFaults(path, source)).toEqual([]);
});

test.each([
  ["plugins/joints/a.ts", 'import type {\n  Node,\n} from "../../core/terms/node.ts";'],
  ["core/a.ts", 'export { b } from "../plugins/b.ts";'],
  ["core/a.ts", 'import "../index.ts";'],
  ["dsl/a.ts", 'const b = await import("../plugins/index.ts");'],
  ["dsl/a.ts", 'import { readFileSync } from "fs";'],
  ["examples/rod/a.ts", 'import { add } from "../../core/index.ts";'],
])("%s may not hold %s", (path, source) => {
  expect(importFaults(path, `// A file.\n${source}`)).toEqual([expect.stringContaining(`${path}:2: `)]);
});
