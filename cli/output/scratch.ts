import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CommandError, isFileError, reason } from "../errors.ts";
import { Spool } from "./spool.ts";

/** Lends a spool in the system's folder for temporary files, for a run that writes no results. */
export async function withTemporarySpool<T>(use: (spool: Spool) => Promise<T>): Promise<T> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "limber-"));
    return await withSpool(join(folder, "samples"), use);
  } catch (error) {
    if (!isFileError(error)) throw error;
    throw new CommandError(`cannot write into ${tmpdir()}: ${reason(error)}`, "set TMPDIR to another folder");
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

export async function withSpool<T>(path: string, use: (spool: Spool) => Promise<T>): Promise<T> {
  const spool = new Spool(path);
  try {
    return await use(spool);
  } finally {
    spool.discard();
  }
}
