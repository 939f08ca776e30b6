import type { Simulation } from "../core/index.ts";
import type { Interruption } from "./interruption.ts";
import type { ProgressBar } from "./progress.ts";

/** How long the solver runs between looks at Ctrl-C and redraws of the progress bar. */
const SLICE_MS = 80;
/** After Ctrl-C, the solver goes on for up to this long to reach a safe point. */
const GRACE_MS = 2000;

export interface Saving {
  /** The least wall time between checkpoints. */
  readonly seconds: number;
  save(): void;
}

/** Runs a simulation until it ends or is interrupted, saving it as it goes. */
export async function drive(
  simulation: Simulation,
  bar: ProgressBar,
  interruption: Interruption,
  saving?: Saving,
): Promise<"ok" | "cancelled"> {
  let progress = { analysis: "", fraction: 0 };
  simulation.events.on("analysisStart", ({ name }) => (progress = { analysis: name, fraction: 0 }));
  simulation.events.on("progress", (latest) => (progress = latest));
  const interval = 1000 * (saving?.seconds ?? Infinity);
  let due = performance.now() + interval;
  try {
    while (advanceUntil(simulation, performance.now() + SLICE_MS, due)) {
      if (simulation.atSafePoint && performance.now() >= due) {
        saving?.save();
        due = performance.now() + interval;
      }
      bar.draw(progress.analysis, progress.fraction);
      if (await interruption.isRequested()) return stop(simulation, saving);
    }
    return "ok";
  } finally {
    bar.erase();
  }
}

function stop(simulation: Simulation, saving: Saving | undefined): "ok" | "cancelled" {
  if (saving && !simulation.atSafePoint && !advanceUntil(simulation, performance.now() + GRACE_MS, 0)) return "ok";
  if (simulation.atSafePoint) saving?.save();
  simulation.cancel();
  return "cancelled";
}

/** Stops at the time `end`, or at the first safe point after the time `due`. Returns whether there is more to do. */
function advanceUntil(simulation: Simulation, end: number, due: number): boolean {
  while (simulation.advance()) {
    const now = performance.now();
    if (now >= end || (now >= due && simulation.atSafePoint)) return true;
  }
  return false;
}
