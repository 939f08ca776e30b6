import {
  type BeamGeometry,
  type Body,
  type BuildContext,
  mat,
  type Place,
  type Pose,
  type SectionProperties,
  type Shape,
  type Site,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { ringsOf } from "../common/cylinder.ts";
import { areParallel } from "../common/geometry.ts";
import { sectionAxes } from "../common/kinematics.ts";
import { bodyOf } from "../common/places.ts";
import { hullCorners } from "./plane-hull.ts";
import { solidSurface } from "./plane-solid.ts";

/** What can touch a plane: a point, a ball about it, or a circle about it and an axis. */
export interface Feeler {
  readonly site: Pose;
  readonly radius: number;
  /** The current axis of a circle. */
  readonly axis?: Vec3;
}

/** A feeler, and what its default law is derived from. */
export interface SurfacePoint extends Feeler {
  readonly site: Site;
  readonly area: number;
  /** That which rests on it. */
  readonly mass: number;
  /** The size of the body behind it. */
  readonly thickness: number;
  /** Zero for a rigid body. */
  readonly youngsModulus: number;
  /** A deeper penetration gets a warning. */
  readonly allowedDepth: number;
}

type SiteFeeler = Pick<SurfacePoint, keyof Feeler>;

/** A point has no size of its own. */
const POINT = { radius: 0, area: 1, thickness: 0.1, youngsModulus: 0, allowedDepth: Infinity };
/** A rigid body may sink in by this share of its size, and a flexible one by its thickness. */
const ALLOWED_SHARE = 0.1;
/** Points at this share of a face's radius resist its turning as an even pressure does, and never meet a rolling line. */
const FACE_RADIUS = 2 / 3;

/** An ellipsoidal end touches with so many circles, which miss it by 0.3 % of its larger half-axis at most. */
const RINGS = 11;

const SIGNS = [-1, 1];

function boxCorners([x, y, z]: Vector3): Vector3[] {
  return SIGNS.flatMap((a) => SIGNS.flatMap((b) => SIGNS.map((c) => vec.scale(0.5, [a * x, b * y, c * z] as const))));
}

/** The points of a rigid body. `normal` is that of the plane as drawn, towards which it shows the area that they share. */
function rigidSurface(body: Body, { geometry }: Shape, normal: Vector3, context: BuildContext): SurfacePoint[] {
  const { center, mass, orientation = mat.IDENTITY } = body;
  const facing = mat.apply(mat.transpose(orientation), normal);
  const isPlanar = context.space === "planar";
  const sitesAt = (offsets: readonly Vector3[]): Site[] => {
    const turned = offsets.map((offset) => vec.from(mat.apply(orientation, offset).slice(0, context.dimension)));
    const unique = new Map(turned.map((offset) => [offset.join(), offset]));
    return [...unique.values()].map((offset) => body.siteAt(vec.add(center!.reference, offset)));
  };
  const share = (feelers: SiteFeeler[], part: number, area: number, thickness: number): SurfacePoint[] =>
    feelers.map((feeler) => ({
      ...feeler,
      area: part * area,
      mass: part * mass,
      thickness,
      youngsModulus: 0,
      allowedDepth: ALLOWED_SHARE * thickness,
    }));
  const pointsAt = (offsets: readonly Vector3[]): SiteFeeler[] => sitesAt(offsets).map((site) => ({ site, radius: 0 }));
  const polyhedron = (corners: readonly Vector3[], area: number): SurfacePoint[] => {
    const points = pointsAt(corners);
    const size = 2 * corners.reduce((most, corner) => Math.max(most, vec.norm(corner)), 0);
    const heights = points.map(({ site }) => vec.dot(site.reference, normal));
    const lowest = heights.reduce((a, b) => Math.min(a, b));
    const feet = heights.filter((height) => height < lowest + 1e-5 * size).length;
    return share(points, 1 / Math.max(feet, context.dimension), area, size);
  };
  if (geometry.type === "box") {
    const [x, y, z] = geometry.size;
    return polyhedron(
      boxCorners(geometry.size),
      vec.dot(vec.from(facing.map(Math.abs)), [y * z, z * x, x * y] as const),
    );
  }
  if (geometry.type === "mesh") {
    const { triangles } = geometry;
    const cloud = Array.from({ length: triangles.length / 3 }, (_, k) =>
      vec.from([...triangles.subarray(3 * k, 3 * k + 3)]),
    );
    let area = 0;
    for (let k = 0; k < cloud.length; k += 3) {
      area +=
        Math.abs(vec.dot(facing, vec.cross(vec.sub(cloud[k + 1], cloud[k]), vec.sub(cloud[k + 2], cloud[k])))) / 4;
    }
    return polyhedron(hullCorners(cloud), area);
  }
  const { radius } = geometry;
  const ball = [{ site: center!, radius }];
  if (geometry.type === "sphere") return share(ball, 1, Math.PI * radius ** 2, 2 * radius);
  const { axis, length } = geometry;
  const area =
    radius * (Math.PI * radius * Math.abs(vec.dot(axis, facing)) + 2 * length * vec.norm(vec.cross(axis, facing)));
  const drawnAxis = mat.apply(orientation, axis);
  if (isPlanar && areParallel(drawnAxis, vec.Z)) return share(ball, 1, area, 2 * radius);
  const ends = SIGNS.map((sign) => vec.scale((sign * length) / 2, axis));
  if (geometry.bulge === radius) {
    const balls = sitesAt(ends).map((site) => ({ site, radius }));
    return share(balls, 1 / 2, area, 2 * radius);
  }
  if (geometry.bulge) {
    const rings = ringsOf(geometry, RINGS).map((ring) => {
      const [site] = sitesAt([vec.scale(ring.along, axis)]);
      return { site, radius: ring.radius, axis: mat.apply(site.rotation!, drawnAxis) };
    });
    return share(rings, 1 / 2, area, 2 * radius);
  }
  const rims = sitesAt(ends).map((site) => ({ site, radius, axis: mat.apply(site.rotation!, drawnAxis) }));
  const spokes = vec
    .normalsOf(axis)
    .flatMap((spoke) => SIGNS.map((sign) => vec.scale(sign * FACE_RADIUS * radius, spoke)));
  const faces = pointsAt(ends.flatMap((end) => spokes.map((spoke) => vec.add(end, spoke))));
  return [...share(rims, 1 / 2, area, 2 * radius), ...share(faces, 1 / 8, area, 2 * radius)];
}

/** Whether a section touches as a circle does. A cable in space has no twist, so it cannot tip over an edge. */
export const isRound = ({ rotation }: Site, { height, width, area }: SectionProperties): boolean =>
  !rotation || (height === width && area < 0.8 * height * width);

/** The points of one cross-section, with their area and mass per length. */
function sectionSurface(site: Site, beam: BeamGeometry, normal: Vector3, isPlanar: boolean): SurfacePoint[] {
  const section = beam.section.at(site.station!.s);
  const { height, width, area } = section;
  const [, up, across] = mat.transpose(site.station!.axes);
  const liesOnSide = Math.abs(vec.dot(across, normal)) > Math.abs(vec.dot(up, normal));
  const [thickness, breadth] = liesOnSide ? [width, height] : [height, width];
  const { density, youngsModulus } = beam.material;
  const share = (part: number): Omit<SurfacePoint, keyof Feeler> => ({
    area: part * breadth,
    mass: part * density * area,
    thickness,
    youngsModulus,
    allowedDepth: thickness,
  });
  if (isRound(site, section) && !isPlanar) return [{ site, radius: thickness / 2, axis: site.tangent, ...share(1) }];
  const [, y, z] = sectionAxes(site);
  const sides = isPlanar ? [0] : SIGNS;
  return SIGNS.flatMap((a) =>
    sides.map((b) => {
      const position = vec.add(site.position, vec.add(vec.scale((a * height) / 2, y), vec.scale((b * width) / 2, z)));
      return { site: { ...site, position }, radius: 0, ...share(1 / sides.length) };
    }),
  );
}

/** At the ends and the middle of each element, with Simpson's weights, so that an even load leaves a beam straight. */
function beamSurface(beam: BeamGeometry, normal: Vector3, isPlanar: boolean): SurfacePoint[] {
  const lengths = new Map<number, number>();
  beam.boundaries.slice(1).forEach((end, e) => {
    const start = beam.boundaries[e];
    [start, (start + end) / 2, end].forEach((s, k) => {
      lengths.set(s, (lengths.get(s) ?? 0) + ((end - start) * (k === 1 ? 4 : 1)) / 6);
    });
  });
  return [...lengths].flatMap(([s, length]) =>
    sectionSurface(beam.siteAt(s), beam, normal, isPlanar).map((point) =>
      Object.assign(point, { area: point.area * length, mass: point.mass * length }),
    ),
  );
}

/** The points at which a place can touch a plane that has this normal as drawn. */
export function surfaceOf(place: Place, normal: Vector3, context: BuildContext): SurfacePoint[] {
  const body = bodyOf(place);
  const { beam, shape, center, mass, name } = body;
  if (place.kind === "site") return [{ ...POINT, site: place, mass }];
  if (beam) return beamSurface(beam, normal, context.space === "planar");
  if (body.solid) return solidSurface(body, normal);
  if (shape) return rigidSurface(body, shape, normal, context);
  if (center && !center.rotation) return [{ ...POINT, site: center, mass }];
  return context.fail(`"${name}" has no surface to touch with`, {
    key: "on",
    hint: `give it a shape, or name one point of it, as in ${name}.at([…])`,
  });
}
