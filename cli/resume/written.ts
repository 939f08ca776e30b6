import * as fs from "node:fs";
import { join } from "node:path";
import type { Writers } from "../../core/index.ts";
import { scratchPath } from "../output/lock.ts";
import type { ScratchSink } from "../plugins/formats.ts";

export const WRITTEN = ".limber-written";

/** How far the formats had come at a checkpoint. Its keys are part of the stored format. */
export interface WrittenMark {
  /** The name and length of each file. */
  readonly files: readonly (readonly [string, number])[];
  readonly writers: readonly unknown[];
}

/** Keeps the files of formats for a checkpoint, in a folder of links to them. Files only grow, so a length marks each. */
export class Written {
  readonly sink: ScratchSink;
  writers: Writers | undefined;
  private readonly folder: string;
  private readonly secured = new Map<string, number>();

  constructor(folder: string, sink: ScratchSink) {
    this.folder = folder;
    this.sink = sink;
  }

  secure(): WrittenMark {
    fs.mkdirSync(join(this.folder, WRITTEN), { recursive: true });
    const files = [...this.sink.close()].map(([name, path], index) => {
      const { size } = fs.statSync(path);
      if (this.secured.get(name) !== size) this.keep(path, index);
      this.secured.set(name, size);
      return [name, size] as const;
    });
    return { files, writers: this.writers!.save() };
  }

  isWhole({ files }: WrittenMark): boolean {
    const sizeOf = (index: number): number => fs.statSync(this.pathOf(index), { throwIfNoEntry: false })?.size ?? -1;
    return files.every(([, length], index) => sizeOf(index) >= length);
  }

  /** Hands the sink copies, since a kept file may also be one of a published result. */
  reopen({ files }: WrittenMark): void {
    files.forEach(([name, length], index) => {
      const path = this.sink.open(name);
      fs.copyFileSync(this.pathOf(index), path, fs.constants.COPYFILE_FICLONE);
      fs.truncateSync(path, length);
      this.secured.set(name, length);
    });
  }

  private keep(path: string, index: number): void {
    const link = scratchPath(this.folder, "link");
    try {
      fs.linkSync(path, link);
    } catch {
      fs.copyFileSync(path, link); // Some disks have no links.
    }
    const descriptor = fs.openSync(link, "r+");
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(link, this.pathOf(index));
    // Renaming a link onto another of the same file leaves both.
    fs.rmSync(link, { force: true });
  }

  private pathOf(index: number): string {
    return join(this.folder, WRITTEN, String(index));
  }
}
