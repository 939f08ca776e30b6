import type { Vector3 } from "../../../core/index.ts";
import type { Specimen } from "../../specimen.ts";
import type { Subject } from "../../subject.ts";
import { DENSITY, E, text } from "../plate/specimens.ts";

export const SIZE: Vector3 = [1, 0.7, 0.4];

export function solidText(subject: Subject, volume: string, cells: readonly number[], nu = 0.3): string {
  const divisions = cells.map((count) => Math.max(count, subject.claims.fewestCells));
  return `material stuff: elastic { E = ${E}; nu = ${nu}; density = ${DENSITY} }
    element tested: ${subject.element("material = stuff")}
    body specimen: solid { element = tested; volume = ${volume}; divisions = [${divisions.join(", ")}] }\n`;
}

export const blockText = (subject: Subject, cells: readonly number[], size = SIZE, nu?: number): string =>
  solidText(subject, `block([0, 0, 0], ${text(size)})`, cells, nu);

/** A node, and a point inside a cell. */
export const PROBED: readonly Vector3[] = [SIZE, [0.3, 0.45, 0.13]];

/** A free block of one cell. */
export function smallest(subject: Subject, regime?: "moving"): Specimen {
  const outputs = PROBED.map((point, k) => {
    const site = `specimen.at(${text(point)})`;
    return `output move${k} = displacement(${site}); output y${k} = kit_turned_y(${site})\n`;
  });
  return subject.open(blockText(subject, [1, 1, 1]) + outputs.join(""), regime);
}
