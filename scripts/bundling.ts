import type { BuildOptions } from "esbuild";

/** How all that runs under Node is bundled. Names are kept, so that a stack trace can be read. */
export const FOR_NODE = {
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  mainFields: ["module", "main"],
  // It loads its compiler from beside itself.
  external: ["jiti"],
  minifyWhitespace: true,
  lineLimit: 200,
  // Dependencies that are CommonJS call `require` for Node's own modules.
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
  logLevel: "warning",
} as const satisfies BuildOptions;
