/** Chooses what is drawn, so that a large model costs about as much to film as a small one. */
import { type BeamGeometry, type Body, type Pen, type PointFields, type Station, vec } from "../../core/index.ts";
import type { MovingCell } from "../../plugins/bodies/beam/beam-body.ts";
import { drawBeam } from "../../plugins/bodies/beam/drawing.ts";

/** The beams share this many stretches, but each keeps a few. */
const STRETCHES = 256;
const FEWEST_STRETCHES = 8;
/** Beyond this many rigid bodies and particles, so many of them are drawn, as dots. */
const MOST_SHAPES = 1000;
/** Of the detail that a file for post-processing gets. */
const DETAIL = { plate: 0.45, solid: 0.1, beam: 0.35 };

export interface Cast {
  readonly bodies: readonly Body[];
  /** What has been left out, for the reader. */
  readonly notes: readonly string[];
}

/** At most `most` items, evenly spread, with the first and the last. */
export function spread<T>(items: readonly T[], most: number): T[] {
  const count = Math.min(items.length, most);
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1 || 1))]);
}

/** The same body, drawn in another way. */
export function redrawn(body: Body, draw: Body["draw"]): Body {
  return Object.create(body, { draw: { value: draw } }) as Body;
}

/** Only these are shown, and the others would cost most of a frame. */
function shownOf({ displacement, stress, axial_force }: PointFields): PointFields {
  return { displacement, stress, axial_force, velocity: vec.ZERO };
}

function sparing(pen: Pen, detail: number): Pen {
  return {
    detail,
    point: (reference) => pen.point(reference),
    cell: (shape, points) => pen.cell(shape, points),
    describe: (points, fields, like) => pen.describe(points, () => fields().map(shownOf), like),
    describeAll: (points, data, fields) => pen.describeAll(points, data, (own) => shownOf(fields(own))),
  };
}

/** Cells that each span several elements. They know only their ends. */
function coarseCells(beam: BeamGeometry, most: number): MovingCell[] {
  const sites = spread(beam.boundaries, most + 1).map((s) => beam.siteAt(s));
  return sites.slice(1).map((end, k) => {
    const siteAt = (fraction: number): typeof end => sites[k + Math.round(fraction)];
    const at = (fraction: number): Station => {
      const { station, reference } = siteAt(fraction);
      return { ...station!, position: reference, curvature: vec.ZERO };
    };
    const length = end.station!.s - sites[k].station!.s;
    return { cell: { ends: [k, k + 1], length, at }, motion: (_, fraction) => siteAt(fraction) };
  });
}

export function castOf(all: readonly Body[]): Cast {
  const most = Math.max(FEWEST_STRETCHES, Math.floor(STRETCHES / all.filter(({ beam }) => beam).length));
  const isFine = ({ beam }: Body): boolean => beam !== undefined && beam.boundaries.length > most + 1;
  const shapes = all.filter(({ center, whole }) => center && !whole);
  const isCrowded = shapes.length > MOST_SHAPES;
  const crowd = new Set(isCrowded ? shapes : []);
  const dots = spread([...crowd], MOST_SHAPES).map((body) => redrawn(body, undefined));
  const others = all
    .filter((body) => !crowd.has(body))
    .map((body) => {
      const { beam } = body;
      if (!body.draw) return body;
      if (beam && isFine(body)) return redrawn(body, (pen) => drawBeam(sparing(pen, 0), beam, coarseCells(beam, most)));
      const share = beam ? DETAIL.beam : body.solid ? DETAIL.solid : body.plate ? DETAIL.plate : 1;
      return redrawn(body, (pen) => body.draw!(sparing(pen, share * pen.detail)));
    });
  const notes = [
    ...(all.some(isFine) ? [`Finely divided beams are drawn through ${most + 1} of their nodes.`] : []),
    ...(isCrowded ? [`Of ${shapes.length} bodies, ${MOST_SHAPES} are drawn, as dots.`] : []),
  ];
  return { bodies: [...others, ...dots], notes };
}
