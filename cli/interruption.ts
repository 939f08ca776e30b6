import { constants } from "node:os";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** One Ctrl-C comes twice within this time under a program that passes signals on, as npm does. */
const ECHO_MS = 100;

/** Turns the first Ctrl-C or its like into a request to stop, so that files are finished first. */
export class Interruption {
  /** As a shell reports a process that a signal ended; 0 until one comes. */
  exitStatus = 0;
  private isArmed = false;

  constructor() {
    for (const signal of SIGNALS) process.on(signal, () => (this.exitStatus ||= 128 + constants.signals[signal]));
  }

  /** A signal is seen only when the event loop turns, so this lets it turn. After that, Ctrl-C ends the process. */
  async isRequested(): Promise<boolean> {
    await nextTurn();
    if (this.exitStatus !== 0 && !this.isArmed) {
      this.isArmed = true;
      await sleep(ECHO_MS);
      process.removeAllListeners("SIGINT");
    }
    return this.exitStatus !== 0;
  }
}
