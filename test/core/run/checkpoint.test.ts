import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CheckpointError, checkpointNote } from "../../../core/index.ts";
import { buildModel } from "../../support/run.ts";

const model = (name: string) => readFileSync(`test/cli/models/${name}.mbs`, "utf8");

const PENDULUM = `model "Pendulum" { space = planar; gravity = [0, -9.81] }
param n = 2
for i in 1..n {
  body link[i]: rigid { center = [i - 0.5, 0]; mass = 1 kg; inertia = 0.1 kg*m^2 }
  joint pin[i]: revolute { on = link[i].at([i - 1, 0]); to = if(i == 1, ground, link[i - 1]) }
}
load push: force { on = link[n].center; value = [abs(sin(5 * t)), 0] }
output tip = position(link[n].center)
output hold = reaction(pin[n])
`;
const swing = (keys = "") => `${PENDULUM}analysis swing: dynamic { duration = 3 s; ${keys} }`;

const CANTILEVER = `model "Cantilever" { space = planar }
material steel: elastic { E = 200 GPa; nu = 0.3; density = 7800 kg/m^3 }
section bar: rectangle { width = 10 mm; height = 10 mm }
element rod: ancf_cable { material = steel; section = bar }
body arm: beam { element = rod; path = line([0, 0], [1, 0]); divisions = 4 }
joint root: fixed { on = arm.start }
load pull: force { on = arm.end; value = [-100, -300] N }
output tip = position(arm.end)
`;

/** Everything that a simulation announces, but for the wall time. With `renew`, each safe point starts a new one. */
function transcript(source: string, renew: boolean) {
  const told: unknown[] = [];
  const listened = () => {
    const simulation = buildModel(source);
    simulation.events.on("analysisStart", (info) => told.push(info.name));
    simulation.events.on("sample", (row) => told.push(row.join()));
    simulation.events.on("warning", (warning) => told.push(warning));
    simulation.events.on("analysisEnd", (_, stats, findings) => told.push({ ...stats, seconds: 0 }, findings));
    return simulation;
  };
  let safePoints = 0;
  for (let simulation = listened(); simulation.advance();) {
    if (!simulation.atSafePoint) continue;
    safePoints++;
    if (!renew) continue;
    const bytes = simulation.checkpoint();
    (simulation = listened()).restore(bytes);
  }
  return { told, safePoints };
}

test.each([
  ["a belt with sticking contact", model("belt")],
  ["a redundant linkage in several analyses", model("linkage")],
  ["steps chosen by their error", swing()],
  ["fixed steps", swing("step = 2 ms")],
  ["the trapezoidal rule", swing("step = 2 ms; integrator = trapezoidal")],
  ["Adams' method", swing("tolerance = 1e-6; integrator = adams")],
  ...["adams", "hht", "trapezoidal"].map((formula) => [
    `TLISMNI with ${formula}`,
    swing(`step = 2 ms; integrator = tlismni { formula = ${formula} }`),
  ]),
  ["load steps, then modes", `${CANTILEVER}analysis bend: static {}\nanalysis modes: modal {}`],
  ["a path by arc length", `${CANTILEVER}analysis path: continuation {}`],
])("restoring at every safe point changes no bit: %s", (_, source) => {
  const unbroken = transcript(source, false);
  expect(unbroken.safePoints).toBeGreaterThan(1);
  expect(transcript(source, true)).toEqual(unbroken);
});

describe("a checkpoint", () => {
  const halfWay = () => {
    const simulation = buildModel(swing("step = 2 ms"));
    while (simulation.advance() && !simulation.atSafePoint);
    return simulation;
  };

  test("carries a note, and may lie anywhere in a buffer", () => {
    const bytes = halfWay().checkpoint({ by: "ü" });
    expect(checkpointNote(Uint8Array.of(0, ...bytes).subarray(1))).toEqual({ by: "ü" });
  });

  test("is refused if any byte is wrong or missing", () => {
    const bytes = halfWay().checkpoint();
    for (let i = 0; i < bytes.length; i++) {
      expect(() => checkpointNote(bytes.with(i, bytes[i] ^ 1))).toThrow(CheckpointError);
      expect(() => checkpointNote(bytes.subarray(0, i))).toThrow("damaged");
    }
    expect(() => checkpointNote(bytes.with(8, 2))).toThrow("format 2, from a later release");
  });

  test("is refused by a model of another layout, or by another integrator", () => {
    const bytes = halfWay().checkpoint();
    const longer = buildModel(swing("step = 2 ms"), { overrides: { n: "3" } });
    expect(() => longer.restore(bytes)).toThrow("coordinates, from 6 to 9");
    expect(() => buildModel(swing("integrator = adams")).restore(bytes)).toThrow('the analysis "swing"');
  });

  test("is taken only at a safe point, and restored only before the start", () => {
    const simulation = halfWay();
    const bytes = simulation.checkpoint();
    simulation.advance();
    expect(() => simulation.checkpoint()).toThrow("atSafePoint");
    expect(() => simulation.restore(bytes)).toThrow("before the simulation starts");
    simulation.cancel();
    expect(simulation.atSafePoint).toBe(false);
  });
});
