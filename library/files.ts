import { readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { FileAccess } from "../core/index.ts";
import { reason } from "./reasons.ts";

/** The one name of a file: without links, and relative if it lies under the working folder. */
export function canonicalPath(path: string): string {
  const real = withoutLinks(resolve(path));
  const near = relative(process.cwd(), real);
  return near.split(sep)[0] === ".." || isAbsolute(near) ? real : near || ".";
}

function withoutLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path; // Reading it will say what is wrong.
  }
}

/** Reads included models, tables and meshes from disk. */
export const nodeFiles: FileAccess = {
  resolve(name: string, from: string): string {
    return canonicalPath(resolve(dirname(from), name));
  },
  read(path: string): Uint8Array {
    try {
      const entry = statSync(path);
      if (entry.isCharacterDevice() || entry.isBlockDevice()) throw new Error("it is a device, not a file");
      return readFileSync(path);
    } catch (error) {
      throw new Error(reason(error), { cause: error });
    }
  },
};
