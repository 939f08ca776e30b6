import type { BuildContext, SolidBasis, SolidCellShape, Vector3 } from "../../../core/index.ts";
import { volumePoints } from "../ancf/solid-basis.ts";
import { centred, combination, geometryOf } from "../continuum/geometry.ts";
import { inertiaOf } from "../continuum/inertia.ts";
import type { CellTerm } from "../continuum/quadrature.ts";
import { affineBasis, type FitPoint, spanningPoints, warpShapes } from "./fit.ts";

interface MeasuredPoint extends FitPoint {
  readonly slopes: Record<"x" | "y" | "z", number[]>;
}

interface TablePoint {
  readonly weight: number;
  readonly shapes: Record<string, readonly number[]>;
  readonly data: { misfit: number };
}

/** What all cells of one shape share. */
export interface Form {
  /** The four points at which the fitted change of volume is an unknown, from the first corner. */
  readonly anchors: readonly Vector3[];
  readonly points: readonly TablePoint[];
  /** Fewer points, for the viscous forces. */
  readonly coarse: readonly TablePoint[];
  readonly inertia: CellTerm;
}

/** Gauss points each way. With fewer, the pressure at rest drives the motions that they miss. */
const POINTS = 4;

export function measure(shape: SolidCellShape, basis: SolidBasis, count: number): MeasuredPoint[] {
  const [geometryAt, vectors] = [geometryOf(basis), centred(basis.nodes)];
  return volumePoints(shape, basis, count).map((point) => {
    const { slopes, jacobian } = geometryAt(point);
    const [x, y, z] = slopes;
    const { shapes, weight } = point;
    return { shapes, slopes: { x, y, z }, volume: weight * jacobian, position: combination(vectors, shapes) };
  });
}

/** `typicalVolume` makes the conditions on the fit pure numbers. */
export function formOf(
  shape: SolidCellShape,
  basis: SolidBasis,
  { density, typicalVolume, isThin }: { density: number; typicalVolume: number; isThin: boolean },
  body: BuildContext,
): Form {
  const measured = measure(shape, basis, POINTS);
  if (!measured.every(({ volume }) => volume > 0)) {
    body.fail("an element is turned inside out as drawn", { hint: "use more divisions" });
  }
  const corners = centred(basis.nodes.filter(({ kind }) => kind === "position"));
  const anchors = shape === "tetrahedron" ? corners : spanningPoints(corners);
  const affine = affineBasis(anchors);
  const warps = warpShapes(measured, affine);
  const data = { misfit: 0 };
  return {
    anchors,
    points: measured.map(({ volume, slopes, position }, p) => {
      const fitted = affine(position);
      const balance = fitted.map((share) => share / typicalVolume);
      return { weight: volume, shapes: { ...slopes, warp: warps[p], fitted, balance }, data };
    }),
    coarse: measure(shape, basis, isThin ? 2 : 3).map(({ volume, slopes }) => ({
      weight: volume,
      shapes: slopes,
      data,
    })),
    inertia: inertiaOf(
      measured.map(({ volume, shapes }) => ({ mass: density * volume, shapes })),
      basis.nodes,
    ),
  };
}
