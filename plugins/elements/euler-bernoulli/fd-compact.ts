import { mul, parameter, rate, square, sub, vec } from "../../../core/index.ts";
import { addBendingEnergy, addCentrifugalEnergy, curvatures, endCurvature } from "./fd-central.ts";
import type { End, EndUse, Grid, Scheme } from "./fd-grid.ts";
import { combine, NOTHING, range, scaled, type Stencil } from "./fd-stencil.ts";

/** The mean of the load that a fourth difference equals, to sixth order. */
const MEAN = [-1 / 720, 31 / 180, 79 / 120, 31 / 180, -1 / 720];

/** The first point beyond an end, from the end point and the three after it. */
const GHOST = {
  free: [15 / 7, -9 / 7, 1 / 7],
  pinned: [20 / 11, -6 / 11, -4 / 11, 1 / 11],
  mirrored: [2, -1],
  clamped: [-10 / 3, 6, -2, 1 / 3],
};
const SECOND_FREE_GHOST = [30 / 7, -32 / 7, 9 / 7];

const clampCurvature = ({ h }: Grid, end: End): Stencil =>
  scaled(h ** -2, combine([7, -2, 1 / 3], [end.offTangent(1), end.offTangent(2), end.offTangent(3)]));

/**
 * The loads on the end point and the next, from the nodal loads counted inwards. The published rows are scaled and
 * added so that their stiffness is that of central differences. The modes stay as they are, and then a point force
 * goes to its own point alone, and the reactions balance the loads.
 */
function endLoads(loads: readonly Stencil[], { isHeld, isClamped }: EndUse, mirrors: boolean): Stencil[] {
  const nextWith = (ghost: readonly number[]): Stencil => combine(MEAN, [combine(ghost, loads), ...loads]);
  const [own] = loads;
  if (isHeld && isClamped) return [scaled(1 / 2, own), nextWith(GHOST.clamped)];
  if (isHeld && mirrors) return [scaled(7 / 12, own), combine([1, -1 / 12], [nextWith(GHOST.mirrored), own])];
  if (isHeld) return [scaled(7 / 12, own), scaled(11 / 12, nextWith(GHOST.pinned))];
  const atEnd = combine(MEAN, [combine(SECOND_FREE_GHOST, loads), combine(GHOST.free, loads), ...loads]);
  return [scaled(7 / 12, atEnd), combine([1, -1 / 12], [nextWith(GHOST.free), atEnd])];
}

/** Replaces the inertia and weight of the point masses by their compact means. */
function spreadMasses(grid: Grid, uses: readonly EndUse[], mirrors: boolean): void {
  const { body, n, h, w } = grid;
  const loads = w.map((point, i) => scaled(grid.rhoA[i], point));
  const means = range(0, n).map((i) => (i < 2 || i > n - 2 ? NOTHING : combine(MEAN, loads.slice(i - 2))));
  const gravity = vec.dot(body.gravity, grid.normal);
  const addInertia = (masses: Stencil, on: Stencil): void => {
    const total = [...masses.values()].reduce((a, b) => a + b);
    const value = sub(mul(body.level, gravity, parameter(total)), rate(rate(grid.valueOf(masses))));
    body.addTerm({ forces: [{ value, along: rate(grid.valueOf(on)) }] });
  };
  grid.ends.forEach((end, e) => {
    const inwards = range(0, 3).map((k) => loads[end.index(k)]);
    [means[end.index(0)], means[end.index(1)]] = endLoads(inwards, uses[e], mirrors);
    if (!uses[e].isHeld || !uses[e].isClamped) return;
    addInertia(scaled(((end.index(1) - end.index(0)) * h * h) / 12, inwards[0]), new Map([[end.angle, 1]]));
  });
  means.forEach((mean, i) => addInertia(combine([h, -grid.share(i)], [mean, loads[i]]), w[i]));
}

function addEndMoment(grid: Grid, end: End, moment: Stencil): void {
  const i = end.index(0);
  const bend = grid.valueOf(endCurvature(grid, end));
  grid.body.addTerm({
    forces: [{ value: grid.valueOf(scaled(-grid.share(i), moment)), along: rate(bend) }],
    reports: { strainEnergy: mul(parameter((grid.share(i) * grid.EI[i]) / 2), square(bend)) },
  });
}

/** Ansari, Gholami and Hosseini (2011). */
export const compact: Scheme = {
  fewestCells: 5,
  lengthOf: (grid, i) => grid.share(i),
  // A fourth difference is exactly the mean of the fourth derivative under a cubic B-spline.
  bearing({ w, n }, cell, u) {
    const at = (i: number): Stencil => w[i] ?? combine([2, -1], i < 0 ? w : [w[n], w[n - 1]]);
    const inner = (x: number): number => 2 / 3 - x * x + x ** 3 / 2;
    return combine([(1 - u) ** 3 / 6, inner(u), inner(1 - u), u ** 3 / 6], range(cell - 1, cell + 2).map(at));
  },
  addBending(grid, uses, mirrors) {
    const bends = curvatures(grid, uses, clampCurvature);
    const moments = bends.map((bend, i) => scaled(grid.EI[i], bend));
    for (const i of range(1, grid.n - 1)) addBendingEnergy(grid, i, bends[i]);
    for (const end of grid.ends.filter((_, e) => uses[e].turnedBy)) addEndMoment(grid, end, moments[end.index(0)]);
    spreadMasses(grid, uses, mirrors);
    addCentrifugalEnergy(grid);
    return (i) => moments[i];
  },
};
