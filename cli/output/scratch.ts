import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CommandError, isFileError, reason } from "../errors.ts";
import { Spool } from "./spool.ts";

/** Lends a spool in the system's folder for temporary files, for a run that writes no results. */
export async function withTemporarySpool<T>(use: (spool: Spool) => Promise<T>): Promise<T> {
  const path = join(tmpdir(), `limber-${randomUUID()}`);
  let spool: Spool | undefined;
  try {
    spool = new Spool(path);
    // Without a name, it goes with the process, however that ends.
    rmSync(path);
    return await use(spool);
  } catch (error) {
    if (!isFileError(error)) throw error;
    throw new CommandError(`cannot write into ${tmpdir()}: ${reason(error)}`, "set TMPDIR to another folder");
  } finally {
    spool?.close();
  }
}
