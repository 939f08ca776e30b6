import { mul, parameter, rate, square } from "../../../core/index.ts";
import { endCurvature, hinge } from "./fd-central.ts";
import type { EndUse, Grid, Scheme } from "./fd-grid.ts";
import { combine, differenceWeights, NOTHING, range, scaled, type Stencil } from "./fd-stencil.ts";

/** The second derivatives at the point before, the point itself and the point after, each leaning back on it. */
const [BACKWARD, CENTRED, FORWARD] = [-3, -2, -1].map((first) => differenceWeights(2, range(first, first + 4)));

/** The lengths, in cells, that the rows stand for from the tip inwards: the weights with which their forces cancel. */
const TIP_LENGTHS = [0.4467, 0.928, 0.96, 0.995];

const lengthOf = (grid: Grid, i: number): number => (i === 0 ? 0.5 : (TIP_LENGTHS[grid.n - i] ?? 1)) * grid.h;

function requireCantilever({ body }: Grid, [root, tip]: readonly EndUse[]): void {
  const detail = { key: "element", hint: "use scheme = compact, which takes any support and load" };
  if (!root.isHeld || !root.isClamped) {
    body.fail(`the nine_point scheme needs ${body.name}.start fixed to the ground, in every analysis`, detail);
  }
  if (tip.turnedBy) {
    body.fail(
      `the nine_point scheme cannot take "${tip.turnedBy}", which acts on the angle at or near its tip`,
      detail,
    );
  }
}

/** The deflection from the tangent of the root, for the points from -4 to n + 4. */
function withGhosts({ n, ends: [root] }: Grid, mirrors: boolean): (i: number) => Stencil {
  const points = range(0, n).map((i) => root.offTangent(i));
  for (const weights of [
    [-1, 2],
    [1, -2, 0, 2],
    [-1, 2],
    [-1, 2],
  ]) {
    points.push(combine(weights, points.slice(-weights.length)));
  }
  return (i) => points[mirrors ? Math.abs(i) : Math.max(i, 0)];
}

/** Fleischmann and Konozsy (2021). */
export const ninePoint: Scheme = {
  fewestCells: 6,
  blindCells: TIP_LENGTHS.length,
  lengthOf,
  bearing(grid, cell, u) {
    const shares = [1 - u, u].map((share, k) => (share * lengthOf(grid, cell + k)) / grid.share(cell + k));
    return combine(shares, grid.w.slice(cell));
  },
  addBending(grid, uses, mirrors) {
    requireCantilever(grid, uses);
    const { body, n, h, ends } = grid;
    const w = withGhosts(grid, mirrors);
    const EI = [...grid.EI, 2 * grid.EI[n] - grid.EI[n - 1]];
    const tensions = grid.centrifugalTensions();
    const from = (first: number, weights: readonly number[]): Stencil =>
      scaled(h ** -2, combine(weights, range(first, first + weights.length - 1).map(w)));
    hinge(grid, endCurvature(grid, ends[1]));
    if (!mirrors) hinge(grid, endCurvature(grid, ends[0]));
    const firstRow = mirrors ? 1 : 2;
    const bendings = range(0, n).map((i) => {
      if (i < firstRow) return NOTHING;
      return combine(
        [EI[i - 1], -2 * EI[i], EI[i + 1]],
        [from(i - 4, BACKWARD), from(i - 2, CENTRED), from(i, FORWARD)],
      );
    });
    for (const i of range(firstRow, n)) {
      const chords = [i - 1, i].map((cell) => grid.slope(Math.min(cell, n - 1)));
      const resistance = combine([h ** -2, tensions[i - 1] / h, -tensions[i] / h], [bendings[i], ...chords]);
      // What a row applies to its point the root gives, so the reactions balance the loads.
      const force = { value: grid.valueOf(scaled(-lengthOf(grid, i), resistance)), along: rate(grid.valueOf(w(i))) };
      body.addTerm({ forces: [force] });
    }
    const bends = range(0, n).map((i) => from(i - 1, [1, -2, 1]));
    for (const i of range(0, n - 1)) {
      const strainEnergy = mul(parameter((grid.share(i) * EI[i]) / 2), square(grid.valueOf(bends[i])));
      body.addTerm({ reports: { strainEnergy } });
    }
    // Near the ends the closures disturb the curvature on any grid, so a moment is that of the rows beyond it.
    return (i) =>
      combine(
        range(0, n).map((j) => (Math.max(0, j - i) * lengthOf(grid, j)) / h),
        bendings,
      );
  },
};
