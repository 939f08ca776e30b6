import {
  type BuildContext,
  define,
  field,
  type Field,
  mat,
  mul,
  parameter,
  rate,
  type Scalar,
  square,
  sub,
  sum,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { distanceBetween, isZero, offsetBetween } from "../common/geometry.ts";
import { ENDS, requireTurnAxis, TURN_AXIS } from "../common/keys.ts";
import { Pair } from "../common/pair.ts";
import { endsOf } from "../common/places.ts";
import { toRotationVector } from "../common/rotations.ts";

/** A linear spring and damper on one measure of deformation. */
interface Resistance {
  readonly measure: Scalar;
  /** The measure in the undeformed model, if that is not relaxed. */
  readonly preload?: number;
  readonly stiffness?: number;
  readonly damping?: number;
}

/**
 * A spring that always acts is part of the structure: a static analysis ramps its preload, but never its stiffness.
 * One that acts `during` some analyses fades in and out as a whole.
 */
function resist(parts: readonly Resistance[], props: object, context: BuildContext): void {
  const isSwitched = "during" in props && props.during !== undefined;
  const [presence, slack] = isSwitched ? [context.level, 0] : [1, sub(1, context.level)];
  const quadratic = (coefficient: number | undefined, value: () => Scalar): Scalar =>
    coefficient ? mul(parameter(coefficient / 2), square(value())) : 0;
  const potential = sum(
    parts.map(({ measure, preload = 0, stiffness }) => quadratic(stiffness, () => sub(measure, mul(preload, slack)))),
  );
  const dissipation = sum(parts.map(({ measure, damping }) => quadratic(damping, () => rate(measure))));
  if (potential === 0 && dissipation === 0) return;
  context.addTerm({ potential: mul(presence, potential), dissipation: mul(presence, dissipation) });
}

function requireCoefficient(coefficients: readonly unknown[], context: BuildContext): void {
  if (coefficients.some((coefficient) => coefficient !== undefined)) return;
  context.fail(`"${context.name}" resists nothing`, { hint: "add `stiffness`, `damping` or both" });
}

const coefficient = (summary: string, unit: string): Field<number | undefined> =>
  field.number(summary, unit).notNegative().optional();

/** The gap in the axes of `to`, so that turning both sides together does not change it. */
const localGap = ({ gap, to }: Pair): Vec3 => (to.rotation ? mat.apply(mat.transpose(to.rotation), gap) : gap);

function lineSpring(pair: Pair, stiffness?: number, damping?: number, length?: number): Resistance[] {
  const drawn = offsetBetween(pair.to.reference, pair.on.reference);
  if (isZero(drawn)) return localGap(pair).map((measure) => ({ measure, stiffness, damping }));
  if (length !== 0) {
    const relaxed = length ?? vec.norm(drawn);
    return [{ measure: sub(vec.norm(pair.gap), relaxed), preload: vec.norm(drawn) - relaxed, stiffness, damping }];
  }
  // The energy of a spring of no length is smooth where its ends meet, but their distance is not.
  const pulls = pair.gap.map((measure, i) => ({ measure, preload: drawn[i], stiffness }));
  return [...pulls, { measure: vec.safeNorm(pair.gap), damping }];
}

export const spring = define("load", {
  name: "spring",
  summary:
    "A spring and damper along the line between two sites. Between sites that coincide it acts in all directions.",
  keys: {
    ...ENDS,
    stiffness: coefficient("the force per extension", "N/m"),
    damping: coefficient("the force per speed of extension", "N*s/m"),
    length: coefficient("at which it is relaxed; by default as drawn", "m"),
  },
  create({ stiffness, damping, length, ...ends }, context) {
    requireCoefficient([stiffness, damping], context);
    const pair = new Pair(...endsOf(ends, context), context);
    if (length && distanceBetween(pair.on.reference, pair.to.reference) === 0) {
      context.fail("both ends are at the same point, so a spring with a length has no direction", {
        key: "length",
        hint: `name the other end, as in to = ${pair.to.body.name}.at([…]), or leave \`length\` out`,
      });
    }
    resist(lineSpring(pair, stiffness, damping, length), ends, context);
  },
});

export const torsionSpring = define("load", {
  name: "torsion_spring",
  summary: "A spring and damper against turning about an axis, through any number of turns.",
  keys: {
    ...ENDS,
    axis: TURN_AXIS,
    stiffness: coefficient("the moment per angle", "N*m/rad"),
    damping: coefficient("the moment per angular speed", "N*m*s/rad"),
    angle: field.number("of `on` against `to`, at which it is relaxed", "rad").default(0),
  },
  create({ axis, stiffness, damping, angle, ...ends }, context) {
    requireCoefficient([stiffness, damping], context);
    requireTurnAxis(axis, context);
    const turn = new Pair(...endsOf(ends, context), context).turn(axis, "on");
    resist([{ measure: sub(turn, angle), preload: -angle, stiffness, damping }], ends, context);
  },
});

type PerAxis = number | Vector3 | undefined;

function perAxis(summary: string, unit: string, each: "vector" | "axial"): Field<PerAxis> {
  const options = [field.number("for all axes", unit).notNegative(), field[each]("for each", unit).notNegative()];
  return field.either(`${summary}: one value, or one for each axis`, ...options).optional();
}

const expand = (value: PerAxis = 0): Vector3 => (typeof value === "number" ? [value, value, value] : value);

function alongAxes(measures: () => Vec3, stiffness: PerAxis, damping: PerAxis): Resistance[] {
  const [k, c] = [expand(stiffness), expand(damping)];
  return isZero(k) && isZero(c) ? [] : measures().map((measure, i) => ({ measure, stiffness: k[i], damping: c[i] }));
}

export const bushing = define("load", {
  name: "bushing",
  summary: "An elastic mount that is relaxed as drawn: springs and dampers along and about the axes of `to`.",
  keys: {
    ...ENDS,
    stiffness: perAxis("the force per displacement", "N/m", "vector"),
    damping: perAxis("the force per speed", "N*s/m", "vector"),
    rotational_stiffness: perAxis("the moment per angle", "N*m/rad", "axial"),
    rotational_damping: perAxis("the moment per angular speed", "N*m*s/rad", "axial"),
  },
  create(props, context) {
    const { stiffness, damping, rotational_stiffness: turnStiffness, rotational_damping: turnDamping } = props;
    requireCoefficient([stiffness, damping, turnStiffness, turnDamping], context);
    const pair = new Pair(...endsOf(props, context), context);
    const shift = (): Vec3 => vec.sub(localGap(pair), vec.sub(pair.on.reference, pair.to.reference));
    const key = turnStiffness === undefined ? "rotational_damping" : "rotational_stiffness";
    const turn = (): Vec3 =>
      context.space === "planar" ? [0, 0, pair.turn(vec.Z, key)] : toRotationVector(pair.rotation(key));
    resist([...alongAxes(shift, stiffness, damping), ...alongAxes(turn, turnStiffness, turnDamping)], props, context);
  },
});
