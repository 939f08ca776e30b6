import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { PluginError } from "../core/index.ts";
import { reason } from "./reasons.ts";

/** A package that declares itself a plugin. Finding one runs none of its code. */
export interface PluginPackage {
  readonly name: string | undefined;
  /** The real path of its plugin module. */
  readonly entry: string;
}

interface Manifest {
  readonly name?: string;
  readonly limber?: { readonly plugin?: unknown };
}

const DECLARATION = '"limber": { "plugin": "./index.ts" }';

function manifestIn(folder: string): Manifest {
  const path = join(folder, "package.json");
  try {
    return (JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, "")) as Manifest | null) ?? {};
  } catch (error) {
    throw new PluginError(`cannot read ${path}: ${reason(error)}`);
  }
}

/** Throws a `PluginError` unless the folder declares a plugin module that lies inside it. */
export function packageIn(folder: string): PluginPackage {
  const { name, limber } = manifestIn(folder);
  const label = `the package "${name ?? folder}"`;
  const declared = limber?.plugin;
  if (typeof declared !== "string") {
    throw new PluginError(`${label} does not declare itself a plugin: its package.json has no ${DECLARATION}`);
  }
  const root = realpathSync(folder);
  const path = resolve(root, declared);
  if (!existsSync(path) || !statSync(path).isFile()) throw new PluginError(`${label} has no file ${declared}`);
  const entry = realpathSync(path);
  const within = relative(root, entry);
  if (isAbsolute(within) || within.split(sep).some((part) => part === ".." || part === "node_modules")) {
    throw new PluginError(`${label} names a plugin outside itself: ${declared}`);
  }
  return { name, entry };
}

function foldersUpFrom(path: string): string[] {
  const folder = dirname(resolve(path));
  return folder === resolve(path) ? [] : [folder, ...foldersUpFrom(folder)];
}

/** The package of this name in the nearest `node_modules` at or above a file's folder. */
export function installedPackage(name: string, from: string): PluginPackage | undefined {
  const folder = foldersUpFrom(from)
    .map((above) => join(above, "node_modules", name))
    .find((candidate) => existsSync(join(candidate, "package.json")));
  return folder === undefined ? undefined : packageIn(folder);
}

/** The package that a file belongs to, if that is a sound plugin package. */
export function packageAround(file: string): (PluginPackage & { readonly folder: string }) | undefined {
  const folder = foldersUpFrom(file).find((above) => existsSync(join(above, "package.json")));
  try {
    return folder === undefined ? undefined : { ...packageIn(folder), folder };
  } catch (error) {
    if (error instanceof PluginError) return undefined;
    throw error;
  }
}
