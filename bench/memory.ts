import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outputOf } from "./contestants.ts";
import type { Measurement } from "./measurements.ts";

const SAMPLES = [100_000, 1_000_000, 10_000_000];
/** Two runs of one length differ by up to about this factor. */
const SAME_MEMORY = 1.05;

/** Every step is a sample, and the expects go through all of them. */
const MODEL = `model "Oscillator" { space = planar }
param samples = 1000
let T = samples * 1 ms
body weight: particle { center = [1.1, 0]; mass = 1 kg }
load coil: spring { on = weight.center; to = ground.at([0, 0]); stiffness = 1 N/m; length = 1 m }
output place = position(weight.center)
analysis swing: dynamic { duration = T; step = 1 ms }
expect max(swing.place.x) == 1.1 m within 1 mm
expect mean(swing.place.x.between(T / 2, T)) == 1 m within 1 cm
`;

/** Makes a process print its peak resident size, in kB, as its last line. */
const REPORTER = 'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';

/** The peak memory of the whole command, with its checkpoints, expects and files, against the length of the run. */
export function memory(): Measurement {
  const folder = mkdtempSync(join(tmpdir(), "limber-bench-"));
  try {
    const model = join(folder, "oscillator.mbs");
    writeFileSync(model, MODEL);
    const peaks = SAMPLES.map((samples) => {
      const run = ["run", model, "--set", `samples=${samples}`, "--out", folder, "--checkpoint", "1"];
      const printed = outputOf(process.execPath, ["--import", REPORTER, "dist/mbs.js", ...run]);
      return Number(printed.trim().split("\n").at(-1));
    });
    const ratios = peaks.map((peak, i) => peak / peaks[Math.max(0, i - 1)]);
    const lines = peaks.map((peak, i) => [
      `${SAMPLES[i]} samples`,
      `${(peak / 1024).toFixed(1)} MB`,
      i > 0 ? `${ratios[i].toFixed(2)} times the memory for ${SAMPLES[i] / SAMPLES[i - 1]} times the length` : "",
    ]);
    return { lines, sound: ratios.every((ratio) => ratio <= SAME_MEMORY) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
