import { API_VERSION, define, field } from "../../core/index.ts";
import { buildModel } from "../support/run.ts";

export const [E, NU, DENSITY] = [1e6, 0.3, 1000];
export const LINEAR = "\nanalysis run: static { linear = true }\n";
export const ELEMENTS = ["ancf_brick", "ancf_tet"];
export const DOWN = `model "Test" { gravity = [0, 0, -9.81] }\n`;

/** A body `b`. */
export const solid = (element, volume, divisions?, { options = "", keys = "", nu = NU } = {}) => `
  material stuff: elastic { E = ${E}; nu = ${nu}; density = ${DENSITY} }
  element cell: ${element} { material = stuff; ${options} }
  body b: solid { element = cell; volume = ${volume}; ${divisions ? `divisions = [${divisions}];` : ""} ${keys} }\n`;

export const CUBE = "block([0, 0, 0], [1, 1, 1])";

/** A body as a model builds it, without a run. */
export function bodyIn(source, name = "b", files = {}) {
  let found;
  const seen = define("load", {
    name: "seen",
    summary: "Notes its body.",
    keys: { on: field.reference("the body", "body") },
    create: ({ on }) => void (found = on),
  });
  const plugins = [{ name: "seeing", apiVersion: API_VERSION, types: [seen] }];
  buildModel(`${source}\nload look: seen { on = ${name} }${LINEAR}`, { plugins, files });
  return found;
}
