import {
  type Body,
  type BuildContext,
  type DiscCell,
  type DiscElement,
  type DiscreteDisc,
  mat,
  type Matrix3,
  mul,
  type Pen,
  type Region,
  type RegionIntegral,
  type Sample,
  type Site,
  sum,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { formatNumber, formatPoint, snap } from "../../common/geometry.ts";
import { drawDisc } from "./drawing.ts";
import { type DiscPoint, motionOf, polarAxes, radiusAt } from "./sites.ts";

/** As shares of a disc's size: round-off, and how far a point that was typed with few digits may miss. */
const ROUND_OFF = 1e-11;
const NEAR = 1e-4;

function requireAxial([x, y]: Vec3, context: BuildContext): void {
  if (x === 0 && y === 0) return;
  context.fail("a load that is spread over a disc must point along z", { key: "value", hint: "or use a plate" });
}

/** Finds the sites of a disc that has been discretised. */
export class DiscBody implements Body {
  readonly kind = "body";
  readonly name: string;
  readonly mass: number;
  readonly whole: Region;
  readonly volume: () => number;
  private readonly element: DiscElement;
  private readonly cells: readonly DiscCell[];
  private readonly disc: DiscreteDisc;
  private readonly context: BuildContext;
  private readonly hole: number;
  private readonly radius: number;

  constructor(element: DiscElement, cells: readonly DiscCell[], disc: DiscreteDisc, context: BuildContext) {
    this.name = context.name;
    this.element = element;
    this.cells = cells;
    this.disc = disc;
    this.context = context;
    [this.hole, this.radius] = [cells[0].inner, cells.at(-1)!.outer];
    const area = Math.PI * (this.radius ** 2 - this.hole ** 2);
    this.volume = (): number => area * element.thickness;
    this.mass = element.material.density * this.volume();
    this.whole = {
      kind: "region",
      body: this,
      samples: (): Sample[] => this.samples(),
      nodes: (): Site[] => [this.hole, ...cells.map(({ outer }) => outer)].map((radius) => this.siteOn(radius)),
      integral: { measure: (): number => area, add: (load, physics): void => this.spread(load, physics) },
    };
  }

  draw(pen: Pen): void {
    drawDisc(pen, this.disc, this.cells, this.element.thickness);
  }

  place(name: string, { where }: Readonly<Record<string, unknown>>): Site {
    const { hole, radius, context } = this;
    if (name === "center" && hole > 0) {
      context.fail(`"${this.name}" has a hole in its middle`, { hint: `write ${this.name}.inner_rim` });
    }
    if (name === "inner_rim" && hole === 0) {
      context.fail(`"${this.name}" has no hole`, { hint: `write ${this.name}.center, or give it an inner_radius` });
    }
    if (name !== "at") return this.siteOn(name === "rim" ? radius : hole);
    return typeof where === "number" ? this.siteOn(hole + where * (radius - hole)) : this.siteAt(where as Vector3);
  }

  siteAt(point: Vector3): Site {
    const { hole, radius } = this;
    const [distance, half] = [Math.hypot(point[0], point[1]), this.element.thickness / 2];
    if (Math.max(hole - distance, distance - radius) > NEAR * radius || Math.abs(point[2]) > (1 + NEAR) * half) {
      this.context.fail(`the point ${formatPoint(point, 3)} lies outside the disc "${this.name}"`, {
        hint: `it lies between the radii ${formatNumber(hole)} and ${formatNumber(radius)} m, within ${formatNumber(half)} m of z = 0`,
      });
    }
    const [x, y] = distance === 0 ? vec.X : snap([point[0] / distance, point[1] / distance, 0]);
    return this.siteOn(distance, Math.min(Math.max(point[2], -half), half), polarAxes(x, y) as Matrix3);
  }

  private siteOn(radius: number, height = 0, axes: Matrix3 = mat.IDENTITY): Site {
    const slack = ROUND_OFF * this.radius;
    const cell = this.cells.findLast(({ inner }) => inner <= radius + slack) ?? this.cells[0];
    const { inner, outer } = cell;
    const fraction = radius <= inner + slack ? 0 : radius >= outer - slack ? 1 : (radius - inner) / (outer - inner);
    return this.siteIn({ cell, fraction, height }, axes);
  }

  private siteIn(point: DiscPoint, axes: Matrix3 = mat.IDENTITY): Site {
    const reference = mat.apply(axes, [radiusAt(point.cell, point.fraction), 0, point.height]);
    return { ...motionOf(this.element, this.disc, point, axes, this.context), kind: "site", body: this, reference };
  }

  private samples(): Sample[] {
    return this.cells.flatMap((cell) =>
      this.disc.loadPoints(cell).map((point): Sample => {
        const receive = (force: Vec3): Vec3 => {
          point.receive(force[2]);
          return [0, 0, point.bearing];
        };
        return { site: { ...this.siteIn({ cell, fraction: point.fraction, height: 0 }), receive }, weight: point.area };
      }),
    );
  }

  /** A whole circle moves along z alone, and its area does not turn. */
  private spread(load: BuildContext, physics: Parameters<RegionIntegral["add"]>[1]): void {
    for (const cell of this.cells) {
      const forces = this.disc.loadPoints(cell).flatMap((point) => {
        const given = physics({ position: [0, 0, point.bearing], area: vec.Z, volume: this.element.thickness });
        if (Object.keys(given).some((part) => part !== "forces"))
          load.fail("only forces can be spread over a disc", { key: "on" });
        const scaled = (given.forces ?? []).map(({ value, along }) => {
          requireAxial(value as Vec3, load);
          return { value: mul(point.area, (value as Vec3)[2]), along: (along as Vec3)[2] };
        });
        point.receive(sum(scaled.map(({ value }) => value)));
        return scaled;
      });
      load.addTerm({ forces });
    }
  }
}
