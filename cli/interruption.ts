import { constants } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Turns Ctrl-C and its like into a request to stop, for the rest of the process, so that files are finished first. */
export class Interruption {
  /** As a shell reports a process that a signal ended; 0 until one comes. */
  exitStatus = 0;

  constructor() {
    for (const signal of SIGNALS) process.on(signal, () => (this.exitStatus = 128 + constants.signals[signal]));
  }

  /** A signal is seen only when the event loop turns, so this lets it turn. */
  async isRequested(): Promise<boolean> {
    await nextTurn();
    return this.exitStatus !== 0;
  }
}
