import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, errorCode } from "../errors.ts";
import { canonicalPath } from "../../library/files.ts";
import { inChunks, type Write } from "./chunks.ts";
import { scratchPath } from "./lock.ts";

/** Lists the files of the last run with their hashes, so that the next run knows which it may remove. */
const MANIFEST = ".limber-files.json";
const MANIFEST_FORMAT = 1;

export const ANOTHER_FOLDER = "choose another folder with --out";

export type Producer = (write: Write) => void;

/** Which run a result came from, if it was not cancelled. */
export interface Finished {
  readonly fingerprint: string;
  readonly exitStatus: number;
}

type Inputs = Pick<ReadonlySet<string>, "has">;

/** The folder that a run writes into. An earlier result stays whole until the new one is complete. */
export class ResultFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  /** Makes sure that these files can be written, and that none of them is an input of the model. */
  prepare(names: readonly string[], inputs: Inputs): void {
    makeFolder(this.path);
    fs.accessSync(this.path, fs.constants.W_OK);
    for (const name of [...names, MANIFEST]) {
      const target = join(this.path, name);
      const isFolder = fs.statSync(target, { throwIfNoEntry: false })?.isDirectory();
      if (isFolder || inputs.has(canonicalPath(target))) {
        const obstacle = isFolder ? "it is a folder" : "the model reads it";
        throw new CommandError(`cannot write ${target}: ${obstacle}`, ANOTHER_FOLDER);
      }
    }
  }

  /** The exit status of the run with this fingerprint, if that came to an end here and its files are unchanged. */
  exitStatusOf(fingerprint: string): number | undefined {
    const { hashes, finished } = this.readManifest();
    if (finished?.fingerprint !== fingerprint) return undefined;
    const present = new Set(fs.readdirSync(this.path));
    const isWhole = [...hashes].every(([name, hash]) => present.has(name) && hashFile(join(this.path, name)) === hash);
    return isWhole ? finished.exitStatus : undefined;
  }

  /**
   * Writes every file under a scratch name, then renames them all, then removes what the last run left over.
   * A file that has been written already is given by its scratch path.
   */
  publish(files: ReadonlyMap<string, Producer | string>, inputs: Inputs, finished?: Finished): void {
    const earlier = this.readManifest().hashes;
    const staged = new Map<string, string>();
    const stage = (name: string, produce: Producer | string): string => {
      const scratch = typeof produce === "string" ? produce : scratchPath(this.path, String(staged.size));
      staged.set(name, scratch);
      return typeof produce === "string" ? hashFile(scratch) : writeFile(scratch, produce);
    };
    try {
      const hashes = Object.fromEntries([...files].map(([name, produce]) => [name, stage(name, produce)]));
      stage(MANIFEST, (write) => write(`${JSON.stringify({ format: MANIFEST_FORMAT, files: hashes, finished })}\n`));
      // Before the renames: where names ignore letter case, an old name may be that of a new file.
      this.removeUnchanged(earlier, (name) => !files.has(name) && !inputs.has(canonicalPath(join(this.path, name))));
      for (const [name, scratch] of staged) fs.renameSync(scratch, join(this.path, name));
    } finally {
      for (const scratch of staged.values()) fs.rmSync(scratch, { force: true });
    }
  }

  private readManifest(): { hashes: ReadonlyMap<string, unknown>; finished?: Finished } {
    try {
      const text = fs.readFileSync(join(this.path, MANIFEST), "utf8");
      const { format, files, finished } = JSON.parse(text) as { format: unknown; files: object; finished?: Finished };
      return format === MANIFEST_FORMAT ? { hashes: new Map(Object.entries(files)), finished } : { hashes: new Map() };
    } catch {
      return { hashes: new Map() }; // Without a sound list, no file is known to be ours.
    }
  }

  private removeUnchanged(hashes: ReadonlyMap<string, unknown>, isStale: (name: string) => boolean): void {
    for (const entry of fs.readdirSync(this.path, { withFileTypes: true })) {
      const path = join(this.path, entry.name);
      const candidate = entry.isFile() && hashes.has(entry.name) && isStale(entry.name);
      if (candidate && hashFile(path) === hashes.get(entry.name)) fs.rmSync(path);
    }
  }
}

/** Node's own recursive `mkdir` never returns where a file system answers "no such file" to every attempt. */
function makeFolder(path: string): void {
  if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  try {
    fs.mkdirSync(path);
  } catch (error) {
    const madeMeanwhile = errorCode(error) === "EEXIST" && fs.statSync(path).isDirectory();
    if (!madeMeanwhile) throw error;
  }
}

/** Returns the hash of what it wrote. */
function writeFile(path: string, produce: Producer): string {
  const hash = createHash("sha256");
  const descriptor = fs.openSync(path, "wx");
  try {
    inChunks(produce, (chunk) => {
      fs.writeFileSync(descriptor, chunk);
      hash.update(chunk);
    });
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("hex");
}

function hashFile(path: string): string {
  const hash = createHash("sha256");
  readInChunks(path, (chunk) => hash.update(chunk));
  return hash.digest("hex");
}

export function readInChunks(path: string, take: (chunk: Uint8Array) => void): void {
  const buffer = Buffer.alloc(65_536);
  const descriptor = fs.openSync(path, "r");
  try {
    for (let size; (size = fs.readSync(descriptor, buffer)) > 0;) take(buffer.subarray(0, size));
  } finally {
    fs.closeSync(descriptor);
  }
}
