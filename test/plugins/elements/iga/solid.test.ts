import { expect, test } from "vitest";
import { runModel } from "../../../support/run.ts";

test("a clamp holds a spline solid between its vertices, and the solid bends as Timoshenko's beam", () => {
  const { outputs } = runModel(`element e: iga_solid { material = elastic { E = 1.2e5; nu = 0 }; degree = 2 }
    body b: solid { element = e; volume = block([0, 0, 0], [1, 0.1, 0.1]); divisions = [12, 2, 1] }
    joint wall: fixed { on = b.face(-x) }
    load p: force { on = b.face(x); value = [0, 0, 1] }
    output held = displacement(b.at([0, 0.013, 0.071])); output tip = displacement(b.at([1, 0.05, 0.05])).z
    analysis a: static { linear = true }`).analyses.a;
  expect(Math.hypot(...outputs.held.at(-1))).toBeLessThan(1e-9);
  expect(outputs.tip.at(-1) / (1 / 3 + 1 / 500)).toBeCloseTo(1, 2);
});
