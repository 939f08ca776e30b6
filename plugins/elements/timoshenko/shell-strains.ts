import { add, mul, type Scalar, sub, vec, type Vec3 } from "../../../core/index.ts";
import { changeOfDot, membraneStrain, type Moved, now, type SheetStrains } from "../ancf/plate-sheet.ts";
import { blend, product, reversed, swing, type Turn } from "../rods/turns.ts";
import { type Natural, PARTS, ratesOf, type ShellCell } from "./shell-cell.ts";

/** How a cell has moved: the changes of the parts of its position, and the turn of each corner. */
export interface ShellMotion {
  readonly parts: readonly Vec3[];
  readonly turns: readonly Turn[];
}

/** The numbers of a cell that its strains need. */
export type ShellGeometry<T = Scalar> = Record<"parts" | "normals" | "axes" | "rates" | "taper", readonly T[]>;

export interface ShellStrains extends SheetStrains {
  /** The rise of the stretch along xi with eta, and of that along eta with xi. Then the same of the curvatures. */
  readonly rises: readonly Scalar[];
  /** Along xi at each of the given points, and then along eta at their mirror images. */
  readonly shear: readonly Scalar[];
  /** How far the nodes have turned about the normal beyond the material, and three ways in which they differ. */
  readonly drilling: readonly Scalar[];
}

export function geometryOf(cell: ShellCell): ShellGeometry<number> {
  const [[alongFirst], alongSecond] = ratesOf(cell);
  return {
    parts: cell.parts.flat(),
    normals: cell.vertices.flatMap(({ axes }) => axes[2]),
    axes: cell.axes.flat(),
    rates: [alongFirst, ...alongSecond],
    taper: cell.taper,
  };
}

const vectorsIn = (flat: readonly Scalar[]): Vec3[] =>
  Array.from({ length: flat.length / 3 }, (_, k) => vec.from(flat.slice(3 * k, 3 * k + 3)));

function mix(factors: readonly Scalar[], vectors: readonly Moved[]): Moved {
  const of = (part: number): Vec3 => vec.add(...factors.map((factor, k) => vec.scale(factor, vectors[k][part])));
  return [of(0), of(1)];
}

function drillingOf(turns: ShellMotion["turns"], [first, second, normal]: readonly Vec3[], slopes: Moved[]): Scalar[] {
  const [mean, ...differences] = Object.values(PARTS).map((shapes) => blend(turns, shapes));
  const lean = (axis: Vec3, slope: Moved): Scalar =>
    add(vec.dot(axis, slope[1]), vec.dot(swing(mean, axis), now(slope)));
  const spins = differences.map((difference) => mul(2, vec.dot(normal, product(reversed(mean), difference).v)));
  return [mul(0.5, sub(lean(first, slopes[1]), lean(second, slopes[0]))), ...spins];
}

/** The Green strains of a cell in its middle, and the few numbers that say how they vary. */
export function shellStrains(motion: ShellMotion, geometry: ShellGeometry, samples: readonly Natural[]): ShellStrains {
  const { rates, taper } = geometry;
  const position = vectorsIn(geometry.parts).map((drawn, k): Moved => [drawn, motion.parts[k]]);
  const corners = vectorsIn(geometry.normals).map((normal, k): Moved => [normal, swing(motion.turns[k], normal)]);
  const [middle, ...director] = Object.values(PARTS).map((shapes) => mix(shapes, corners));
  const local = (parts: Moved[]): Moved[] => [mix([rates[0]], parts), mix([rates[1], rates[2]], parts)];
  // Without the share that an even strain has in a tapered cell, which thus passes the patch test.
  const uneven = (parts: Moved[]): Moved => mix([mul(-1, taper[0]), mul(-1, taper[1]), 1], parts);
  const [slopes, tilts] = [local(position), local(director)];
  const curvature = (i: number, j: number): Scalar => changeOfDot(slopes[i], tilts[j]);
  const shearAt = (direction: number, [along, across]: Natural): Scalar =>
    changeOfDot(
      mix([1, across], [position[direction], position[2]]),
      mix([1, along, across, along * across], [middle, director[direction], director[1 - direction], director[2]]),
    );
  return {
    membrane: membraneStrain(slopes[0], slopes[1]),
    bending: [curvature(0, 0), curvature(1, 1), mul(0.5, add(curvature(0, 1), curvature(1, 0)))],
    rises: [position, director].map(uneven).flatMap((twist) => [0, 1].map((k) => changeOfDot(position[k], twist))),
    shear: [0, 1].flatMap((direction) => samples.map((sample) => shearAt(direction, sample))),
    drilling: drillingOf(motion.turns, vectorsIn(geometry.axes), slopes),
  };
}
