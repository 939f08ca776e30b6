/** The library: the core's API, the language, the built-in plugins, and access to files under Node. */

export * from "./core/index.ts";
export * from "./dsl/index.ts";
export { builtInPlugins } from "./plugins/index.ts";
export { nodeFiles } from "./cli/files.ts";
