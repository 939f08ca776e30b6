import { expect, test } from "vitest";
import { apiReport } from "../../scripts/api-report.ts";

const FILES = {
  "index.d.ts": 'export { type Box, open } from "./a/index.ts";\nexport * as vec from "./a/vec.ts";\n',
  "a/index.d.ts": 'export * from "./box.ts";\n',
  "a/vec.d.ts": "export declare const ZERO: number;\n",
  "a/lid.d.ts": "export interface Lid {\n    size: number;\n}\nexport interface Unused {\n}\n",
  "a/box.d.ts": `import type { Lid } from "./lid.ts";
/** A box. */
export declare class Box {
    private secret;
    lid: Lid;
}
export declare function open(): void;
export declare function open(box: Box): void;
export declare function shut(): void;
`,
};

test("the report holds the exports and what they expose, and nothing else", () => {
  const report = apiReport({ boxes: "index" }, (path) => FILES[path]);
  expect(report).toContain("// Only as a type.\nclass Box {\n    lid: Lid;\n}");
  expect(report).toContain("function open(): void;\nfunction open(box: Box): void;");
  expect(report).toContain("namespace vec {\n    const ZERO: number;\n}");
  expect(report).toMatch(/Not exported[^]*interface Lid/);
  expect(report).not.toMatch(/shut|Unused|secret|A box/);
});
