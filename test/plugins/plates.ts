import { expect } from "vitest";
import { ModelError } from "../../core/index.ts";
import { buildModel, runModel } from "../support/run.ts";

export const ELEMENTS = ["ancf_thin_plate", "ancf_plate"];
export const LINEAR = "\nanalysis run: static { linear = true }\n";
export const SQUARE = "patch([0, 0, 0], [1, 0, 0], [0, 1, 0])";

/** The plate `p`. Unless `E` is given, its bending stiffness is 1; its mass per area is 1. */
export function plate(element, surface, divisions, { h = 0.002, nu = 0.3, E = 0, more = "" } = {}) {
  return `
    material m: elastic { E = ${E || (12 * (1 - nu * nu)) / h ** 3}; nu = ${nu}; density = ${1 / h}; ${more} }
    element e: ${element} { material = m; thickness = ${h} }
    body p: plate { element = e; surface = ${surface}; divisions = [${divisions}] }
  `;
}

/** The sides of the unit square. */
export const [SOUTH, EAST, NORTH, WEST] = [
  "[0, 0, 0], [1, 0, 0]",
  "[1, 0, 0], [1, 1, 0]",
  "[0, 1, 0], [1, 1, 0]",
  "[0, 0, 0], [0, 1, 0]",
].map((ends) => `p.edge(${ends})`);

/** The last value of each output of the analysis `run`. */
export function finals(source) {
  const { outputs } = runModel(source).analyses.run;
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
}

export const expectWithin = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

/** The message and hint with which a model is refused. */
export function refusalOf(source) {
  try {
    buildModel(source);
  } catch (error) {
    if (error instanceof ModelError)
      return error.diagnostics.map(({ message, hint }) => `${message}; ${hint}`).join("\n");
    throw error;
  }
  return "accepted";
}
