import {
  type BeamCell,
  type BeamElement,
  type BeamGeometry,
  type Body,
  type BuildContext,
  gaussLegendre,
  mat,
  type Motion,
  type Pen,
  type QuadratureRule,
  type Region,
  type Sample,
  type Site,
  undeformed,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { sectionMatrices } from "../../sections/matrices.ts";
import { formatNumber, formatPoint, offsetBetween, snap } from "../../common/geometry.ts";
import { refuseWithoutAxes, riding } from "../../common/kinematics.ts";
import { type FramedPiece, nearestStation } from "./centreline.ts";
import { drawBeam } from "./drawing.ts";

/** A cell, and how the points of its mesh move. */
export interface MovingCell {
  readonly cell: BeamCell;
  readonly motion: (cell: BeamCell, fraction: number) => Motion;
}

/** As shares of a beam's length: round-off, and how far a point that was typed with few digits may miss. */
const ROUND_OFF = 1e-11;
const NEAR = 1e-4;

const LOAD_RULE = gaussLegendre(3);

/** Finds the sites of a beam that has been discretised. */
export class BeamBody implements Body {
  readonly kind = "body";
  readonly name: string;
  readonly mass: number;
  readonly beam: BeamGeometry;
  readonly whole: Region;
  readonly volume: () => number;
  /** The ends of cells, by number, at which the forces may jump: kinks, and the places that the model names. */
  readonly jumps: number[] = [];
  /** Where each cell takes spread loads. */
  readonly rule: QuadratureRule;
  private readonly pieces: readonly FramedPiece[];
  private readonly cells: readonly MovingCell[];
  private readonly context: BuildContext;
  private readonly sites = new Map<string, Site>();

  constructor(
    { material, section, loadRule = LOAD_RULE }: BeamElement,
    pieces: readonly FramedPiece[],
    cells: readonly MovingCell[],
    closed: boolean,
    context: BuildContext,
  ) {
    this.name = context.name;
    this.rule = loadRule;
    this.pieces = pieces;
    this.cells = cells;
    this.context = context;
    const length = cells.at(-1)!.cell.at(1).s;
    const boundaries = [...cells.map(({ cell }) => cell.at(0).s), length];
    // A section refuses a size that is not positive, and no quadrature point lies at an end.
    for (const s of boundaries) section.at(s);
    this.beam = { length, closed, boundaries, material, section, siteAt: (s): Site => this.siteAlong(s) };
    this.whole = {
      kind: "region",
      body: this,
      samples: (): Sample[] => this.samples(),
      nodes: (): Site[] => boundaries.slice(0, closed ? -1 : undefined).map((s) => this.siteAlong(s)),
    };
    const integral = (perLength: (s: number) => number): number =>
      cells
        .flatMap(({ cell: { length: h } }, i) =>
          LOAD_RULE.map(({ at, weight }) => weight * h * perLength(boundaries[i] + at * h)),
        )
        .reduce((sum, part) => sum + part);
    const volume = integral((s) => section.at(s).area);
    this.volume = (): number => volume;
    this.mass = section.coupling
      ? integral((s) => sectionMatrices(material, section, s).mass)
      : material.density * volume;
  }

  get refusal(): Motion["refusal"] {
    return this.rule === LOAD_RULE ? undefined : this.siteIn(0, this.rule[0].at).refusal;
  }

  draw(pen: Pen): void {
    drawBeam(pen, this.beam, this.cells);
  }

  place(name: string, { where }: Readonly<Record<string, unknown>>): Site {
    if (name !== "at") return this.siteAlong(name === "start" ? 0 : this.beam.length);
    return typeof where === "number" ? this.namedSite(where * this.beam.length) : this.siteAt(where as Vector3);
  }

  siteAt(point: Vector3): Site {
    const { name, context } = this;
    const { length, section } = this.beam;
    const station = nearestStation(this.pieces, point);
    const site = this.namedSite(station.s);
    const offset = snap(vec.sub(point, station.position), Math.max(1000 * length, vec.norm(point)));
    const [along, ...across] = mat.apply(mat.transpose(station.axes), offset);
    const { height, width } = section.at(station.s);
    const slack = NEAR * length;
    if (Math.abs(along) > slack || Math.hypot(...across) > Math.hypot(height, width) / 2 + slack) {
      const [asked, nearest] = [point, station.position].map((where) => formatPoint(where, context.dimension));
      context.fail(`the point ${asked} lies outside the beam "${name}"`, {
        hint: `the nearest point of its axis is ${nearest}, or ${name}.at(${formatNumber(station.s / length)})`,
      });
    }
    if (vec.norm(offset) <= (site.rotation ? 0 : slack)) return site;
    return site.rotation
      ? riding(site, offsetBetween(site.reference, point))
      : refuseWithoutAxes(site, context, "carry a point off its axis", "element");
  }

  /** The site at a fraction of a cell. It is made once, so that all its users share its histories. */
  siteIn(index: number, fraction: number): Site {
    const key = `${index} ${fraction}`;
    let site = this.sites.get(key);
    if (!site) {
      const { cell, motion } = this.cells[index];
      const { s, position, axes } = cell.at(fraction);
      const moving = motion(cell, fraction);
      // Between its nodes an element only comes close to a curved path, and that miss is no displacement.
      const reference = Number.isInteger(fraction) ? position : vec.from(undeformed(moving.position));
      site = { ...moving, kind: "site", body: this, reference, station: { s, axes } };
      this.sites.set(key, site);
    }
    return site;
  }

  private namedSite(s: number): Site {
    const [index, fraction] = this.spotAlong(s);
    this.jumps.push(index, index + Math.ceil(fraction));
    return this.siteIn(index, fraction);
  }

  private siteAlong(s: number): Site {
    return this.siteIn(...this.spotAlong(s));
  }

  private spotAlong(s: number): [index: number, fraction: number] {
    const { boundaries, length } = this.beam;
    const slack = ROUND_OFF * length;
    let [low, high] = [0, this.cells.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (boundaries[middle] <= s + slack) low = middle;
      else high = middle - 1;
    }
    if (s <= boundaries[low] + slack) return [low, 0];
    return [low, s >= length - slack ? 1 : (s - boundaries[low]) / this.cells[low].cell.length];
  }

  private samples(): Sample[] {
    return this.cells.flatMap(({ cell }, index) =>
      this.rule.map(({ at, weight }) => ({ site: this.siteIn(index, at), weight: weight * cell.length })),
    );
  }
}
