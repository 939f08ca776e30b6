import type { Plugin } from "./definition.ts";

/** A plugin cannot be used, or has thrown. The message names it. */
export class PluginError extends Error {
  override readonly name = "PluginError";
}

/** What the core calls on something that a plugin gives it, and what those calls give in turn. */
interface Contract {
  readonly needs?: readonly string[];
  readonly mayHave?: readonly string[];
  readonly gives?: Readonly<Record<string, Contract>>;
  /** For a function: what it gives. */
  readonly returns?: Contract;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

const PLACE: Contract = { mayHave: ["angle", "resultants", "tension", "stress", "samples", "nodes"] };
const starting = (run: Contract): Contract => ({ needs: ["start"], gives: { start: run } });
const CONTRACTS: Readonly<Record<string, Contract>> = {
  material: {},
  section: { needs: ["at"] },
  element: { mayHave: ["discretise"], gives: { discretise: { returns: PLACE } } },
  body: { needs: ["place", "siteAt"], mayHave: ["volume", "draw"], gives: { place: PLACE, siteAt: PLACE } },
  joint: { needs: ["reaction"] },
  contact: { needs: ["force"] },
  path: { needs: ["pieces"] },
  surface: { needs: ["mesh"] },
  volume: { needs: ["mesh"] },
  analysis: starting({ needs: ["advance"], mayHave: ["forget", "jump", "inspect"] }),
  integrator: starting({ needs: ["restart", "attempt", "accept"], mayHave: ["polish", "forget"] }),
  format: starting({ mayHave: ["analysisStart", "sample", "mode", "analysisEnd", "finish", "save"] }),
};

/** By their family. Any other is held to the contract of a beam element. */
const ELEMENTS: Readonly<Record<string, Contract>> = {
  plate: {
    needs: ["discretise"],
    gives: { discretise: { needs: ["motion", "midSurface"], gives: { motion: PLACE } } },
  },
  solid: { needs: ["discretise"], gives: { discretise: { needs: ["state"], gives: { state: PLACE } } } },
};

const culprits = new WeakMap<object, Plugin>();
const watched = new WeakSet<object>();
const OWN_FOLDER = pathOf(import.meta.url).replace(/(plugin\/)?[^/]*$/, "");

export const isBuiltIn = ({ name }: Plugin): boolean => name.startsWith("limber/");

function pathOf(place: string): string {
  return (place.startsWith("file:") ? decodeURI(place).replace(/^file:\/\/(\/(?=\w:))?/, "") : place).replaceAll(
    "\\",
    "/",
  );
}

/** What an error says, with the nearest file and line outside Limber that its stack shows. */
export function reasonAndPlace(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const frames = (error.stack ?? "").matchAll(/^\s+at (?:.*? \()?(.+?:\d+):\d+\)?$/gm);
  const place = [...frames]
    .map((frame) => pathOf(frame[1]))
    .find((path) => !path.startsWith(OWN_FOLDER) && !/^node:|\/node_modules\/jiti\//.test(path));
  return error.message + (place ? ` (at ${place})` : "");
}

/** The plugin whose code an error came out of first, if that was watched. */
export const culpritOf = (error: unknown): Plugin | undefined => culprits.get(error as object);

/** An error that came out of a plugin while a model ran, in words that name the plugin. */
export function asPluginError(error: unknown): PluginError | undefined {
  const plugin = culpritOf(error);
  return plugin && new PluginError(`plugin "${plugin.name}" failed: ${reasonAndPlace(error)}`, { cause: error });
}

/**
 * Checks what `create` gave, and makes its methods mark the errors that leave them. Others call those methods later,
 * as a beam does an element's, and would otherwise take the blame.
 */
export function watchCreated(value: unknown, kind: string, plugin: Plugin): unknown {
  if (isBuiltIn(plugin) || !Object.hasOwn(CONTRACTS, kind)) return value;
  const family = kind === "element" ? String((value as { family?: unknown } | undefined)?.family) : "";
  return watch(value, Object.hasOwn(ELEMENTS, family) ? ELEMENTS[family] : CONTRACTS[kind], "create", plugin);
}

function watch(value: unknown, contract: Contract, source: string, plugin: Plugin): unknown {
  const { needs = [], mayHave = [], gives, returns } = contract;
  const refuse = (wanted: string): never => {
    const error = new Error(`${source} must return ${wanted}`);
    error.stack = "";
    throw error;
  };
  if (returns) {
    if (typeof value !== "function") refuse("a function");
    return marking(value as Method, returns, `the function from ${source}`, plugin);
  }
  if (typeof value !== "object" || value === null) refuse("an object");
  const methods = value as Record<string, unknown>;
  if (methods instanceof Promise) refuse("at once, so it cannot be async");
  for (const name of needs) if (typeof methods[name] !== "function") refuse(`an object with the method ${name}`);
  if (watched.has(methods)) return value;
  watched.add(methods);
  // In place, because bodies and sites are told apart by their identity.
  for (const name of [...needs, ...mayHave]) {
    const method = methods[name];
    if (typeof method === "function")
      Reflect.set(methods, name, marking(method as Method, gives?.[name], name, plugin));
  }
  return value;
}

function marking(method: Method, gives: Contract | undefined, name: string, plugin: Plugin): Method {
  return function (...args) {
    try {
      const result = method.apply(this, args);
      return gives ? watch(result, gives, name, plugin) : result;
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : Object.assign(new Error(String(thrown)), { stack: "" });
      if (!culprits.has(error)) culprits.set(error, plugin);
      throw error;
    }
  };
}
