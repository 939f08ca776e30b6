import { PluginError } from "./blame.ts";
import { API_VERSION, type Definition, type FunctionDefinition, type Plugin, type Signature } from "./definition.ts";
import { Field } from "./field.ts";

const TYPE_NAME = /^[a-z][a-z\d_]*$/;
const KEY_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const RESERVED = new Set(["and", "or", "not", "within"]);

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** Throws a `PluginError` unless a plugin is what its type promises: it may be JavaScript, or never type-checked. */
export function validatePlugin(plugin: Plugin): void {
  const form = "write { name, apiVersion: API_VERSION, types: [define(…)] }";
  if (!isObject(plugin) || typeof plugin.name !== "string" || plugin.name === "" || "kind" in plugin) {
    throw new PluginError(`this is not a plugin: ${form}`);
  }
  const { name, apiVersion, types } = plugin;
  if (apiVersion === undefined) throw new PluginError(`plugin "${name}" has no apiVersion: ${form}`);
  if (apiVersion !== API_VERSION) {
    throw new PluginError(
      `plugin "${name}" is written for API version ${JSON.stringify(apiVersion)}, but this Limber has ${API_VERSION}`,
    );
  }
  if (!Array.isArray(types as unknown)) throw new PluginError(`plugin "${name}" has no list of types: ${form}`);
  for (const [index, type] of types.entries()) {
    if (!isObject(type) || typeof type.kind !== "string") {
      throw new PluginError(
        `plugin "${name}": entry ${index + 1} of its types must come from define or defineFunction`,
      );
    }
    const fault = faultOfType(type);
    if (fault) throw new PluginError(`plugin "${name}": the ${type.kind} "${type.name}" ${fault}`);
  }
}

function faultOfType(type: Definition | FunctionDefinition): string | undefined {
  if (typeof type.name !== "string" || !TYPE_NAME.test(type.name) || RESERVED.has(type.name)) {
    return "needs a name that a model can write: lower-case letters, digits and underscores, as in my_rod";
  }
  const method = type.kind === "function" ? "evaluate" : "create";
  if (typeof Reflect.get(type, method) !== "function") return `needs the function ${method}`;
  return faultOfSignature(type) ?? faultOfExtras(type);
}

function faultOfSignature({ summary, keys, positional = [] }: Signature): string | undefined {
  if (typeof summary !== "string") return "needs a summary";
  if (!isObject(keys)) return "needs keys, which may be {}";
  const seen = new Set<string>();
  for (const [key, value] of Object.entries(keys)) {
    const folded = key.toLowerCase();
    if (!KEY_NAME.test(key) || RESERVED.has(folded)) return `has the key "${key}", which a model cannot write`;
    if (seen.has(folded)) return `has two keys "${key}" that differ only in letter case, which models ignore`;
    if (!(value instanceof Field)) return `must make its key "${key}" with field, as in field.number("what", "m")`;
    seen.add(folded);
  }
  const stray = [positional].flat().find((key) => !Object.hasOwn(keys, key));
  return stray === undefined ? undefined : `lists "${stray}" as positional, but has no such key`;
}

function faultOfExtras(type: Definition | FunctionDefinition): string | undefined {
  switch (type.kind) {
    case "body":
      if (!isObject(type.places) || !Object.values(type.places).every(isObject)) return "needs places, which may be {}";
      return Object.entries(type.places).flatMap(([name, place]) => {
        const fault = faultOfSignature(place);
        return fault ? [`has the place "${name}", which ${fault}`] : [];
      })[0];
    case "output":
      if (["number", "vector", "axial"].includes(type.result?.shape)) return undefined;
      return 'needs a result, as in { shape: "vector", unit: "m" }';
    case "analysis":
      return ["static", "steady", "slow", "moving"].includes(type.regime)
        ? undefined
        : "needs a regime: static, steady, slow or moving";
    case "format":
      return Object.values(type.keys).some(({ required }) => required) ? "must give each key a default" : undefined;
    default:
      return undefined;
  }
}
