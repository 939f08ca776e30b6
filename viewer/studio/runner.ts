import { formatSeconds } from "../format.ts";
import { Engine } from "./engine.ts";
import { type Draft, NO_RESULTS, type Outcome } from "./protocol.ts";

/** A step that goes on this long after Cancel is cut off, and the results with it. */
const GRACE_MS = 3000;
const ENDINGS = { ok: "Finished in", failed: "Stopped by an error after", cancelled: "Cancelled after" } as const;

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

interface RunControls {
  readonly button: HTMLButtonElement;
  readonly bar: HTMLProgressElement;
  readonly status: HTMLElement;
}

/** Gives each run a new worker, so that the editor's stays free and the run's memory is given back. */
export class Runner {
  private readonly address: string;
  private readonly controls: RunControls;
  private engine: Engine | undefined;
  private isCancelled = false;

  constructor(address: string, controls: RunControls) {
    this.address = address;
    this.controls = controls;
  }

  get isRunning(): boolean {
    return this.engine !== undefined;
  }

  /** Gives nothing if the run is abandoned. */
  async run(draft: Draft): Promise<Outcome | undefined> {
    const { bar, status } = this.controls;
    const start = performance.now();
    const engine = new Engine(this.address, ({ analysis, fraction }) => {
      bar.value = fraction;
      status.textContent = `${analysis}: ${Math.floor(100 * fraction)}%`;
    });
    this.enter(engine, "Starting");
    const outcome = await engine.ask("run", draft).catch((error: unknown): Outcome => ({
      ...NO_RESULTS,
      status: this.isCancelled ? "cancelled" : "failed",
      errors: [reasonOf(error)],
    }));
    if (this.engine !== engine) return undefined;
    this.enter(undefined, `${ENDINGS[outcome.status]} ${formatSeconds((performance.now() - start) / 1000)}`);
    return outcome;
  }

  cancel(): void {
    const { engine } = this;
    this.isCancelled = true;
    engine?.ask("cancel").catch(() => undefined);
    setTimeout(() => engine?.stop("the run was cut off within a step, so it has no results"), GRACE_MS);
  }

  abandon(): void {
    this.enter(undefined, "");
  }

  private enter(engine: Engine | undefined, text: string): void {
    const { button, bar, status } = this.controls;
    this.engine?.stop();
    this.engine = engine;
    this.isCancelled = false;
    button.textContent = engine ? "Cancel" : "Run";
    bar.hidden = !engine;
    bar.removeAttribute("value");
    status.textContent = text;
  }
}
