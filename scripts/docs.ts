/** Writes docs/reference/ from the schemas. With --check it writes nothing, and fails if the pages are out of date. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createHost } from "../cli/host.ts";
import { referencePages } from "../cli/reference/markdown.ts";

const FOLDER = "docs/reference";

const pages = referencePages(createHost().registry);
const present = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
const onDisk = new Map(present.map((name) => [name, readFileSync(join(FOLDER, name), "utf8")]));
const stale = [...new Set([...pages.keys(), ...present])].filter((name) => pages.get(name) !== onDisk.get(name));

if (!process.argv.includes("--check")) {
  mkdirSync(FOLDER, { recursive: true });
  for (const name of stale) {
    const page = pages.get(name);
    if (page === undefined) rmSync(join(FOLDER, name));
    else writeFileSync(join(FOLDER, name), page);
  }
} else if (stale.length > 0) {
  console.error(`Out of date in ${FOLDER}: ${stale.join(", ")}. Run: npm run docs`);
  process.exitCode = 1;
}
