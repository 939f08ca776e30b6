import { type BeamCell, type BeamMesh, type Motion, vec, type Vec3 } from "../../../core/index.ts";
import type { SectionState } from "../../sections/law.ts";
import { fibreRow, times6 } from "../../sections/matrices.ts";
import { commonPart, rowAbout } from "../ancf/rows.ts";
import type { HeardLoads, Quantity } from "./heard-loads.ts";

/** A quantity at a quadrature point of a cell. */
export interface Reading {
  readonly at: number;
  readonly value: Vec3;
}

/** Which section force is read, and what is known of the loads that shape it. */
export interface Loading {
  readonly quantity: Quantity;
  readonly loads: HeardLoads;
  readonly tangent: Vec3;
}

/** The product of the distances from `u` to some points, and its derivative. */
const nodal = (points: readonly number[], u: number): [number, number] =>
  points.reduce<[number, number]>(([value, slope], at) => [value * (u - at), slope * (u - at) + value], [1, 0]);

/** The sum over readings of a function of the other points, divided by their distances from the reading's own. */
function lagrangeSum(readings: readonly Reading[], factor: (others: number[]) => number): Vec3 {
  return vec.add(
    ...readings.map((reading) => {
      const others = readings.filter((other) => other !== reading).map(({ at }) => at);
      return vec.scale(factor(others) / nodal(others, reading.at)[0], reading.value);
    }),
  );
}

/**
 * The coefficient of the power of the length that is one too high for a cell to show. The neighbours show it: it is
 * the least of its values at the joints of a row of cells, so that a point load is not spread.
 */
function nextCoefficient(
  mesh: BeamMesh,
  own: BeamCell,
  read: (cell: BeamCell) => readonly Reading[],
  loading?: Loading,
): Vec3 {
  const count = read(own).length;
  const leadingOf = (cell: BeamCell): Vec3 => lagrangeSum(read(cell), () => cell.length ** (1 - count));
  if (loading && count === (loading.quantity === "force" ? 1 : 2)) {
    return vec.scale(1 / count, loading.loads.evenPart(loading.quantity, own, loading.tangent, leadingOf));
  }
  const row = rowAbout(own.ends[0], mesh.cells);
  const leading = row.map(leadingOf);
  const steps = row
    .slice(1)
    .map((cell, k) => vec.scale(2 / (count * (cell.length + row[k].length)), vec.sub(leading[k + 1], leading[k])));
  return commonPart(steps);
}

/** A quantity and its derivative by length at a fraction of a cell, from the points where strains are at their best. */
export function recover(
  mesh: BeamMesh,
  cell: BeamCell,
  u: number,
  read: (cell: BeamCell) => readonly Reading[],
  loading?: Loading,
): { value: Vec3; slope: Vec3 } {
  const readings = read(cell);
  const count = readings.length;
  // Three points already follow the moment of an even load.
  const next = count > 2 ? vec.ZERO : nextCoefficient(mesh, cell, read, loading);
  const points = readings.map(({ at }) => at);
  const [value, slope] = [0, 1].map((order) => {
    const own = lagrangeSum(readings, (others) => nodal(others, u)[order]);
    return vec.scale(
      cell.length ** -order,
      vec.add(own, vec.scale(cell.length ** count * nodal(points, u)[order], next)),
    );
  });
  return { value, slope };
}

/** The strain of any fibre at a fraction of a cell, from the states of that cell. */
export function fibreStrainIn(states: () => readonly SectionState[], u: number): Motion["fibreStrain"] {
  return (y, z) => {
    const readings = states().map(({ at, strains }): Reading => ({
      at,
      value: vec.from(times6([fibreRow(y, z)], strains)),
    }));
    return lagrangeSum(readings, (others) => nodal(others, u)[0])[0];
  };
}
