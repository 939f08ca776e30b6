// Installs and builds what is missing or stale. It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BUILD_INPUTS = [
  "core",
  "plugins",
  "dsl",
  "kit",
  "library",
  "cli",
  "viewer",
  "index.ts",
  "scripts",
  "package.json",
  "package-lock.json",
];
const STAMP = "dist/.sources";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

if (!isInstalled()) run("npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund");
const sources = hashOf(BUILD_INPUTS);
if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== sources) {
  run("npm run --silent build:bundles");
  writeFileSync(STAMP, sources);
}

/** @returns {boolean} Whether each package that every platform needs is there, in its locked version. */
function isInstalled() {
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = JSON.parse(readFileSync("package-lock.json", "utf8")).packages;
  return Object.entries(locked).every(([folder, { version, optional }]) => {
    if (folder === "" || optional) return true;
    const manifest = join(folder, "package.json");
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).version === version;
  });
}

/**
 * @param {string[]} paths
 * @returns {string}
 */
function hashOf(paths) {
  const hash = createHash("sha256");
  for (const path of paths) {
    const isFolder = statSync(path).isDirectory();
    hash.update(path).update(isFolder ? hashOf(readdirSync(path).map((name) => join(path, name))) : readFileSync(path));
  }
  return hash.digest("hex");
}

/**
 * Its output goes to standard error, which leaves standard output to the command that follows.
 * @param {string} command
 * @returns {void}
 */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`Set-up failed at: ${command}`);
  process.exit(1);
}
