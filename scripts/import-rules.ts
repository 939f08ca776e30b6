import { isBuiltin } from "node:module";
import { posix } from "node:path";

/** What each folder may import beyond itself and npm packages. An entry that ends in a slash is a whole folder. */
const MAY_IMPORT: Readonly<Record<string, readonly string[]>> = {
  core: [],
  plugins: ["core/index.ts"],
  dsl: ["core/"],
  kit: ["core/index.ts", "dsl/index.ts", "plugins/"],
  // Plugins are loaded against the root entry.
  library: ["core/", "plugins/", "dsl/", "index.ts"],
  viewer: ["core/", "plugins/", "dsl/"],
  cli: ["core/", "plugins/", "dsl/", "kit/", "library/", "viewer/", "package.json"],
  examples: [],
};

/** These run in a browser unchanged. */
const PORTABLE = new Set(["core", "plugins", "dsl", "kit", "viewer"]);

export const RULED_FOLDERS = Object.keys(MAY_IMPORT);

/** Imports and exports of every form, those of types alone included, which a bundler would not see. */
const SPECIFIER = /(?:^(?:import|export)\b[^;"'`]*?\bfrom\s*|^import\s*|\b(?:import|require)\(\s*)["']([^"']+)["']/gm;

/** What is wrong with the imports of a file, whose path is given from the root of the project. */
export function importFaults(path: string, source: string): string[] {
  return [...source.matchAll(SPECIFIER)].flatMap((match) => {
    const fault = faultOf(path, match[1]);
    const line = source.slice(0, match.index).split("\n").length;
    return fault ? [`${path}:${line}: ${fault}`] : [];
  });
}

function faultOf(path: string, specifier: string): string | undefined {
  const [folder] = path.split("/");
  if (isBuiltin(specifier))
    return PORTABLE.has(folder) ? `${folder}/ may use no Node API, but imports ${specifier}` : undefined;
  const isUserCode = folder === "examples" || path.startsWith("cli/plugins/template/");
  if (/^limber-mbs\b/.test(specifier) && !isUserCode) return `${folder}/ may not import the built package`;
  if (!specifier.startsWith(".")) return undefined;
  const target = posix.join(posix.dirname(path), specifier);
  const allowed = [`${folder}/`, ...MAY_IMPORT[folder]];
  const permits = (entry: string): boolean => (entry.endsWith("/") ? target.startsWith(entry) : target === entry);
  return allowed.some(permits) ? undefined : `${folder}/ may import only ${allowed.join(", ")}, not ${target}`;
}
