import { appendFileSync } from "node:fs";
import type { FileSink, Registry } from "../../core/index.ts";
import { didYouMean, listed } from "../../dsl/report/suggest.ts";
import { CommandError } from "../errors.ts";
import { scratchPath } from "../output/lock.ts";
import { printNote } from "../terminal.ts";

const FILE_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.,~[\] -]{0,199}$/u;
/** Pieces are gathered up to this many bytes, since a writer may hand over a number at a time. */
const BUFFER_BYTES = 65_536;

/** The formats that `--format` names, each once. */
export function chosenFormats(names: readonly string[], registry: Registry): string[] {
  const known = registry.list("format").map(({ name }) => name);
  const unknown = names.find((name) => !registry.find("format", name));
  if (unknown === undefined) return [...new Set(names.map((name) => name.toLowerCase()))];
  const all = known.length > 0 ? `the formats are ${listed(known, "and")}` : "load a plugin that defines it";
  throw new CommandError(`there is no format "${unknown}"`, didYouMean(unknown, known) ?? all);
}

/** Keeps the files of writers under scratch names in the folder of a run, until they are published with the rest. */
export class ScratchSink implements FileSink {
  private readonly folder: string;
  private readonly taken: Set<string>;
  private readonly paths = new Map<string, string>();
  private readonly pending = new Map<string, Uint8Array[]>();
  private pendingBytes = 0;

  /** `taken` are the names of the run's other files. */
  constructor(folder: string, taken: readonly string[]) {
    this.folder = folder;
    this.taken = new Set(taken.map((name) => name.toLowerCase()));
  }

  append(name: string, data: string | Uint8Array): void {
    const path = this.paths.get(name) ?? this.open(name);
    const bytes = Buffer.from(data);
    if (this.pending.get(path)?.push(bytes) === undefined) this.pending.set(path, [bytes]);
    this.pendingBytes += bytes.length;
    if (this.pendingBytes >= BUFFER_BYTES) this.flush();
  }

  note(text: string): void {
    printNote(text);
  }

  /** The scratch path of each file, by its name. */
  close(): ReadonlyMap<string, string> {
    this.flush();
    return this.paths;
  }

  /** Returns the scratch path of a new file. */
  open(name: string): string {
    if (!FILE_NAME.test(name)) throw new Error(`${JSON.stringify(name)} is not a plain file name`);
    if (this.taken.has(name.toLowerCase())) throw new Error(`the run has another file called ${name}`);
    const path = scratchPath(this.folder, `format${this.paths.size}`);
    this.taken.add(name.toLowerCase());
    this.paths.set(name, path);
    return path;
  }

  private flush(): void {
    for (const [path, pieces] of this.pending) appendFileSync(path, Buffer.concat(pieces));
    this.pending.clear();
    this.pendingBytes = 0;
  }
}
