import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isPackageName } from "../../dsl/sources.ts";
import manifest from "../../package.json" with { type: "json" };
import { CommandError, reason } from "../errors.ts";
import { createHost } from "../host.ts";

/** Beside this file in the source, and beside the bundles in dist/. */
const TEMPLATE = fileURLToPath(new URL("template/", import.meta.url));

const TSCONFIG = {
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
  },
};

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

function manifestOf(name: string): object {
  const { typescript, vitest } = manifest.devDependencies;
  return {
    name,
    version: "0.1.0",
    type: "module",
    keywords: ["limber-plugin"],
    limber: { plugin: "./plugin.ts" },
    scripts: { test: "vitest run", typecheck: "tsc" },
    peerDependencies: { [manifest.name]: `>=${manifest.version}` },
    // The running copy is the one that a plugin gets, so npm need not fetch another.
    peerDependenciesMeta: { [manifest.name]: { optional: true } },
    devDependencies: { [manifest.name]: `^${manifest.version}`, typescript, vitest },
  };
}

/** Writes a plugin package into a new folder. */
export function scaffold(name: string): { folder: string; files: string[] } {
  const folder = name.replace(/^@[^/]*\//, "");
  const type = folder.replace(/[-.]/g, "_");
  if (!isPackageName(name) || !/^[a-z][a-z\d_]*$/.test(type) || /^(and|or|not|within)$/.test(type)) {
    throw new CommandError(
      `"${name}" cannot name a plugin`,
      "use lower-case letters, digits and hyphens, as in my-rod",
    );
  }
  if (name === manifest.name || createHost().registry.find("element", type)) {
    throw new CommandError(`the name "${name}" is taken by Limber itself`, "choose another");
  }
  const filled = (file: string): string =>
    readFileSync(join(TEMPLATE, file), "utf8").replace(/my-rod|my_rod/g, (word) => (word === "my-rod" ? name : type));
  const files = new Map([
    ["package.json", json(manifestOf(name))],
    ["tsconfig.json", json(TSCONFIG)],
    ...readdirSync(TEMPLATE).map((file) => [file, filled(file)] as const),
  ]);
  try {
    if (existsSync(folder) && readdirSync(folder).length > 0) throw new Error("it is not empty");
    mkdirSync(folder, { recursive: true });
    for (const [file, text] of files) writeFileSync(join(folder, file), text, { flag: "wx" });
  } catch (error) {
    throw new CommandError(`cannot write into ${folder}: ${reason(error)}`, "choose another name");
  }
  return { folder, files: [...files.keys()] };
}
