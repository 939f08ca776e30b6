import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { CommandError, errorCode, reason } from "./errors.ts";

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
const FULL_PIPE_WAIT_MS = 2;

/** Standard output or error. Writes wait for the reader, so that a long result never piles up in memory. */
export class Channel {
  readonly isTerminal: boolean;
  readonly colour: boolean;
  private readonly descriptor: 1 | 2;
  private closed = false;

  constructor(descriptor: 1 | 2) {
    this.descriptor = descriptor;
    this.isTerminal = isatty(descriptor) && process.env.TERM !== "dumb";
    this.colour = this.isTerminal && !process.env.NO_COLOR;
  }

  write(text: string | Uint8Array): void {
    const bytes = typeof text === "string" ? Buffer.from(text) : text;
    for (let done = 0; done < bytes.length && !this.closed;) done += this.writeSome(bytes, done);
  }

  line(text = ""): void {
    this.write(`${text}\n`);
  }

  paint(style: keyof typeof STYLES, text: string): string {
    return this.colour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
  }

  private writeSome(bytes: Uint8Array, from: number): number {
    try {
      return writeSync(this.descriptor, bytes, from);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EAGAIN") {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
        return 0;
      }
      this.closed = true;
      // A reader that has seen enough is no fault, and a fault of standard error has nowhere to be told.
      if (code === "EPIPE" || code === "ECONNRESET" || this.descriptor === 2) return 0;
      throw new CommandError(`cannot write to standard output: ${reason(error)}`);
    }
  }
}

export const stdout = new Channel(1);
export const stderr = new Channel(2);

export function printError({ message, hint }: CommandError): void {
  stderr.line(`mbs: ${stderr.paint("red", "error:")} ${printable(message)}`);
  if (hint) stderr.line(`  ${hint}`);
}

export function printNote(text: string): void {
  stderr.line(`mbs: ${printable(text)}`);
}

/** Text from a model, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Lines whose columns are aligned. A column that is empty throughout takes no room. */
export function aligned(rows: readonly (readonly string[])[], indent = ""): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const pad = (cell: string, i: number): string => (widths[i] > 0 ? cell.padEnd(widths[i] + 2) : "");
  return rows.map((row) => (indent + row.map(pad).join("")).trimEnd());
}
