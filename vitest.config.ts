import { defineConfig } from "vitest/config";

export default defineConfig({
  // Files share a worker's modules, which saves loading the parser and the container for each of them.
  test: { include: ["test/**/*.test.ts"], isolate: false, testTimeout: 120_000 },
});
