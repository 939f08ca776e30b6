/** Bundles the command, the library, the kit and the report's script into dist/. */
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile } from "esbuild";
import { FOR_NODE } from "./bundling.ts";

/** The licences of the packages that went into a bundle, which must travel with it. */
function licencesOf({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].toSorted().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} (${license})`, ...files.map((file) => readFileSync(join(folder, file), "utf8"))].join("\n\n");
  });
  return notices.join("\n\n");
}

rmSync("dist", { recursive: true, force: true });

const [forNode, forBrowser] = await Promise.all([
  // Splitting gives the command and the library one copy of the core, and loads each command only when it is called.
  build({
    ...FOR_NODE,
    entryPoints: { mbs: "cli/main.ts", index: "index.ts", kit: "kit/index.ts" },
    splitting: true,
    outdir: "dist",
    metafile: true,
  }),
  build({
    entryPoints: [
      { in: "viewer/browser/main.ts", out: "report" },
      { in: "viewer/browser/style.css", out: "report" },
    ],
    bundle: true,
    minify: true,
    target: "es2020",
    outdir: "dist/viewer",
    metafile: true,
    logLevel: "warning",
  }),
]);

cpSync("cli/plugins/template", "dist/template", { recursive: true });
writeFileSync("dist/licences.txt", licencesOf(forNode.metafile));
// Every report holds a copy of this script, so the script holds its own licences.
writeFileSync("dist/viewer/report.js", `/*\n${licencesOf(forBrowser.metafile)}*/\n`, { flag: "a" });
