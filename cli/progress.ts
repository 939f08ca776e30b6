import { formatSeconds } from "../viewer/format.ts";
import { printable, stderr } from "./terminal.ts";

const BAR_WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal that is redrawn in place. Anywhere else it writes nothing. */
export class ProgressBar {
  private readonly started = performance.now();
  private visible = false;

  draw(label: string, fraction: number): void {
    if (!stderr.isTerminal) return;
    const done = Math.min(Math.max(fraction, 0), 1);
    const bar = "█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const elapsed = formatSeconds((performance.now() - this.started) / 1000);
    const line = `${bar} ${String(Math.floor(100 * done)).padStart(3)} %  ${printable(label)}  ${elapsed}`;
    // A line that wraps could not be erased.
    stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    this.visible = true;
  }

  erase(): void {
    if (this.visible) stderr.write(ERASE_LINE);
    this.visible = false;
  }
}
