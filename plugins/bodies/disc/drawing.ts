import { type DiscCell, type DiscreteDisc, mat, type Pen } from "../../../core/index.ts";
import { carried } from "../../materials/voigt.ts";
import { polarAxes, polarDisplacement, polarStress, radiusAt } from "./sites.ts";

const FEWEST_SECTORS = 12;
const MOST_SECTORS = 48;

/** Draws the mid-surface all round, with the stress of the top face. */
export function drawDisc(pen: Pen, disc: DiscreteDisc, cells: readonly DiscCell[], thickness: number): void {
  const sectors = Math.max(FEWEST_SECTORS, Math.round(MOST_SECTORS * pen.detail));
  const around = Array.from({ length: sectors }, (_, k) => (2 * Math.PI * k) / sectors);
  const circle = (cell: DiscCell, fraction: number): number[] => {
    const radius = radiusAt(cell, fraction);
    const directions = (radius === 0 ? [0] : around).map((angle) => [Math.cos(angle), Math.sin(angle)]);
    const points = directions.map(([x, y]) => pen.point([radius * x, radius * y, 0]));
    pen.describeAll(points, directions, ([x, y]) => ({
      displacement: mat.apply(polarAxes(x, y), polarDisplacement(disc, { cell, fraction, height: 0 })),
      stress: carried(polarAxes(x, y), polarStress(disc, thickness, { cell, fraction, height: thickness / 2 })),
    }));
    return points;
  };
  const circles = [circle(cells[0], 0), ...cells.map((cell) => circle(cell, 1))];
  for (const { index } of cells) {
    const [inner, outer] = circles.slice(index, index + 2);
    outer.forEach((point, k) => {
      const next = (k + 1) % sectors;
      if (inner.length === 1) pen.cell("triangle", [inner[0], point, outer[next]]);
      else pen.cell("quad", [inner[k], point, outer[next], inner[next]]);
    });
  }
}
