import {
  arcLength,
  type BuildContext,
  derivative,
  field,
  type Goal,
  mat,
  type Props,
  type QuadratureRule,
  type Site,
  Tape,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { formatNumber } from "../../common/geometry.ts";
import { sectionAxes } from "../../common/kinematics.ts";
import type { BeamBody } from "./beam-body.ts";

export const INITIAL_FIELDS = {
  initial_deflection: field.vector("its displacement at the start, in world axes", "m").varying("s").optional(),
  initial_velocity: field.vector("the velocity of each point at the start", "m/s").varying("s").optional(),
};

/**
 * The fit is of least squares, in ranks: the ends of each cell, the slopes there, the points between, and the turns of
 * the sections. A cubic thus takes the nodal values and slopes, and any other element as much as it can.
 */
const [SLOPE_WEIGHT, INNER_WEIGHT, TURN_WEIGHT] = [1e-4, 1e-8, 1e-12];
/** A slope is read over this fraction of a cell. */
const SECANT = 1e-3;

type Reading = (site: Site) => { value: Vector3; slope: Vector3 };

/** What the fit aims at. Axes are the tangent and local y. */
interface Aim {
  point(site: Site): Vector3;
  axes(site: Site): Vector3[];
}

function readingOf(formulas: Vec3, key: string, context: BuildContext): Reading {
  const array = new Float64Array(1);
  const slopes = formulas.map((formula) => derivative(formula, arcLength));
  const tape = new Tape([...formulas, ...slopes], () => ({ array, index: 0 }));
  return ({ station }) => {
    array[0] = station!.s;
    const all = [...tape.run()];
    if (!all.every(Number.isFinite)) {
      const hint = "write a shape that has a value and a slope all along the beam";
      context.fail(`it or its slope is not finite at s = ${formatNumber(array[0])} m`, { key, hint });
    }
    return { value: vec.from(all.slice(0, 3)), slope: vec.from(all.slice(3)) };
  };
}

const slopeAt = (site: Site, deflection: Reading): Vector3 =>
  vec.add(mat.column(site.station!.axes, 0), deflection(site).slope);

/** Cross-sections stay normal to the axis, and turn by the shortest way. */
const deflected = (deflection: Reading): Aim => ({
  point: (site) => vec.add(site.reference, deflection(site).value),
  axes: (site) =>
    sectionAxes({ station: site.station, tangent: vec.unit(slopeAt(site, deflection)) }).slice(0, 2) as Vector3[],
});

const moving = (velocity: Reading, deflection: Reading): Aim => ({
  point: (site) => velocity(site).value,
  axes(site) {
    const slope = slopeAt(site, deflection);
    const spin = vec.scale(1 / vec.dot(slope, slope), vec.cross(slope, velocity(site).slope));
    return deflected(deflection)
      .axes(site)
      .map((axis) => vec.cross(spin, axis));
  },
});

function* goalsOf(body: BeamBody, aim: Aim, inner: QuadratureRule, dimension: number): Generator<Goal[]> {
  const goals = (values: Vec3, targets: Vector3, weight: number): Goal[] =>
    values.slice(0, dimension).map((value, k) => ({ value, target: targets[k], weight }));
  const turning = (site: Site, weight: number): Goal[] => {
    const axes = site.isPinned ? [] : sectionAxes(site).slice(0, site.rotation && dimension === 3 ? 2 : 1);
    const targets = aim.axes(site);
    const shape = (site.distortions ?? []).map((value) => ({ value, target: 0, weight }));
    return [...axes.flatMap((axis, k) => goals(axis, targets[k], weight)), ...shape];
  };
  const { boundaries } = body.beam;
  for (let cell = 0; cell < boundaries.length - 1; cell++) {
    const turnWeight = TURN_WEIGHT * (boundaries[cell + 1] - boundaries[cell]) ** 2;
    for (const u of [0, 1]) {
      const [end, near] = [u, Math.abs(u - SECANT)].map((at) => body.siteIn(cell, at));
      const secant = vec.sub(near.position, end.position);
      yield [
        ...goals(end.position, aim.point(end), 1),
        ...goals(secant, vec.sub(aim.point(near), aim.point(end)), SLOPE_WEIGHT / SECANT ** 2),
        ...turning(end, turnWeight),
      ];
    }
    for (const site of inner.map(({ at }) => body.siteIn(cell, at))) {
      yield [...goals(site.position, aim.point(site), INNER_WEIGHT), ...turning(site, turnWeight)];
    }
  }
}

/** Gives a beam of any element its initial fields, through its sites alone. */
export function giveInitialFields(body: BeamBody, given: Props<typeof INITIAL_FIELDS>, context: BuildContext): void {
  const { initial_deflection: shape, initial_velocity: speeds } = given;
  if (!shape && !speeds) return;
  const deflection = readingOf(shape ?? vec.ZERO, "initial_deflection", context);
  const give = (what: "position" | "velocity", aim: Aim): void => {
    for (const goals of goalsOf(body, aim, body.rule, context.dimension)) context.giveGoals(what, goals);
  };
  if (shape) give("position", deflected(deflection));
  if (speeds) give("velocity", moving(readingOf(speeds, "initial_velocity", context), deflection));
}
