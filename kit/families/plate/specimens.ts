import { mat, type Matrix3, vec, type Vector3 } from "../../../core/index.ts";
import { skewAxes } from "../../checks/rigid-motion.ts";
import type { Specimen } from "../../specimen.ts";
import type { Subject } from "../../subject.ts";

export const E = 2e6;
export const DENSITY = 1200;

/** A parallelogram with one side of unit length along its local x. */
export interface Layout {
  readonly width: number;
  /** How far along x the far side is shifted. */
  readonly lean: number;
  readonly thickness: number;
  readonly nu: number;
  readonly cells: readonly [number, number];
  readonly axes: Matrix3;
  readonly origin: Vector3;
}

export function rectangle(subject: Subject, cells: readonly number[], width: number, thickness: number): Layout {
  const [n1, n2] = cells.map((count) => Math.max(count, subject.claims.fewestCells));
  return { width, lean: 0, thickness, nu: 0.3, cells: [n1, n2], axes: mat.IDENTITY, origin: vec.ZERO };
}

export const turned = (layout: Layout): Layout => ({ ...layout, axes: skewAxes(3), origin: [0.4, -1.1, 0.8] });

/** The point at fractions of the two sides, and a height. */
export function pointOf({ axes, origin, width, lean }: Layout, a: number, b: number, height = 0): Vector3 {
  return vec.add(origin, mat.apply(axes, [a + lean * b, width * b, height]));
}

export const text = (vector: Vector3): string => `[${vector.join(", ")}]`;
export const siteText = (layout: Layout, a: number, b: number, height = 0): string =>
  `specimen.at(${text(pointOf(layout, a, b, height))})`;

/** The side at the start (0) or end (1) of local x. */
export const endText = (layout: Layout, a: number): string =>
  `specimen.edge(${text(pointOf(layout, a, 0))}, ${text(pointOf(layout, a, 1))})`;

function patchText(layout: Layout): string {
  const edges = [pointOf(layout, 1, 0), pointOf(layout, 0, 1)].map((corner) => text(vec.sub(corner, layout.origin)));
  return `patch(${text(layout.origin)}, ${edges.join(", ")})`;
}

export function plateText(subject: Subject, layout: Layout, surface = patchText(layout)): string {
  return `material stuff: elastic { E = ${E}; nu = ${layout.nu}; density = ${DENSITY} }
    element tested: ${subject.element(`material = stuff; thickness = ${layout.thickness}`)}
    body specimen: plate { element = tested; surface = ${surface}; divisions = [${layout.cells.join(", ")}] }\n`;
}

/** A node, and a point inside a cell and off the mid-surface. */
export const PROBED = [
  [1, 0, 0],
  [0.3, 0.8, 0.03],
] as const;

/** A free, thick and skew patch in skew axes. */
export function freePatch(subject: Subject, regime?: "moving"): { layout: Layout; specimen: Specimen } {
  const layout = { ...turned(rectangle(subject, [2, 2], 0.7, 0.1)), lean: 0.25 };
  const outputs = PROBED.map(([a, b, height], k) => {
    const site = siteText(layout, a, b, height);
    return `output move${k} = displacement(${site}); output y${k} = kit_turned_y(${site})\n`;
  });
  return { layout, specimen: subject.open(plateText(subject, layout) + outputs.join(""), regime) };
}
