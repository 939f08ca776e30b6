import {
  type Body,
  type BuildContext,
  type DiscretePlate,
  mat,
  type Mat3,
  type Matrix3,
  type Motion,
  type Pen,
  type PlateElement,
  type PlateGeometry,
  type PlateMesh,
  type Region,
  type SectionForces,
  type Site,
  undeformed,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { distanceBetween, formatPoint, snap } from "../../common/geometry.ts";
import { groupNamed } from "../gmsh/groups.ts";
import { drawPlate } from "./drawing.ts";
import { rotationOf } from "./lamina.ts";
import { edgeOf, wholeOf } from "./regions.ts";
import { type Spot, Topology } from "./topology.ts";

/** As shares of a plate's size: round-off, and how far a point that was typed with few digits may miss. */
const ROUND_OFF = 1e-11;
const NEAR = 1e-4;

const meanOf = (tensors: readonly Mat3[]): Mat3 => mat.scale(1 / tensors.length, mat.add(...tensors));

function meanForces(all: readonly SectionForces[]): SectionForces {
  return {
    membrane: meanOf(all.map(({ membrane }) => membrane)),
    moment: meanOf(all.map(({ moment }) => moment)),
    shear: vec.scale(1 / all.length, vec.add(...all.map(({ shear }) => shear))),
  };
}

/** Stresses jump from cell to cell, so where cells meet their mean is taken. */
export function averaged(motion: Motion, all: () => Motion[]): Motion {
  const mean = { ...motion };
  for (const name of ["stress", "strain"] as const) {
    if (motion[name]) mean[name] = (): Mat3 => meanOf(all().map((each) => each[name]!()));
  }
  if (motion.sectionForces)
    mean.sectionForces = (): SectionForces => meanForces(all().map((each) => each.sectionForces!()));
  return mean;
}

/** Finds the sites and regions of a plate that has been discretised. */
export class PlateBody implements Body {
  readonly kind = "body";
  readonly name: string;
  readonly mass: number;
  readonly plate: PlateGeometry;
  readonly whole: Region;
  readonly volume: () => number;
  private readonly discrete: DiscretePlate;
  private readonly topology: Topology;
  private readonly context: BuildContext;
  private readonly size: number;
  private readonly sites = new Map<string, Site>();

  constructor({ material, thickness }: PlateElement, mesh: PlateMesh, discrete: DiscretePlate, context: BuildContext) {
    this.name = context.name;
    this.discrete = discrete;
    this.context = context;
    this.topology = new Topology(mesh);
    this.plate = {
      ...mesh,
      thickness,
      material,
      siteAt: (cell, u, v, height = 0): Site => this.siteIn({ cell, u, v }, height),
      midSurface: (cell) => discrete.midSurface(cell),
      axesAt: (cell, u, v): Matrix3 => this.axesAt({ cell, u, v }),
    };
    this.whole = wholeOf(this, this.topology);
    const area = this.whole.integral!.measure();
    this.size = Math.sqrt(area);
    this.volume = (): number => area * thickness;
    this.mass = material.density * area * thickness;
  }

  draw(pen: Pen): void {
    drawPlate(pen, this.plate, this.discrete);
  }

  place(name: string, args: Readonly<Record<string, unknown>>): Site | Region {
    if (name === "at") return this.siteAt(args.point as Vector3);
    if (name === "group") return this.group(args.name as string);
    const { topology } = this;
    if (name !== "boundary") {
      const chain =
        name === "rim" ? this.rim(args.number as number) : this.line(args.from as Vector3, args.to as Vector3);
      return edgeOf(this, topology, topology.sidesAlong(chain));
    }
    const sides = topology.boundary();
    if (sides.length > 0) return edgeOf(this, topology, sides);
    return this.context.fail(`"${this.name}" is closed, so it has no boundary`, {
      hint: `write ${this.name}.edge(a, b)`,
    });
  }

  siteAt(point: Vector3): Site {
    const slack = NEAR * this.size;
    const half = this.plate.thickness / 2;
    const spot = this.topology.nearest(point, half + slack);
    const { position } = spot.cell.at(spot.u, spot.v);
    const [first, second, height] = mat.apply(mat.transpose(this.axesAt(spot)), vec.sub(point, position));
    if (Math.hypot(first, second) > slack || Math.abs(height) > half + slack) {
      this.context.fail(`the point ${formatPoint(point, 3)} lies outside the plate "${this.name}"`, {
        hint: `the nearest point of its mid-surface is ${formatPoint(position, 3)}`,
      });
    }
    return this.siteIn(spot, Math.abs(height) < ROUND_OFF * this.size ? 0 : Math.min(Math.max(height, -half), half));
  }

  /** A site is made once, so that all its users share it. */
  private siteIn(given: Spot, height: number): Site {
    const { topology, discrete } = this;
    const vertex = topology.vertexAt(given);
    const key = vertex === undefined ? `${given.cell.index} ${given.u} ${given.v} ${height}` : `${vertex} ${height}`;
    let site = this.sites.get(key);
    if (site) return site;
    const spots = topology.sharing(given);
    const motionAt = ({ cell, u, v }: Spot): Motion => discrete.motion(cell, u, v, height);
    const own = motionAt(spots[0]);
    const motion = spots.length > 1 ? averaged(own, () => spots.map(motionAt)) : own;
    // Between its nodes an element only comes close to a curved surface, and that miss is no displacement.
    const reference = vec.from(undeformed(motion.position));
    const rotation = motion.rotation ?? (motion.lamina && rotationOf(motion.lamina));
    this.sites.set(key, (site = { ...motion, rotation, kind: "site", body: this, reference }));
    return site;
  }

  private axesAt(spot: Spot): Matrix3 {
    const vertex = this.topology.vertexAt(spot);
    const { du, dv } = spot.cell.at(spot.u, spot.v);
    const [a, b] = vertex === undefined ? [du, dv] : this.plate.vertices[vertex].directions;
    const [first, normal] = [snap(vec.unit(a)), snap(vec.unit(vec.cross(a, b)))];
    return mat.fromColumns(first, vec.cross(normal, first), normal);
  }

  /** A physical group of its mesh file. */
  private group(name: string): Site | Region {
    const { plate, topology, context } = this;
    const cornersFrom = (first: number, count: number): number[] =>
      [0, 1, 2, 3].slice(0, count).map((k) => (first + k) % 4);
    const { dimension, parts } = groupNamed(this.name, plate.groups, name, context, (of) =>
      plate.cells.flatMap((cell) =>
        [0, 1, 2, 3].map((corner) => ({ cell, corner, corners: cornersFrom(corner, 2 ** of) })),
      ),
    );
    const [{ cell, corner }] = parts;
    if (dimension === 2)
      return wholeOf(
        this,
        topology,
        parts.map((part) => part.cell),
      );
    if (dimension === 1) return edgeOf(this, topology, parts);
    if (parts.length === 1) return this.siteIn(topology.spotsOf(cell.corners[corner])[0], 0);
    return context.fail(`the group "${name}" has several points`, { hint: "give each point a group of its own" });
  }

  private rim(number: number): readonly number[] {
    const { name, context } = this;
    const rim = this.plate.rims?.[number - 1];
    if (!rim)
      return context.fail(`"${name}" has no rim ${number}`, { hint: `write ${name}.edge(a, b) or ${name}.boundary` });
    if (rim[0] !== rim[1]) return rim;
    const point = formatPoint(this.plate.vertices[rim[0]].position, 3);
    return context.fail(`rim ${number} of "${name}" is a single point of the axis`, {
      hint: `write ${name}.at(${point})`,
    });
  }

  private line(from: Vector3, to: Vector3): number[] {
    const [first, second] = this.topology.linesBetween(this.vertexAt(from), this.vertexAt(to));
    const between = `from ${formatPoint(from, 3)} to ${formatPoint(to, 3)}`;
    if (!first) {
      const hint = "give two corners of one side, or two nodes of one row";
      this.context.fail(`no line of the mesh of "${this.name}" runs ${between}`, { hint });
    }
    if (second?.length === first.length) {
      const hint = `take it in two shorter parts, or write ${this.name}.rim(1) or ${this.name}.rim(2) for a whole rim`;
      this.context.fail(`several lines of the mesh of "${this.name}" run ${between}`, { hint });
    }
    return first;
  }

  private vertexAt(point: Vector3): number {
    const { vertices } = this.plate;
    const distances = vertices.map(({ position }) => distanceBetween(position, point));
    const nearest = distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0);
    if (distances[nearest] <= NEAR * this.size) return nearest;
    return this.context.fail(`an edge ends on a node, and "${this.name}" has none at ${formatPoint(point, 3)}`, {
      hint: `the nearest is ${formatPoint(vertices[nearest].position, 3)}; write that, or change the divisions`,
    });
  }
}
