import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CommandError, reason } from "./errors.ts";
import { canonicalPath } from "../library/files.ts";

export interface FoundModel {
  readonly path: string;
  /** Whether the user named the file itself, rather than a folder that holds it. */
  readonly named: boolean;
}

/** The models at these paths, each once, with those of a folder in the order of their names. */
export function findModels(paths: readonly string[]): FoundModel[] {
  const found = new Map<string, FoundModel>();
  for (const path of paths) {
    for (const model of modelsAt(path)) {
      const key = canonicalPath(model.path);
      if (model.named || !found.has(key)) found.set(key, model);
    }
  }
  return [...found.values()];
}

function modelsAt(path: string): FoundModel[] {
  let inside: string[];
  try {
    if (!statSync(path).isDirectory()) return [{ path, named: true }];
    inside = modelsUnder(path);
  } catch (error) {
    throw new CommandError(`cannot read ${(error as NodeJS.ErrnoException).path ?? path}: ${reason(error)}`);
  }
  if (inside.length === 0) throw new CommandError(`there is no .mbs file in ${path}`);
  return inside.map((file) => ({ path: file, named: false }));
}

export function modelsUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return modelsUnder(path);
      return /\.mbs$/i.test(entry.name) ? [path] : [];
    });
}
