import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, errorCode } from "../errors.ts";
import { canonicalPath } from "../files.ts";
import { inChunks, type Write } from "./chunks.ts";

/** Lists the files of the last run with their hashes, so that the next run knows which it may remove. */
const MANIFEST = ".limber-files.json";
const MANIFEST_FORMAT = 1;
const SCRATCH_NAME = /^\.limber-(\d+)-\w+\.tmp$/;

export const ANOTHER_FOLDER = "choose another folder with --out";

export type Producer = (write: Write) => void;

/** The folder that a run writes into. An earlier result stays whole until the new one is complete. */
export class ResultFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  /** Makes sure that these files can be written, and that none of them is an input of the model. */
  prepare(names: readonly string[], inputs: ReadonlySet<string>): void {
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
    this.removeAbandonedScratch();
  }

  /** The name holds the process's id, so that two runs in one folder keep apart. */
  scratchPath(purpose: string): string {
    return join(this.path, `.limber-${process.pid}-${purpose}.tmp`);
  }

  /** Writes every file under a scratch name, then renames them all, then removes what the last run left over. */
  publish(files: ReadonlyMap<string, Producer>, inputs: ReadonlySet<string>): void {
    const earlier = this.readManifest();
    const staged = new Map<string, string>();
    const stage = (name: string, produce: Producer): string => {
      const scratch = this.scratchPath(String(staged.size));
      staged.set(name, scratch);
      return writeFile(scratch, produce);
    };
    try {
      const hashes = Object.fromEntries([...files].map(([name, produce]) => [name, stage(name, produce)]));
      stage(MANIFEST, (write) => write(`${JSON.stringify({ format: MANIFEST_FORMAT, files: hashes })}\n`));
      // Before the renames: where names ignore letter case, an old name may be that of a new file.
      this.removeUnchanged(earlier, (name) => !files.has(name) && !inputs.has(canonicalPath(join(this.path, name))));
      for (const [name, scratch] of staged) fs.renameSync(scratch, join(this.path, name));
    } finally {
      for (const scratch of staged.values()) fs.rmSync(scratch, { force: true });
    }
  }

  private readManifest(): ReadonlyMap<string, unknown> {
    try {
      const text = fs.readFileSync(join(this.path, MANIFEST), "utf8");
      const { format, files } = JSON.parse(text) as { format: unknown; files: object };
      return new Map(format === MANIFEST_FORMAT ? Object.entries(files) : []);
    } catch {
      return new Map(); // Without a sound list, no file is known to be ours.
    }
  }

  private removeUnchanged(hashes: ReadonlyMap<string, unknown>, isStale: (name: string) => boolean): void {
    for (const entry of fs.readdirSync(this.path, { withFileTypes: true })) {
      const path = join(this.path, entry.name);
      const candidate = entry.isFile() && hashes.has(entry.name) && isStale(entry.name);
      if (candidate && hashFile(path) === hashes.get(entry.name)) fs.rmSync(path);
    }
  }

  private removeAbandonedScratch(): void {
    for (const entry of fs.readdirSync(this.path, { withFileTypes: true })) {
      const owner = SCRATCH_NAME.exec(entry.name)?.[1];
      if (owner && entry.isFile() && !isAnotherProcess(Number(owner))) {
        fs.rmSync(join(this.path, entry.name), { force: true });
      }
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

function isAnotherProcess(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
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
  const buffer = Buffer.alloc(65_536);
  const descriptor = fs.openSync(path, "r");
  try {
    for (let size; (size = fs.readSync(descriptor, buffer)) > 0;) hash.update(buffer.subarray(0, size));
  } finally {
    fs.closeSync(descriptor);
  }
  return hash.digest("hex");
}
