import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: { alias: { "limber-mbs/kit": source("kit/index.ts"), "limber-mbs": source("index.ts") } },
  // Files share a worker's modules, which saves loading the parser and the container for each of them.
  test: {
    include: ["test/**/*.test.ts", "examples/plugin/*.test.ts"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
