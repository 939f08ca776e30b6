/** Writes docs/api.md from the emitted declarations. With --check it writes nothing, and fails if that is out of date. */
import { execSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { apiReport } from "./api-report.ts";

const REPORT = "docs/api.md";
const ENTRIES = { "limber-mbs": "index", "limber-mbs/kit": "kit/index" };
const HEAD = "<!-- Written by `npm run api` from the declarations. A change here is a change of the public API. -->";

const types = mkdtempSync(join(tmpdir(), "limber-api-"));
try {
  execSync(`npx tsc -p tsconfig.types.json --noCheck --outDir "${types}"`, { stdio: "inherit" });
  const report = `${HEAD}\n\n# Public API\n\n${apiReport(ENTRIES, (path) => readFileSync(join(types, path), "utf8"))}`;
  if (!process.argv.includes("--check")) writeFileSync(REPORT, report);
  else if (!existsSync(REPORT) || readFileSync(REPORT, "utf8") !== report) {
    console.error(`${REPORT} is out of date. If the change of the public API is meant, run: npm run api`);
    process.exitCode = 1;
  }
} finally {
  rmSync(types, { recursive: true, force: true });
}
