import { Host, ModelError, runToEnd } from "../../core/index.ts";
import { compileModel } from "../../dsl/index.ts";
import { builtInPlugins } from "../../plugins/index.ts";

export const host = new Host({ plugins: builtInPlugins });

/** `files` maps names to text or bytes. Throws a ModelError for any mistake. */
export function buildModel(source, { overrides = {}, files = {}, plugins = [] } = {}) {
  const { registry } = plugins.length > 0 ? new Host({ plugins: [...builtInPlugins, ...plugins] }) : host;
  const read = (path) => (typeof files[path] === "string" ? new TextEncoder().encode(files[path]) : files[path]);
  const access = { resolve: (name) => name, read };
  const { model, diagnostics } = compileModel(source, { file: "model.mbs", registry, files: access, overrides });
  if (diagnostics.some(({ severity }) => severity === "error")) throw new ModelError(diagnostics);
  return new Host({ plugins: registry.plugins }).build(model);
}

/** The result of a run, which may have failed. */
export const attemptModel = (source, options?) => runToEnd(buildModel(source, options));

/** The result of a run that must succeed. */
export function runModel(source, options?) {
  const result = attemptModel(source, options);
  if (result.status !== "ok") throw new Error(result.error);
  return result;
}
