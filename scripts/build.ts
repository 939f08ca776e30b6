/** Bundles the command, the library, the kit and the scripts of the report and the studio into dist/. */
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

const FOR_BROWSER = {
  bundle: true,
  minify: true,
  target: "es2020",
  outdir: "dist/viewer",
  metafile: true,
  logLevel: "warning",
} as const;

const [forNode, forBrowser, forStudio] = await Promise.all([
  // Splitting gives the command and the library one copy of the core, and loads each command only when it is called.
  build({
    ...FOR_NODE,
    entryPoints: { mbs: "cli/main.ts", index: "index.ts", kit: "kit/index.ts" },
    splitting: true,
    outdir: "dist",
    metafile: true,
  }),
  build({
    ...FOR_BROWSER,
    entryPoints: [
      { in: "viewer/browser/main.ts", out: "report" },
      { in: "viewer/browser/style.css", out: "report" },
    ],
  }),
  build({
    ...FOR_BROWSER,
    target: "es2022",
    // The core asks where it was loaded from, and a worker that is no module knows that as its location.
    define: { "import.meta.url": "location.href" },
    entryPoints: [
      { in: "viewer/studio/main.ts", out: "studio" },
      { in: "viewer/studio/style.css", out: "studio" },
      { in: "cli/studio/worker/main.ts", out: "studio-worker" },
    ],
  }),
]);

cpSync("cli/plugins/template", "dist/template", { recursive: true });
writeFileSync("dist/licences.txt", licencesOf(forNode.metafile));
// Every report holds a copy of this script, so the script holds its own licences.
writeFileSync("dist/viewer/report.js", `/*\n${licencesOf(forBrowser.metafile)}*/\n`, { flag: "a" });
writeFileSync("dist/viewer/studio.js", `/*\n${licencesOf(forStudio.metafile)}*/\n`, { flag: "a" });
