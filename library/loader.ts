import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { sep } from "node:path";
import type { createJiti, Jiti } from "jiti";
import { type Plugin, PluginError, reasonAndPlace } from "../core/index.ts";
import * as runningCopy from "../index.ts";
import { canonicalPath } from "./files.ts";
import { hostWith } from "./host.ts";
import { packageAround, packageIn } from "./packages.ts";
import { reason } from "./reasons.ts";

/** Where a plugin was loaded from. */
export interface Origin {
  readonly entry: string;
  readonly packageName: string | undefined;
  /** The entry, and each module that it was the first to import. */
  readonly files: readonly string[];
}

const loaded = new Map<string, Plugin>();
const origins = new WeakMap<Plugin, Origin>();
let knownJiti: Jiti | undefined;

export const originOf = (plugin: Plugin): Origin | undefined => origins.get(plugin);

/** Made only when it is needed, since most runs load no plugin. */
function jiti(): Jiti {
  if (knownJiti) return knownJiti;
  const create = (createRequire(import.meta.url)("jiti") as { createJiti: typeof createJiti }).createJiti;
  // Another copy of the API would have classes and a `time` of its own, which this one would not recognise.
  const virtualModules = { "limber-mbs": runningCopy };
  return (knownJiti = create(import.meta.url, {
    fsCache: false,
    interopDefault: false,
    tryNative: false,
    virtualModules,
  }));
}

/**
 * Runs a plugin module, in TypeScript or JavaScript, and gives its default export. `path` is the module, or the folder
 * of a plugin package. A module runs once in a process. Throws a `PluginError` that names it.
 */
export function loadPlugin(path: string): Plugin {
  const entry = entryAt(path);
  const known = loaded.get(entry);
  if (known) return known;
  const around = packageAround(entry);
  const packageName = around?.entry === entry ? around.name : undefined;
  const label = packageName ? `"${packageName}" (${canonicalPath(entry)})` : canonicalPath(entry);
  const earlier = new Set(Object.keys(jiti().cache));
  let plugin: Plugin;
  try {
    plugin = defaultExportOf(entry);
    hostWith([plugin]);
  } catch (error) {
    throw new PluginError(`cannot load the plugin ${label}: ${whyNotLoaded(error)}`, { cause: error });
  }
  const isOwn = (file: string): boolean => !earlier.has(file) && !file.includes(`${sep}node_modules${sep}jiti${sep}`);
  origins.set(plugin, { entry, packageName, files: [entry, ...Object.keys(jiti().cache).filter(isOwn)] });
  loaded.set(entry, plugin);
  return plugin;
}

function entryAt(path: string): string {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw new PluginError(`cannot load the plugin ${path}: ${reason(error)}`);
  }
  return isFolder ? packageIn(path).entry : realpathSync(path);
}

function defaultExportOf(filename: string): Plugin {
  // Left to Node, a JavaScript module would look for Limber on its own.
  const exported = jiti().evalModule(readFileSync(filename, "utf8"), { filename, forceTranspile: true });
  const { default: plugin = exported } = (exported ?? {}) as { default?: unknown };
  if (plugin !== exported || "types" in Object(plugin)) return plugin as Plugin;
  throw new PluginError("it has no default export: write export default { name, apiVersion: API_VERSION, types }");
}

function whyNotLoaded(error: unknown): string {
  if (error instanceof PluginError) return error.message;
  return reasonAndPlace(error)
    .replace(/\nRequire stack:(\n- \S.*?(?= \(at |$))+/m, "")
    .replace(/\s*\n\s*/g, " ");
}
