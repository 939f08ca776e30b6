import {
  type BeamCell,
  type BeamMesh,
  breaksOf,
  type CurveMeasure,
  interpolateCurve,
  measureCurve,
  type MeshedPiece,
  type NurbsCurve,
  refineCurve,
  smoothSpace,
  splitCurve,
  type Station,
} from "../../../core/index.ts";

/**
 * A stretch of a beam as one curve whose inner knots are all simple. Its first control point is the last of the patch
 * before it, and in a closed mesh the first patch follows the last.
 */
export interface Patch {
  readonly curve: NurbsCurve;
  /** The parameters at the ends of its elements. They are even in the parameter, so on an arc they are not the cells. */
  readonly breaks: readonly number[];
  /** The length from the start of the beam. */
  lengthAt(parameter: number): number;
  parameterAt(s: number): number;
  /** The point of the true path, with the axes of its cross-section. */
  stationAt(parameter: number): Station;
}

/** The last of some rising values that is no more than `value`, or the first. */
export function lastReached(count: number, valueOf: (index: number) => number, value: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (valueOf(middle) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

const evenSteps = (from: number, to: number, count: number): number[] =>
  Array.from({ length: count - 1 }, (_, k) => from + ((k + 1) / count) * (to - from));

/** By the length from the start of a piece. */
function stationOf({ cells }: MeshedPiece, local: number): Station {
  const position = local / cells[0].length;
  const index = Math.max(0, Math.min(cells.length - 1, Math.floor(position)));
  return cells[index].at(Math.max(0, Math.min(1, position - index)));
}

function patchOf(part: MeshedPiece, curve: NurbsCurve, measure: CurveMeasure, offset: number): Patch {
  const start = part.cells[0].at(0).s + offset;
  return {
    curve,
    breaks: breaksOf(curve),
    lengthAt: (parameter) => start + measure.lengthAt(parameter),
    parameterAt: (s) => measure.parameterAt(s - start),
    stationAt: (parameter) => stationOf(part, offset + measure.lengthAt(parameter)),
  };
}

const evenMeasure = (length: number): CurveMeasure => ({
  length,
  lengthAt: (parameter) => parameter * length,
  parameterAt: (s) => Math.max(0, Math.min(1, s / length)),
});

function interpolated(part: MeshedPiece, degree: number): Patch {
  const { length } = part.piece;
  const space = smoothSpace(degree, [0, ...evenSteps(0, 1, part.cells.length), 1]);
  const curve = interpolateCurve(space, (parameter) => stationOf(part, parameter * length).position);
  return patchOf(part, curve, evenMeasure(length), 0);
}

/** Shares elements among spans, at least one each, so that the longest is as short as can be. */
function share(lengths: readonly number[], total: number): number[] {
  const counts = lengths.map(() => 1);
  const size = (i: number): number => lengths[i] / counts[i];
  for (let left = total - lengths.length; left > 0; left--) {
    counts[counts.reduce((coarsest, _, i) => (size(i) > size(coarsest) * (1 + 1e-9) ? i : coarsest), 0)]++;
  }
  return counts;
}

function refined(part: MeshedPiece, curves: readonly NurbsCurve[], degree: number): Patch[] {
  const isLine = (curve: NurbsCurve): boolean => curve.knots.join() === "0,0,1,1" && new Set(curve.weights).size === 1;
  const measures = curves.map((curve) =>
    curves.length === 1 && isLine(curve) ? evenMeasure(part.piece.length) : measureCurve(curve),
  );
  const spans = curves.flatMap((curve, c) => {
    const breaks = breaksOf(curve);
    return breaks.slice(1).map((to, k) => ({ c, from: breaks[k], to }));
  });
  const lengths = spans.map(({ c, from, to }) => measures[c].lengthAt(to) - measures[c].lengthAt(from));
  const counts = share(lengths, part.cells.length);
  return curves.flatMap((curve, c) => {
    const knots = spans.flatMap((span, i) => (span.c === c ? evenSteps(span.from, span.to, counts[i]) : []));
    const offset = measures.slice(0, c).reduce((sum, { length }) => sum + length, 0);
    return splitCurve(refineCurve(curve, degree, knots), 2).map((own) => patchOf(part, own, measures[c], offset));
  });
}

/**
 * The patches of a mesh, end to end, with an element for each cell and at least one for each span of the path's own
 * splines. They are exact where those have no higher degree, and elsewhere interpolate the path.
 */
export function patchesOf(mesh: BeamMesh, degree: number): Patch[] {
  return mesh.pieces.flatMap((part) => {
    const curves = part.piece.splines?.();
    return curves?.every((curve) => curve.degree <= degree)
      ? refined(part, curves, degree)
      : interpolated(part, degree);
  });
}

/** Finds the patch, its element and the parameter of the point at a fraction of a cell. */
export function patchLocator(
  patches: readonly Patch[],
): (cell: BeamCell, u: number) => { patch: number; element: number; parameter: number } {
  const elements = patches.flatMap((own, patch) =>
    own.breaks.slice(1).map((to, element) => {
      const from = own.breaks[element];
      return { patch, element, from, to, start: own.lengthAt(from), end: own.lengthAt(to) };
    }),
  );
  return (cell, u) => {
    const { s } = cell.at(u);
    // A point at the end of an element belongs to the side of its cell.
    const slack = 1e-9 * cell.length;
    const inside = s + (u < 0.5 ? slack : -slack);
    const { patch, element, from, to, start, end } =
      elements[lastReached(elements.length, (i) => elements[i].start, inside)];
    if (s <= start + slack) return { patch, element, parameter: from };
    return { patch, element, parameter: s >= end - slack ? to : patches[patch].parameterAt(s) };
  };
}
