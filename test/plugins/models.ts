import { expect } from "vitest";
import { ModelError } from "../../core/index.ts";
import { runModel } from "../support/run.ts";

export const g = 9.81;
export const PLANE = `model "Test" { space = planar }\n`;
export const SPACE = `model "Test" { space = spatial }\n`;
export const HEAVY_PLANE = `model "Test" { space = planar; gravity = [0, -${g}] }\n`;
export const HEAVY_SPACE = `model "Test" { gravity = [0, -${g}, 0] }\n`;

/** For tests that run in both spaces. `v` writes a vector, and `axial` a moment or rotation about z. */
export const SPACES = [
  { space: "planar", model: PLANE, heavy: HEAVY_PLANE, v: (x, y) => `[${x}, ${y}]`, axial: (z) => `${z}` },
  { space: "spatial", model: SPACE, heavy: HEAVY_SPACE, v: (x, y) => `[${x}, ${y}, 0]`, axial: (z) => `[0, 0, ${z}]` },
];

/** A steel strip, as the element `e`. */
export const STRIP = `
  material steel: elastic { E = 200 GPa; density = 8000 kg/m^3 }
  section flat: rectangle { width = 30 mm; height = 10 mm }
  element e: ancf_cable { material = steel; section = flat }
`;
export const [AREA, EA, EI, RHO_A] = [3e-4, 6e7, 500, 2.4];

/** That strip as the beam `b`, 1 m long and clamped at its start. */
export const cantilever = (v, divisions = 4) => `${STRIP}
  body b: beam { element = e; path = line(${v(0, 0)}, ${v(1, 0)}); divisions = ${divisions} }
  joint clamp: fixed { on = b.start }
`;

/** A rigid body of 5 kg, with 2 kg*m^2 about every axis. */
export const ball = (name, center, more = "") =>
  `body ${name}: rigid { center = ${center}; shape = sphere(1); mass = 5; ${more} }\n`;

export const STATIC = "\nanalysis run: static\n";
export const dynamic = (duration, steps = 1000) =>
  `\nanalysis run: dynamic { duration = ${duration}; step = ${duration / steps} }\n`;
/** Its first sample has the consistent velocities, accelerations and reactions. */
export const INSTANT = dynamic(1e-4, 1);

/** Runs a model, and gives every sample of the analysis `run`, with the first and last of each output. */
export function simulate(source, options?) {
  const result = runModel(source, options);
  const { outputs, ...rest } = result.analyses.run;
  const sample = (index) => Object.fromEntries(Object.entries(outputs).map(([name, all]) => [name, all.at(index)]));
  return { ...rest, all: outputs, first: sample(0), last: sample(-1), warnings: result.warnings };
}

/** The message and hint with which a model is refused. */
export function refusal(source, options?) {
  try {
    runModel(source + INSTANT, options);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    expect(error.diagnostics[0].location).toBeDefined();
    return error.message;
  }
  throw new Error("the model was accepted");
}

/** Compares within a share of the largest expected component, or absolutely if all are zero. Missing ones are zero. */
export function near(actual, expected, tolerance = 1e-6) {
  const [got, want] = [[actual].flat(), [expected].flat()];
  const scale = Math.max(...want.map(Math.abs)) || 1;
  const error = Math.max(...[...got, ...want].map((_, i) => Math.abs((got[i] ?? 0) - (want[i] ?? 0))));
  expect(error / scale, `${JSON.stringify(actual)} should be ${JSON.stringify(expected)}`).toBeLessThan(tolerance);
}

/** Compares an axial result, which is one number in a plane, with a value about z. */
export function nearZ(actual, expected, tolerance = 1e-6) {
  near(actual, typeof actual === "number" ? expected : [0, 0, expected], tolerance);
}
