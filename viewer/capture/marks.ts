/** Points that belong to no surface: those of joints and loads, and those at which contacts are read. */
import {
  type Body,
  type Declaration,
  Depends,
  Expr,
  type Model,
  type Pen,
  type PlaceReference,
  type PointFields,
  type ProfileSource,
  type Reference,
  type Scalar,
  type Site,
  type Value,
  vec,
  type Vec3,
} from "../../core/index.ts";
import type { Glyph } from "../scene/data.ts";
import { spread } from "./cast.ts";

/** More than this would hide the model, so then there are none. */
const MOST_DECLARATIONS = 50;
const MOST_ON_REGION = 5;
const MOST_PROBES = 400;

const CLAMPS = new Set(["fixed", "support", "prescribed"]);
const LINKS = new Set(["spring", "bushing", "distance"]);
const ARROWS = new Map<string, Glyph["kind"]>([
  ["force", "force"],
  ["distributed", "force"],
  ["moment", "moment"],
]);

/** The profiles of a contact, and the fields that they are drawn as. */
const PROBED = new Map([
  ["contact pressure", "contact_pressure"],
  ["contact state", "contact_state"],
]);

type Spot = Pick<Site, "position" | "reference">;

/** A point at which one field of a body's contact is read. */
export interface Probe {
  readonly body: string;
  readonly field: string;
  readonly point: number;
}

const isPlace = (value: Value | undefined): value is PlaceReference =>
  typeof value === "object" && "is" in value && value.is === "place";

/** Whether it can be read with nothing but the time. */
const isKnown = (value: unknown): value is Scalar =>
  typeof value === "number" || (value instanceof Expr && !(value.depends & (Depends.Free | Depends.State)));

function mark(pen: Pen, { position, reference }: Spot, fields: Partial<PointFields> = {}): number {
  const point = pen.point(reference);
  pen.describe([point], () => [{ ...fields, displacement: vec.sub(position, reference), velocity: vec.ZERO }]);
  return point;
}

export class Marks {
  readonly glyphs: Glyph[] = [];
  readonly probes: Probe[] = [];
  private readonly bodies: ReadonlyMap<string, Body>;

  constructor(bodies: readonly Body[]) {
    this.bodies = new Map(bodies.map((body) => [body.name, body]));
  }

  drawGlyphs(pen: Pen, { declarations }: Model): void {
    const shown = declarations.filter(({ kind }) => kind === "joint" || kind === "load");
    if (shown.length <= MOST_DECLARATIONS) for (const declaration of shown) this.drawGlyph(pen, declaration);
  }

  drawProbes(pen: Pen, profiles: readonly ProfileSource[]): void {
    const probed = profiles.filter(({ quantity }) => PROBED.has(quantity));
    const most = Math.ceil((PROBED.size * MOST_PROBES) / probed.length);
    for (const profile of probed) {
      const [{ body }, field] = [profile, PROBED.get(profile.quantity)!];
      const beam = this.bodies.get(body)?.beam;
      if (!beam) continue;
      for (const { s, value } of spread(profile.points(most), most)) {
        const { reference } = beam.siteAt(s);
        this.probes.push({ body, field, point: mark(pen, { position: reference, reference }, { [field]: value }) });
      }
    }
  }

  private drawGlyph(pen: Pen, { kind, type, values }: Declaration): void {
    const during = (values.during as readonly Reference[] | undefined)?.map(({ name }) => name);
    const [arrow, load] = [ARROWS.get(type), [values.value].flat()];
    const isArrow = arrow !== undefined && load.length === 3 && load.every(isKnown);
    if (!isArrow && kind === "load" && !LINKS.has(type)) return;
    const [other] = LINKS.has(type) && isPlace(values.to) && values.to.place ? this.spotsOf(values.to) : [];
    for (const spot of this.spotsOf(values.on)) {
      const point = mark(pen, spot, isArrow ? { load: load as unknown as Vec3 } : {});
      if (isArrow) this.glyphs.push({ kind: arrow, point, during });
      else if (other) this.glyphs.push({ kind: "link", point, to: mark(pen, other), during });
      else this.glyphs.push({ kind: CLAMPS.has(type) ? "clamp" : "hinge", point, during });
    }
  }

  private spotsOf(where: Value | undefined): Spot[] {
    if (!isPlace(where)) return [];
    const body = this.bodies.get(where.body);
    if (!body) {
      const point = vec.from((where.values.point as number[] | undefined) ?? vec.ZERO);
      return [{ position: point, reference: point }];
    }
    try {
      const place = where.place === undefined ? (body.center ?? body.whole) : body.place(where.place, where.values);
      return place?.kind === "region" ? spread(place.nodes(), MOST_ON_REGION) : place ? [place] : [];
    } catch {
      // A place whose arguments only the builder can resolve has no glyph.
      return [];
    }
  }
}
