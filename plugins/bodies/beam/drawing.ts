import { type BeamGeometry, mat, type Pen, sectionAt, undeformed, vec } from "../../../core/index.ts";
import type { MovingCell } from "./beam-body.ts";
import { fieldsOnRim } from "./drawing-fields.ts";
import { outlineOf } from "./drawing-outline.ts";

/** A beam is drawn through about this many cross-sections, and at least one for each node. */
const SECTIONS = 256;
const MOST_PIECES = 8;

interface Ring {
  readonly points: readonly number[];
  readonly isHollow: boolean;
}

function drawRing(pen: Pen, beam: BeamGeometry, { cell, motion }: MovingCell, u: number): Ring {
  const { s, axes } = cell.at(u);
  const section = sectionAt(beam.section, cell, u);
  const { rim, isHollow } = outlineOf(section);
  const moving = motion(cell, u);
  const reference = vec.from(undeformed(moving.position));
  const points = rim.map(([y, z]) => pen.point(vec.add(reference, mat.apply(axes, [0, y, z]))));
  const site = { ...moving, reference, station: { s, axes } };
  pen.describeAll(points, rim, (data) => fieldsOnRim(site, section, beam.material, data));
  return { points, isHollow };
}

/** Whether there is neither a kink nor a step in the section between two cells. */
function runsOn({ section }: BeamGeometry, { cell }: MovingCell, next: MovingCell | undefined): boolean {
  if (!next) return false;
  const [before, after] = [sectionAt(section, cell, 1), sectionAt(section, next.cell, 0)];
  const turn = mat.contract(cell.at(1).axes, next.cell.at(0).axes) / 3;
  return [turn, before.height / after.height, before.area / after.area].every((ratio) => Math.abs(ratio - 1) < 1e-6);
}

function join(pen: Pen, { points: from }: Ring, { points: to }: Ring): void {
  // A section that changes its form has rings of different counts.
  const sides = Math.max(from.length, to.length);
  const at = (ring: readonly number[], k: number): number => ring[Math.floor((k * ring.length) / sides) % ring.length];
  for (let k = 0; k < sides; k++) pen.cell("quad", [at(from, k), at(from, k + 1), at(to, k + 1), at(to, k)]);
}

/** Draws the skin. On a coarse mesh each cell has its own end rings, so that the jumps of its forces show. */
export function drawBeam(pen: Pen, beam: BeamGeometry, cells: readonly MovingCell[]): void {
  const pieces = Math.min(Math.max(Math.floor((SECTIONS * pen.detail) / cells.length), 1), MOST_PIECES);
  let last: Ring | undefined;
  let isJoined = beam.closed && runsOn(beam, cells.at(-1)!, cells[0]);
  cells.forEach((cell, i) => {
    let ring = pieces === 1 && isJoined && last ? last : drawRing(pen, beam, cell, 0);
    if (!isJoined && !ring.isHollow) pen.cell("polygon", ring.points.toReversed());
    for (let k = 1; k <= pieces; k++) join(pen, ring, (ring = drawRing(pen, beam, cell, k / pieces)));
    isJoined = runsOn(beam, cell, cells[i + 1] ?? (beam.closed ? cells[0] : undefined));
    if (!isJoined && !ring.isHollow) pen.cell("polygon", ring.points);
    last = ring;
  });
}
