import { createHash, randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { encoderOf } from "../../dsl/format/encoding.ts";
import { decodeText } from "../../dsl/index.ts";
import type { FolderCalls, Versioned } from "../../viewer/studio/protocol.ts";
import { reason } from "../errors.ts";

const MOST_BYTES = 100e6;

const isModel = (name: string): boolean => /\.mbs$/i.test(name);
const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;
const versionOf = (bytes: Uint8Array | undefined): string | null =>
  bytes ? createHash("sha256").update(bytes).digest("hex") : null;

function contentsOf(path: string): Buffer {
  const entry = fs.statSync(path);
  if (!entry.isFile()) throw new Error("it is not a plain file");
  if (entry.size > MOST_BYTES) throw new Error("it is too big for the studio; use mbs run");
  return fs.readFileSync(path);
}

const contentsIfAny = (path: string): Buffer | undefined => (exists(path) ? contentsOf(path) : undefined);

/** With the line ends and the encoding of the old file, or in UTF-8 if that cannot hold the text. */
function encodedLike(old: Uint8Array | undefined, edited: string): Uint8Array {
  const text = old && decodeText(old).includes("\r\n") ? edited.replace(/\r?\n/g, "\r\n") : edited;
  const bytes = old && encoderOf(old)?.(text);
  return bytes && decodeText(bytes) === text ? bytes : Buffer.from(text);
}

/** A reader sees the old file or the new one. `check` may throw, at the last moment, to keep the old one. */
export function writeWhole(path: string, bytes: Uint8Array | string, check?: () => void): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old) fs.accessSync(path, fs.constants.W_OK);
  const scratch = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(scratch, bytes, { flag: "wx", mode: old?.mode, flush: true });
    if (old && process.getuid?.() === 0) fs.chownSync(scratch, old.uid, old.gid);
    if (old) fs.chmodSync(scratch, old.mode);
    check?.();
    fs.renameSync(scratch, path);
  } finally {
    fs.rmSync(scratch, { force: true });
  }
}

function attempt<R>(action: string, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw new Error(`cannot ${action}: ${reason(error)}`, { cause: error });
  }
}

/** The only files that the studio reaches: those inside one folder that are not hidden. It writes only models. */
export class ModelFolder implements FolderCalls {
  readonly path: string;

  constructor(path: string) {
    this.path = fs.realpathSync(path);
  }

  get models(): string[] {
    const names = fs.readdirSync(this.path);
    return names.filter((name) => isModel(name) && !name.startsWith(".")).toSorted();
  }

  /** A model that does not exist yet is empty. */
  open({ name }: { name: string }): Versioned {
    const bytes = attempt(`open ${name}`, () => contentsIfAny(this.locateModel(name)));
    return { text: bytes ? decodeText(bytes) : "", version: versionOf(bytes) };
  }

  read({ name }: { name: string }): { base64: string } {
    return { base64: contentsOf(this.locate(name)).toString("base64") };
  }

  save({ name, text, version }: { name: string } & Versioned): Versioned {
    return attempt(`save ${name}`, () => {
      const path = this.locateModel(name);
      const bytes = encodedLike(contentsIfAny(path), text);
      writeWhole(path, bytes, () => {
        const current = versionOf(contentsIfAny(path));
        if (current === version || current === null) return;
        if (version === null) throw new Error("a file has that name already; type another name");
        throw new Error("it has changed on disk since it was opened; save under another name, or Revert to load it");
      });
      return { text, version: versionOf(bytes) };
    });
  }

  private locateModel(name: string): string {
    const path = this.locate(name);
    if (!isModel(path)) throw new Error("the name of a model ends in .mbs");
    return path;
  }

  /** The path without links. It must be inside both as written and as it turns out. */
  private locate(name: string): string {
    const path = this.inside(resolve(this.path, name));
    if (exists(path)) return this.inside(fs.realpathSync(path));
    return join(this.inside(fs.realpathSync(dirname(path))), basename(path));
  }

  private inside(path: string): string {
    const near = relative(this.path, path);
    const parts = near.split(sep);
    if (parts[0] === ".." || isAbsolute(near))
      throw new Error("it is outside the model's folder, where the studio does not reach");
    if (parts.some((part) => part.startsWith("."))) throw new Error("the studio does not reach hidden files");
    return path;
  }
}
