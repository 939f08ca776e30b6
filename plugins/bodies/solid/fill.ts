import {
  type Body,
  type BuildContext,
  define,
  field,
  mat,
  type Matrix3,
  type Shape,
  vec,
  type Vector3,
  type Volume,
} from "../../../core/index.ts";
import { formatNumber, SAME_DIRECTION, snap } from "../../common/geometry.ts";
import { threeDivisions } from "./block.ts";
import { gridCells, type LatticeCell, latticeMesh } from "./lattice.ts";
import { lyingCells, lyingVolume, uprightCells, type Vessel } from "./round.ts";

/** The inside of a tank, in right-handed axes of its own about its centre. The third axis points upwards. */
interface Inside {
  /** As rows. */
  readonly axes: Matrix3;
  readonly height: number;
  readonly isCurved: boolean;
  /** The most that it may be filled. */
  readonly greatestDepth: number;
  volume(depth: number): number;
  /** How far the level rises from the middle to the wall, for these slopes along the first two axes. */
  rise(slopes: readonly number[]): number;
  /** `depthAt` gives the depth under a point of the free surface. */
  cells(counts: readonly number[], depthAt: (x: number, y: number) => number): LatticeCell[];
}

/** A round tank that is fuller than this share of its height has too little free surface to mesh. */
const FULLEST = 0.98;

const largest = (values: readonly number[]): number => values.indexOf(Math.max(...values));

/** Of the directions that are at right angles to `third`, `first` is kept. */
const triad = (first: Vector3, third: Vector3): Matrix3 => [first, snap(vec.cross(third, first)), third];

function insideBox(size: Vector3, orientation: Matrix3, up: Vector3): Inside {
  const own = mat.transpose(orientation);
  const vertical = largest(own.map((axis) => Math.abs(vec.dot(axis, up))));
  const [length, width, height] = [1, 2, 3].map((k) => size[(vertical + k) % 3]);
  return {
    axes: triad(own[(vertical + 1) % 3], vec.scale(Math.sign(vec.dot(own[vertical], up)), own[vertical])),
    height,
    isCurved: false,
    greatestDepth: height,
    volume: (depth) => length * width * depth,
    rise: ([alongX, alongY]) => (Math.abs(alongX) * length + Math.abs(alongY) * width) / 2,
    cells: (counts, depthAt) =>
      gridCells(counts, ([u, v, w]) => {
        const [x, y] = [(u - 0.5) * length, (v - 0.5) * width];
        return [x, y, w * depthAt(x, y) - height / 2];
      }),
  };
}

/** The world axis that lies most nearly across a direction, made to lie exactly so. */
const across = (direction: Vector3): Vector3 =>
  snap(vec.unit(vec.reject(Math.abs(direction[0]) < 0.7 ? vec.X : vec.Y, direction)));

function insideUpright({ radius, length: height }: Vessel, axis: Vector3): Inside {
  return {
    axes: triad(across(axis), axis),
    height,
    isCurved: true,
    greatestDepth: height,
    volume: (depth) => Math.PI * radius ** 2 * depth,
    rise: (slopes) => radius * Math.hypot(...slopes),
    cells: (counts, depthAt) => uprightCells(counts, radius, (x, y, w) => w * depthAt(x, y) - height / 2),
  };
}

function insideLying(vessel: Vessel, axis: Vector3, up: Vector3): Inside {
  return {
    axes: triad(snap(vec.unit(vec.reject(axis, up))), up),
    height: 2 * vessel.radius,
    isCurved: true,
    greatestDepth: FULLEST * 2 * vessel.radius,
    volume: (depth) => lyingVolume(vessel, depth),
    rise: () => 0,
    cells: (counts, depthAt) => lyingCells(counts, vessel, depthAt(0, 0)),
  };
}

function insideOf(geometry: Shape["geometry"], orientation: Matrix3, up: Vector3, context: BuildContext): Inside {
  const refuse = (message: string, hint: string): never => context.fail(message, { key: "tank", hint });
  if (geometry.type === "box") return insideBox(geometry.size, orientation, up);
  if (geometry.type === "mesh") {
    return refuse("an STL shape cannot be filled", 'mesh the liquid with Gmsh, and write volume = mesh("file.msh")');
  }
  const { radius } = geometry;
  if (geometry.type === "sphere") return insideLying({ radius, length: 0, bulge: radius }, across(up), up);
  const vessel = { radius, length: geometry.length, bulge: geometry.bulge ?? 0 };
  const axis = snap(mat.apply(orientation, geometry.axis));
  const upwards = vec.dot(axis, up);
  if (Math.abs(upwards) < SAME_DIRECTION) return insideLying(vessel, axis, up);
  if (vessel.bulge === 0 && Math.abs(upwards) > Math.SQRT1_2) {
    return insideUpright(vessel, vec.scale(Math.sign(upwards), axis));
  }
  return refuse(
    vessel.bulge > 0
      ? "a capsule can only be filled while it lies level"
      : "this cylinder neither stands nor lies level",
    "give it a level `axis`; a joint may tilt it afterwards",
  );
}

/** Divisions are written along the world's x, y and z. Each axis of the tank takes that of the nearest. */
function countsAlong(axes: Matrix3, divisions: readonly number[]): number[] {
  const third = largest(axes[2].map(Math.abs));
  const first = largest(axes[0].map((part, k) => (k === third ? -1 : Math.abs(part))));
  return [first, 3 - first - third, third].map((k) => divisions[k]);
}

function checkDepth({ name }: Body, greatest: number, depth: number, rise: number, context: BuildContext): void {
  if (depth + rise > greatest * (1 + 1e-12)) {
    context.fail(`"${name}" cannot be filled so deep`, {
      key: "depth",
      hint: `write a depth of ${formatNumber(greatest - rise)} m at most, or make the tank higher`,
    });
  }
  if (depth > 1.01 * rise) return;
  context.fail(`"${name}" is tilted so far that a part of its floor would be dry`, {
    key: "depth",
    hint: "fill it deeper, or set it level and tilt it with a joint",
  });
}

export const fill = define("volume", {
  name: "fill",
  summary: "The inside of a rigid body's shape, up to a level. Up is against gravity, or along z if there is none.",
  keys: {
    tank: field.reference("a rigid body whose shape is a box, cylinder, capsule or sphere", "body"),
    depth: field.number("from the floor to the middle of the free surface", "m").positive(),
  },
  positional: ["tank", "depth"],
  create({ tank, depth }, context): Volume {
    const { shape, center, orientation = mat.IDENTITY } = tank;
    if (!shape || !center) {
      const hint = "name a rigid body that has a `shape`";
      return context.fail(`"${tank.name}" has no shape to fill`, { key: "tank", hint });
    }
    const up = vec.norm(context.gravity) > 0 ? snap(vec.unit(vec.neg(context.gravity))) : vec.Z;
    const inside = insideOf(shape.geometry, orientation, up, context);
    const { axes, height } = inside;
    const normal = snap(mat.apply(axes, up));
    const slopes = [-normal[0] / normal[2], -normal[1] / normal[2]];
    checkDepth(tank, inside.greatestDepth, depth, inside.rise(slopes), context);
    const toWorld = (point: Vector3): Vector3 => vec.add(center.reference, mat.apply(mat.transpose(axes), point));
    return {
      mesh(divisions, cellShape, body) {
        const cells = inside
          .cells(countsAlong(axes, threeDivisions(divisions, body)), (x, y) => depth + slopes[0] * x + slopes[1] * y)
          .map((cell): LatticeCell => ({ ...cell, at: (local) => toWorld(cell.at(local)) }));
        const surfacePoint = toWorld([0, 0, depth - height / 2]);
        return {
          ...latticeMesh(cells, cellShape, inside.isCurved),
          fill: { tank, depth, up, surfacePoint, volume: inside.volume(depth) },
        };
      },
    };
  },
});
