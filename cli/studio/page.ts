import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compileModel } from "../../dsl/index.ts";
import { renderStudio } from "../../viewer/studio/page.ts";
import type { Packaged, Setup } from "../../viewer/studio/protocol.ts";
import { createHost } from "../host.ts";
import { ModelFolder } from "./folder.ts";
import { resolveName } from "./worker/files.ts";

/** A path from the folder of the bundles. */
const built = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** A model, with the files that it reads. */
export function packaged(folder: ModelFolder, name: string): Packaged {
  const { text } = folder.open({ name });
  const files = new Map<string, string>();
  const read = (path: string): Uint8Array => {
    const { base64 } = folder.read({ name: path });
    files.set(path, base64);
    return Buffer.from(base64, "base64");
  };
  // Most models quote nothing that could be the name of a file, and need not be compiled.
  if (/\.\w+["'”’]|\binclude\b|\bfile\b/i.test(text))
    compileModel(text, { file: name, registry: createHost().registry, files: { resolve: resolveName, read } });
  return { name, text, files: Object.fromEntries(files) };
}

/** The models directly in examples/, and each that has a folder there to itself. */
function examples(): Packaged[] {
  const root = built("../examples");
  if (!existsSync(root)) return [];
  const top = new ModelFolder(root);
  const alone = readdirSync(root, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => new ModelFolder(join(root, name)))
    .filter(({ models }) => models.length === 1);
  const all = [top, ...alone].flatMap((folder) => folder.models.map((name) => packaged(folder, name)));
  return all.filter(({ text }) => !/^use\b/m.test(text));
}

/** Reads all that every page holds, once. */
export function pageMaker(): (own: Pick<Setup, "folder" | "model">) => string {
  const [script, style, worker] = ["studio.js", "studio.css", "studio-worker.js"].map((name) =>
    readFileSync(built(`viewer/${name}`), "utf8"),
  );
  const common = { worker, examples: examples() };
  return (own) => renderStudio({ ...common, ...own }, { script, style });
}
