import { formatSeconds } from "../viewer/format.ts";
import { fastestLaps, type Lap, runLimber } from "./contestants.ts";
import type { Measurement } from "./measurements.ts";

const RUN_TIME = 5;
const MESHES = [
  ["ancf_brick", "[4, 1, 4]"],
  ["ancf_brick", "[2, 2, 2]"],
  ["ancf_tet", "[4, 1, 4]"],
];
/** The shift of the centre of mass, from an independent solution on refined meshes. */
const ANSWER = { time: 0.75, shift: 0.0396, tolerance: 0.001 };

/** Simulated seconds per wall second for the shaken tank. */
export function tank(rounds: number): Measurement {
  const runners = MESHES.map(([formulation, cells]) => (): Lap => {
    const overrides = { formulation, cells, run_time: `${RUN_TIME} s` };
    return runLimber({ file: "examples/sloshing-tank.mbs", overrides });
  });
  const laps = fastestLaps(runners, rounds);
  const areRight = laps.map((lap) => Math.abs(lap.valueOf("shift", ANSWER.time)[0] - ANSWER.shift) <= ANSWER.tolerance);
  const lines = laps.map(({ seconds, steps }, i) => [
    MESHES[i].join(" "),
    formatSeconds(seconds),
    `${steps} steps`,
    `${(RUN_TIME / seconds).toFixed(2)} simulated seconds a second${areRight[i] ? "" : ", WRONG ANSWER"}`,
  ]);
  return { lines, sound: areRight.every(Boolean) };
}
