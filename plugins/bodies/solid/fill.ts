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
import { formatNumber, snap } from "../../shared/geometry.ts";
import { threeDivisions } from "./block.ts";
import { gridCells, type LatticeCell, latticeMesh } from "./lattice.ts";

/** The inside of a tank, in right-handed axes of its own about its centre. The third axis points upwards. */
interface Inside {
  /** As rows. */
  readonly axes: Matrix3;
  readonly height: number;
  readonly isCurved: boolean;
  /** How far the level rises from the middle to the wall, for these slopes along the first two axes. */
  rise(slopes: readonly number[]): number;
  /** `depthAt` gives the depth under a point of the free surface. */
  cells(counts: readonly number[], depthAt: (x: number, y: number) => number): LatticeCell[];
}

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
    rise: ([alongX, alongY]) => (Math.abs(alongX) * length + Math.abs(alongY) * width) / 2,
    cells: (counts, depthAt) =>
      gridCells(counts, ([u, v, w]) => {
        const [x, y] = [(u - 0.5) * length, (v - 0.5) * width];
        return [x, y, w * depthAt(x, y) - height / 2];
      }),
  };
}

function insideOf(geometry: Shape["geometry"], orientation: Matrix3, up: Vector3, context: BuildContext): Inside {
  if (geometry.type === "box") return insideBox(geometry.size, orientation, up);
  return context.fail(`a ${geometry.type} cannot be filled`, { key: "tank", hint: "give the tank a box" });
}

/** Divisions are written along the world's x, y and z. Each axis of the tank takes that of the nearest. */
function countsAlong(axes: Matrix3, divisions: readonly number[]): number[] {
  const third = largest(axes[2].map(Math.abs));
  const first = largest(axes[0].map((part, k) => (k === third ? -1 : Math.abs(part))));
  return [first, 3 - first - third, third].map((k) => divisions[k]);
}

function checkDepth({ name }: Body, height: number, depth: number, rise: number, context: BuildContext): void {
  if (depth + rise > height * (1 + 1e-12)) {
    context.fail(`"${name}" would overflow`, {
      key: "depth",
      hint: `write a depth of ${formatNumber(height - rise)} m at most, or make the tank higher`,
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
    const up = vec.norm(context.gravity) > 0 ? vec.unit(vec.sub(vec.ZERO, context.gravity)) : vec.Z;
    const inside = insideOf(shape.geometry, orientation, up, context);
    const { axes, height } = inside;
    const normal = snap(mat.apply(axes, up));
    const slopes = [-normal[0] / normal[2], -normal[1] / normal[2]];
    checkDepth(tank, height, depth, inside.rise(slopes), context);
    const toWorld = (point: Vector3): Vector3 => vec.add(center.reference, mat.apply(mat.transpose(axes), point));
    return {
      mesh(divisions, cellShape, body) {
        const cells = inside
          .cells(countsAlong(axes, threeDivisions(divisions, body)), (x, y) => depth + slopes[0] * x + slopes[1] * y)
          .map((cell): LatticeCell => ({ ...cell, at: (local) => toWorld(cell.at(local)) }));
        const surfacePoint = toWorld([0, 0, depth - height / 2]);
        return { ...latticeMesh(cells, cellShape, inside.isCurved), fill: { tank, depth, up, surfacePoint } };
      },
    };
  },
});
