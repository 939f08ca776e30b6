import { add, div, mat, mul, type Scalar, type Six, square, sub, vec, type Vec3 } from "../../../core/index.ts";
import type { Values } from "../../sections/points.ts";
import { axesFrom, type Kinematics, vectorOf } from "../rods/kinematics.ts";
import { blend, fromAngle, fromUnit, product, reversed, toVector, type Turn, turned } from "../rods/turns.ts";

/**
 * A cell as seen from the axes halfway between those of its ends. At x from -1/2 to 1/2 along it, the cross-section is
 * turned from those axes by the vector `bend` x + `bulge` (1 - 4 x^2), and the stretch is `stretch` + `taper` x.
 * The bulge across the beam follows from the chord, since there is no shear.
 */
export interface CellShape {
  readonly bend: Vec3;
  readonly bulge: Vec3;
  readonly stretch: Scalar;
  readonly taper: Scalar;
}

export const across = ([, y, z]: Vec3): Vec3 => [0, y, z];
const squared = (vector: Vec3): Scalar => vec.dot(vector, vector);

export const turnAt = ({ bend, bulge }: Pick<CellShape, "bend" | "bulge">, x: Scalar): Vec3 =>
  vec.add(vec.scale(x, bend), vec.scale(sub(1, mul(4, x, x)), bulge));

/** Twice the tangent of half the angle from the x axis, which grows without bound if a cell folds over. */
const tilt = (vector: Vec3): Vec3 => vec.scale(div(2, add(vec.norm(vector), vector[0])), across(vector));

/** From the chord per undeformed length. It is exact for a helix, and otherwise of fourth order in the length. */
export function finiteShape(chord: Vec3, bend: Vec3, taper: Scalar = 0, twistBulge: Scalar = 0): CellShape {
  const a = squared(bend);
  const shortfall = add(1 / 24, mul(a, add(-1 / 1920, mul(a, add(1 / 322560, mul(a, -1 / 92897280))))));
  const sideways = vec.cross(bend, vec.X);
  const helix = vec.add(vec.X, vec.scale(shortfall, vec.cross(bend, sideways)));
  const miss = vec.sub(vec.sub(tilt(chord), tilt(helix)), vec.scale(mul(1 / 12, taper), sideways));
  const bulge = vec.scale(1.5, vec.cross(vec.X, miss));
  const stretch = add(sub(div(vec.norm(chord), vec.norm(helix)), 1), mul(2 / 45, squared(bulge)));
  return { bend, bulge: [twistBulge, bulge[1], bulge[2]], stretch, taper };
}

/** The rotation of the middle axes since they were drawn, and the turn from end to end in the world axes of then. */
function finiteTurns({ start, end }: Values, data: Values): { middle: Turn; bend: Vec3 } {
  if (start.length < 4) {
    return {
      middle: fromAngle(mul(0.5, add(start[0], end[0]))),
      bend: [0, 0, add(sub(end[0], start[0]), data.bend[0])],
    };
  }
  const half = fromUnit(data.halfTurn);
  const ends = [product(fromUnit(start), reversed(half)), product(fromUnit(end), half)];
  return { middle: blend(ends, [1, 1]), bend: toVector(product(reversed(ends[0]), ends[1])) };
}

/** A rotation vector from data, which hold only its z in a plane. */
export const axialFrom = (data: readonly Scalar[]): Vec3 => (data.length === 1 ? [0, 0, data[0]] : vec.from(data));

export function currentShape(fields: Values, data: Values): CellShape & { middle: Turn } {
  const axes = axesFrom(data.axes);
  const { middle, bend } = finiteTurns(fields, data);
  const chord = turned(reversed(middle), vec.add(vec.from(data.chord), vec.from(fields.chord)));
  const [taper, twistBulge] = [fields.taper?.[0], fields.twist?.[0]];
  return { ...finiteShape(mat.apply(axes, chord), mat.apply(axes, bend), taper, twistBulge), middle };
}

/** The change of shape, and the rotation of the middle axes, to first order in the motion and in the drawn bend. */
export function smallShape(fields: Values, data: Values): CellShape & { mean: Vec3 } {
  const axes = axesFrom(data.axes);
  const [start, end] = [fields.start, fields.end].map((node) => mat.apply(axes, vectorOf(node)));
  const [bend, drawnBend] = [vec.sub(end, start), axialFrom(data.bend)];
  const mean = vec.add(vec.scale(0.5, vec.add(start, end)), vec.scale(1 / 8, vec.cross(bend, drawnBend)));
  const [drawn, moved] = [data.chord, fields.chord].map((chord) => mat.apply(axes, vec.from(chord)));
  const chord = vec.sub(moved, vec.cross(mean, drawn));
  const stretch = add(div(chord[0], drawn[0]), mul(1 / 12, vec.dot(across(drawnBend), bend)));
  const miss = vec.sub(vec.scale(div(1, drawn[0]), chord), vec.scale(mul(1 / 24, bend[0]), drawnBend));
  const [, y, z] = vec.scale(1.5, vec.cross(vec.X, miss));
  return { mean, bend, bulge: [fields.twist?.[0] ?? 0, y, z], stretch, taper: 0 };
}

/** The length times the curvature. Rotations do not commute, so the bulge works on the bend that the cell has in all. */
const bendingAt = ({ bend, bulge }: CellShape, x: number, wholeBend: Vec3): Vec3 =>
  vec.sub(bend, vec.add(vec.scale(8 * x, bulge), vec.scale(0.5 + 2 * x * x, vec.cross(bulge, wholeBend))));

const sixOf = (stretch: Scalar, bending: Vec3, length: Scalar): Six => [
  stretch,
  0,
  0,
  ...vec.scale(div(1, length), bending),
];

/** From the straight state. With `pointwise`, the bowing is not evened out over the cell, and so it locks. */
export function finiteStrains(shape: CellShape, x: number, length: Scalar, pointwise: boolean): Six {
  const { bend, bulge, stretch, taper } = shape;
  const bowing = (at: number): Scalar => squared(across(vec.sub(turnAt(shape, at), vec.scale(2 / 3, bulge))));
  const mean = add(mul(1 / 12, squared(across(bend))), mul(4 / 45, squared(across(bulge))));
  const uneven = pointwise ? mul(0.5, sub(bowing(x), mean)) : 0;
  return sixOf(add(stretch, mul(x, taper), uneven), bendingAt(shape, x, bend), length);
}

/** The change of the strains at each of these places. */
export function strainsAt(
  { kinematics, membrane }: { kinematics: Kinematics; membrane: "reduced" | "full" },
  places: readonly number[],
  fields: Values,
  data: Values,
): Six[] {
  const [length] = data.length;
  if (kinematics === "finite") {
    const shape = currentShape(fields, data);
    return places.map((x, k) =>
      finiteStrains(shape, x, length, membrane === "full").map((strain, i) =>
        strain === 0 ? 0 : sub(strain, data[`drawn ${k}`][i]),
      ),
    );
  }
  const shape = smallShape(fields, data);
  return places.map((x) => {
    const [, y, z] = vec.add(shape.mean, turnAt(shape, membrane === "full" ? x : 0));
    const bowing = kinematics === "linear" ? 0 : mul(0.5, add(square(y), square(z)));
    return sixOf(add(shape.stretch, bowing), bendingAt(shape, x, axialFrom(data.bend)), length);
  });
}
