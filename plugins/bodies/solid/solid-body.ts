import {
  type Body,
  type BuildContext,
  type DiscreteSolid,
  interpolateCurrent,
  mul,
  type Motion,
  type Pen,
  type Region,
  type Scalar,
  type Site,
  type SolidElement,
  type SolidFace,
  type SolidGeometry,
  type SolidMesh,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { formatPoint } from "../../common/geometry.ts";
import { averaged } from "../plate/plate-body.ts";
import { cornerAt } from "./cells.ts";
import { drawSolid } from "./drawing.ts";
import { faceIntegral, facesOf, pointsOn, spansOf } from "./faces.ts";
import { groupOf } from "./groups.ts";
import { drawnAt, Locator, type Spot } from "./locator.ts";
import { poseInside, poseOfVertex, rotationIn } from "./pose.ts";
import { POINTS, regionOfCells, regionOfFaces } from "./regions.ts";

/** As shares of a solid's size: round-off, and how far a point may miss, since cells only come close to a curve. */
const ROUND_OFF = 1e-9;
const NEAR = 1e-3;
/** A face belongs to a side of the body if its normal is within about a degree of that direction. */
const FACING = Math.cos(0.02);
const LARGEST_VOLUME_ERROR = 0.003;

/** Finds the sites and regions of a solid that has been discretised. */
export class SolidBody implements Body {
  readonly kind = "body";
  readonly name: string;
  readonly mass: number;
  readonly solid: SolidGeometry;
  readonly whole: Region;
  private readonly discrete: DiscreteSolid;
  private readonly context: BuildContext;
  private readonly size: number;
  private readonly sites = new Map<string, Site>();
  private locator: Locator | undefined;
  private currentVolume: Scalar | undefined;

  constructor({ material }: SolidElement, mesh: SolidMesh, discrete: DiscreteSolid, context: BuildContext) {
    const { unknowns, bases } = discrete;
    this.name = context.name;
    this.discrete = discrete;
    this.context = context;
    this.solid = {
      ...mesh,
      unknowns,
      bases,
      material,
      collocation: discrete.collocation,
      liquid: discrete.liquid,
      outerFaces: [...facesOf(mesh).values()].filter((sides) => sides.length === 1).flat(),
      pointsOn: (face, count) => pointsOn(mesh, bases[face.cell.index], face, count),
      integralOver: (faces, count = POINTS) =>
        faceIntegral(() => faces.map((face) => this.solid.pointsOn(face, count))),
      verticesOn: (faces) => spansOf(mesh, faces),
      positionAt: ({ index }, local): Vec3 => interpolateCurrent(bases[index].nodes, bases[index].at(local).shapes),
      siteAt: (cell, local): Site => this.siteIn([{ cell, local }]),
    };
    this.whole = regionOfCells(this, mesh.cells);
    const volume = this.whole.integral!.measure();
    this.size = Math.cbrt(volume);
    this.mass = material.density * volume;
    const miss = Math.abs(volume / (mesh.fill?.volume ?? volume) - 1);
    if (miss > LARGEST_VOLUME_ERROR) {
      context.warn(`the mesh misses the volume of the filling by ${Number((100 * miss).toPrecision(2))} %`, {
        key: "divisions",
        hint: "use more divisions across the tank's curved walls",
      });
    }
  }

  /** By the divergence theorem, from the outer faces alone. */
  readonly volume = (): Scalar => {
    if (this.currentVolume !== undefined) return this.currentVolume;
    const { solid, context } = this;
    solid.integralOver(solid.outerFaces, POINTS + 1).add(context, ({ position, area }) => ({
      reports: { volume: mul(1 / 3, vec.dot(vec.sub(position, solid.vertices[0]), area!)) },
    }));
    return (this.currentVolume = context.total("volume", this.name));
  };

  draw(pen: Pen): void {
    drawSolid(pen, this.solid);
  }

  place(name: string, args: Readonly<Record<string, unknown>>): Site | Region {
    if (name === "at") return this.siteAt(args.point as Vector3);
    if (name === "group") return groupOf(this, args.name as string, this.context);
    return regionOfFaces(this, name === "face" ? this.facing(args.normal as Vector3) : this.solid.outerFaces);
  }

  siteAt(point: Vector3): Site {
    const found = (this.locator ??= new Locator(this.solid, this.solid.bases)).near(point);
    const [{ distance, position }] = found;
    if (distance > NEAR * this.size) {
      this.context.fail(`the point ${formatPoint(point, 3)} lies outside the solid "${this.name}"`, {
        hint: `a point of its surface near that is ${formatPoint(position, 3)}`,
      });
    }
    return this.siteIn(found.filter((spot) => spot.distance <= distance + ROUND_OFF * this.size));
  }

  /** A site is made once, so that all its users share it. `spots` are the same point in each cell that has it. */
  private siteIn(spots: readonly Spot[]): Site {
    const { shape, unknowns, bases, vertices } = this.solid;
    const [{ cell, local }] = spots;
    const vertex: number | undefined = cell.corners[cornerAt(shape, local)];
    const key = `${spots.length} ${vertex ?? [cell.index, ...local].join()}`;
    if (this.sites.has(key)) return this.sites.get(key)!;
    const pose =
      vertex === undefined || this.solid.collocation
        ? poseInside(bases[cell.index], local)
        : poseOfVertex(unknowns[vertex]);
    const motionAt = (spot: Spot): Motion => ({ ...this.discrete.state(spot.cell, spot.local), ...pose });
    const motion = spots.length > 1 ? averaged(motionAt(spots[0]), () => spots.map(motionAt)) : motionAt(spots[0]);
    const reference = vertex === undefined ? drawnAt(bases[cell.index], local).position : vertices[vertex];
    const site: Site = { ...motion, rotation: rotationIn(pose.gradient!), kind: "site", body: this, reference };
    this.sites.set(key, site);
    return site;
  }

  /** The flat outer faces that look this way and lie furthest out. */
  private facing(normal: Vector3): SolidFace[] {
    const { solid, name } = this;
    const candidates = solid.outerFaces.flatMap((face) => {
      const { points } = solid.pointsOn(face, 2);
      const looks = points.every(({ drawn }) => vec.dot(vec.unit(vec.cross(drawn.du, drawn.dv)), normal) > FACING);
      return looks ? [{ face, heights: points.map(({ drawn }) => vec.dot(drawn.value, normal)), points }] : [];
    });
    if (candidates.length === 0) {
      const hint = `write ${name}.boundary for all of its surface, or name a group in a mesh file`;
      this.context.fail(`no flat face of "${name}" looks along ${formatPoint(normal, 3)}`, { hint });
    }
    const outermost = candidates.reduce((best, next) => (next.heights[0] > best.heights[0] ? next : best));
    const { value, du, dv } = outermost.points[0].drawn;
    const own = vec.unit(vec.cross(du, dv));
    return candidates
      .filter(({ points }) => Math.abs(vec.dot(vec.sub(points[0].drawn.value, value), own)) < NEAR * this.size)
      .map(({ face }) => face);
  }
}
