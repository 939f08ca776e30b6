import { mul, parameter, square } from "../../../core/index.ts";
import type { End, EndUse, Grid, Scheme } from "./fd-grid.ts";
import { combine, NOTHING, range, scaled, type Stencil } from "./fd-stencil.ts";

/** With the point beyond the end as the mirror image, in the end's normal, of the one before it. */
export const endCurvature = ({ h }: Grid, end: End): Stencil => scaled(2 / h ** 2, end.offTangent(1));

/** Where nothing turns an end, its angle has neither mass nor load. It follows from a curvature of zero. */
export function hinge(grid: Grid, curvature: Stencil): Stencil {
  grid.body.constrain({ angles: [grid.valueOf(scaled(grid.h / 2, curvature))] });
  return NOTHING;
}

export function curvatures(grid: Grid, uses: readonly EndUse[], atEnd = endCurvature): Stencil[] {
  const [first, last] = grid.ends.map((end, e) =>
    uses[e].turnedBy ? atEnd(grid, end) : hinge(grid, atEnd(grid, end)),
  );
  return [first, ...range(1, grid.n - 1).map((i) => grid.curvature(i)), last];
}

export function addBendingEnergy(grid: Grid, i: number, curvature: Stencil): void {
  if (curvature === NOTHING) return;
  const stiffness = parameter((grid.share(i) * grid.EI[i]) / 2);
  grid.body.addTerm({ strainEnergy: mul(stiffness, square(grid.valueOf(curvature))) });
}

export function addCentrifugalEnergy(grid: Grid): void {
  grid.centrifugalTensions().forEach((tension, cell) => {
    if (tension <= 0) return;
    grid.body.addTerm({ potential: mul(parameter((tension * grid.h) / 2), square(grid.valueOf(grid.slope(cell)))) });
  });
}

/** `sharpen` turns second differences into the scheme's second derivatives. It must be symmetric. */
function byEnergy(sharpen: (values: Stencil[]) => Stencil[]): Scheme["addBending"] {
  return (grid, uses) => {
    const bends = sharpen(curvatures(grid, uses));
    bends.forEach((bend, i) => addBendingEnergy(grid, i, bend));
    addCentrifugalEnergy(grid);
    const moments = sharpen(bends.map((bend, i) => (bend === NOTHING ? bend : scaled(grid.EI[i], bend))));
    return (i) => moments[i];
  };
}

/** Three points for each second derivative: Hencky's chain of bars. */
export const central: Scheme = {
  fewestCells: 2,
  lengthOf: (grid, i) => grid.share(i),
  bearing: ({ w }, cell, u) => combine([1 - u, u], w.slice(cell, cell + 2)),
  addBending: byEnergy((values) => values),
};

/** Five points for each second derivative, which is the three-point one less a twelfth of its own second difference. */
export const highOrder: Scheme = {
  ...central,
  bearing: (grid, cell, u) => grid.deflection(cell, u),
  addBending: byEnergy((values) =>
    values.map((value, i) => {
      const [before, after] = [values[i - 1] ?? values[i + 1], values[i + 1] ?? values[i - 1]];
      return value === NOTHING ? value : combine([-1 / 12, 7 / 6, -1 / 12], [before, value, after]);
    }),
  ),
};
