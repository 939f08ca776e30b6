import { mat, type Matrix3, type Site, vec, type Vector3 } from "../../../core/index.ts";
import { skewAxes } from "../../checks/rigid-motion.ts";
import type { Specimen } from "../../specimen.ts";
import type { Subject } from "../../subject.ts";

export const E = 2e6;
export const DENSITY = 1200;

/** A beam of unit length. With a shear factor of 1 and no Poisson effect, beam and continuum theories agree. */
export interface Layout {
  /** The lengths at which cells meet, from 0 to 1. */
  readonly knots: readonly number[];
  readonly height: number;
  readonly width: number;
  readonly nu: number;
  readonly axes: Matrix3;
  readonly origin: Vector3;
}

export const evenKnots = (cells: number): number[] => Array.from({ length: cells + 1 }, (_, k) => k / cells);

function unevenKnots(cells: number): number[] {
  return evenKnots(cells).map((s, k) => (k % cells === 0 ? s : s + (0.3 * Math.sin(2.4 * k)) / cells));
}

/** Thick enough for shear and the inertia of its sections to show. */
function stocky(subject: Subject): Layout {
  const cells = Math.max(4, subject.claims.fewestCells);
  const knots = subject.has("uneven_cells") ? unevenKnots(cells) : evenKnots(cells);
  return { knots, height: 0.2, width: 0.14, nu: 0, axes: mat.IDENTITY, origin: vec.ZERO };
}

/** Uneven cells along x. A cable in space bends alike in all directions, so it gets a square section. */
export function patch(subject: Subject): Layout {
  const layout = stocky(subject);
  return subject.space === "spatial" && !firstSite(subject).rotation ? { ...layout, width: layout.height } : layout;
}

export function skewed(subject: Subject, layout: Layout): Layout {
  return { ...layout, axes: skewAxes(subject.dimension), origin: subject.inSpace([0.4, -1.1, 0.8]) };
}

export const pointOf = ({ axes, origin }: Layout, s: number): Vector3 => vec.add(origin, mat.apply(axes, [s, 0, 0]));

export function propertiesOf({ height, width }: Layout): Record<"area" | "Iy" | "Iz", number> {
  return { area: width * height, Iy: (height * width ** 3) / 12, Iz: (width * height ** 3) / 12 };
}

function straightPath(subject: Subject, layout: Layout): string {
  const points = layout.knots.map((s) => subject.vector(pointOf(layout, s)));
  const up = subject.space === "spatial" ? `; up = ${subject.vector(mat.column(layout.axes, 1))}` : "";
  return `path = polyline([${points.join(", ")}]); divisions = ${points.length - 1}${up}`;
}

export function beamText(subject: Subject, layout: Layout, path = straightPath(subject, layout)): string {
  return `material stuff: elastic { E = ${E}; nu = ${layout.nu}; density = ${DENSITY} }
    section shape: rectangle { width = ${layout.width}; height = ${layout.height}; shear_factor = 1 }
    element tested: ${subject.element("material = stuff; section = shape")}
    body specimen: beam { element = tested; ${path} }\n`;
}

/** Holds the start, and leaves its cross-section free to contract. */
export function clampText(subject: Subject): string {
  if (subject.has("bending")) return "joint root: support { on = specimen.start; fix = [x, y, z, rx, ry, rz] }\n";
  return `joint root: support { on = specimen.start; fix = [x, y, z] }
    load guide: kit_guide { on = specimen; stiffness = ${E} }\n`;
}

const PROBES = {
  move: "displacement",
  tangent: "kit_tangent",
  y: "kit_turned_y",
  angle: "kit_angle",
  force: "kit_force",
  moment: "kit_moment",
};

/** Outputs such as `move0` and `move1`, for the sites at these lengths. */
export function probeText(lengths: readonly number[], ...names: (keyof typeof PROBES)[]): string {
  return lengths
    .flatMap((s, k) => names.map((name) => `output ${name}${k} = ${PROBES[name]}(specimen.at(${s}))\n`))
    .join("");
}

/** The length at one fraction of each cell. */
export const within = ({ knots }: Layout, fraction: number): number[] =>
  knots.slice(1).map((end, k) => knots[k] + fraction * (end - knots[k]));

/** A free patch in skew axes, with outputs on a node and inside a cell. */
export function freePatch(subject: Subject, regime?: "moving"): { layout: Layout; at: number[]; specimen: Specimen } {
  const layout = { ...skewed(subject, stocky(subject)), nu: 0.3 };
  const at = [layout.knots[1], within(layout, 0.3)[2]];
  const text = beamText(subject, layout) + probeText(at, "move", "tangent", "y", "angle");
  return { layout, at, specimen: subject.open(text, regime) };
}

/** It shows what the element's sites can say. */
export const firstSite = (subject: Subject): Site => freePatch(subject).specimen.body.beam!.siteAt(0);

export const twists = (subject: Subject): boolean =>
  subject.space === "spatial" && subject.has("twist") && firstSite(subject).rotation !== undefined;
