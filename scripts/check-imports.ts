/** Holds the direction of imports between the folders. */
import { readdirSync, readFileSync } from "node:fs";
import { importFaults, RULED_FOLDERS } from "./import-rules.ts";

const files = RULED_FOLDERS.flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
).filter((path) => /\.[cm]?[jt]s$/.test(path) && !path.includes("/node_modules/"));

const faults = files.flatMap((path) => importFaults(path, readFileSync(path, "utf8")));
for (const fault of faults) console.error(fault);
console.log(`Checked the imports of ${files.length} files; faults: ${faults.length}.`);
if (faults.length > 0) process.exitCode = 1;
