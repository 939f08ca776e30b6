import * as fs from "node:fs";
import { join } from "node:path";
import { CheckpointError, checkpointNote, type Simulation } from "../../core/index.ts";
import { CommandError } from "../errors.ts";
import type { Checkpoints, History } from "../execute.ts";
import { scratchPath } from "../output/lock.ts";
import { Spool, type SpoolMark } from "../output/spool.ts";
import { printNote } from "../terminal.ts";
import { changesBetween, type Identity } from "./identity.ts";
import { WRITTEN, type Written, type WrittenMark } from "./written.ts";

export const CHECKPOINT = ".limber-checkpoint";
export const SAMPLES = ".limber-samples";

/** What the command adds to a checkpoint. Its keys are part of the stored format. */
interface Note extends History {
  readonly identity: Identity;
  readonly samples: SpoolMark;
  readonly written?: WrittenMark;
}

/** Keeps in a folder what a run needs to go on: the last checkpoint, and the samples up to it. */
export class Keeper implements Checkpoints {
  readonly seconds: number;
  readonly written: Written;
  earlier: Note | undefined;
  private readonly folder: string;
  private readonly simulation: Simulation;
  private readonly identity: Identity;
  private openSpool: Spool | undefined;
  private hasSaved = false;

  constructor(folder: string, simulation: Simulation, identity: Identity, seconds: number, written: Written) {
    this.written = written;
    this.folder = folder;
    this.simulation = simulation;
    this.identity = identity;
    this.seconds = seconds;
  }

  /** Whether the folder holds a checkpoint, of this run or of an earlier one. */
  get hasCheckpoint(): boolean {
    return fs.existsSync(this.pathOf(CHECKPOINT));
  }

  /** Until its first checkpoint, the samples of a run are scratch. */
  get spool(): Spool {
    return (this.openSpool ??= new Spool(scratchPath(this.folder, "samples")));
  }

  /** Takes the simulation to the checkpoint, unless its samples are lost. It changes only scratch files. */
  resume(modelPath: string): boolean {
    try {
      const bytes = fs.readFileSync(this.pathOf(CHECKPOINT));
      const note = checkpointNote(bytes) as Note | undefined;
      if (!note?.identity) throw new CheckpointError("the checkpoint was not written by mbs run");
      const changes = changesBetween(note.identity, this.identity, modelPath);
      if (changes.length > 0) {
        const hint = "put that back to go on, or leave out --resume to start afresh";
        throw new CommandError(`cannot resume the run in ${this.folder}: ${changes.join("; ")}`, hint);
      }
      if (note.written && !this.written.isWhole(note.written)) return false;
      if (fs.existsSync(this.pathOf(SAMPLES))) this.openSpool = Spool.reopen(this.pathOf(SAMPLES), note.samples);
      if (!this.openSpool) return false;
      this.simulation.restore(bytes);
      if (note.written) this.written.reopen(note.written);
      this.earlier = note;
      return (this.hasSaved = true);
    } catch (error) {
      if (!(error instanceof CheckpointError)) throw error;
      const hint = "leave out --resume to start afresh";
      throw new CommandError(`cannot resume the run in ${this.folder}: ${error.message}`, hint);
    }
  }

  /** An unfinished run goes only at the first sample, so that a model that cannot be assembled harms nothing. */
  startAfresh(): void {
    this.simulation.events.once("sample", () => this.hasSaved || this.discard());
  }

  /** A crash at any point leaves the last checkpoint or this one, each with all its samples. */
  save(history: History): void {
    if (!this.hasSaved) this.discard();
    const written = this.identity.formats && this.written.secure();
    if (written) syncFolder(this.pathOf(WRITTEN));
    const note: Note = { ...history, identity: this.identity, samples: this.spool.secure(), written };
    const scratch = scratchPath(this.folder, "checkpoint");
    const descriptor = fs.openSync(scratch, "wx");
    try {
      fs.writeFileSync(descriptor, this.simulation.checkpoint(note));
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (!this.hasSaved) {
      fs.renameSync(scratchPath(this.folder, "samples"), this.pathOf(SAMPLES));
      syncFolder(this.folder);
    }
    fs.renameSync(scratch, this.pathOf(CHECKPOINT));
    this.hasSaved = true;
    syncFolder(this.folder);
  }

  /** Removes the checkpoint and its samples, once all else in the folder is on the disk. The spool stays readable. */
  discard(): void {
    const paths = [CHECKPOINT, SAMPLES, WRITTEN].map((name) => this.pathOf(name)).filter((path) => fs.existsSync(path));
    if (paths.length > 0) syncFolder(this.folder);
    for (const path of paths) fs.rmSync(path, { recursive: true });
  }

  /** Says how to go on, if this run has left a checkpoint. */
  close(): void {
    this.openSpool?.close();
    if (!this.hasSaved || !this.hasCheckpoint) return;
    printNote(`to go on with the run in ${this.folder}, give the same command with --resume`);
  }

  private pathOf(name: string): string {
    return join(this.folder, name);
  }
}

/** Makes the renames so far outlast a loss of power. */
function syncFolder(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, "r");
    fs.fsyncSync(descriptor);
  } catch {
    // Windows and some network disks cannot do this for a folder.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
