import * as vec from "../expression/vector.ts";
import type { Vector3 } from "../expression/vector.ts";
import { refinedSpace, splineBasis, splineCount, type SplineSpace, splineTransfer } from "./nurbs-basis.ts";
import { combinedNet, type ControlNet } from "./nurbs.ts";

/** A tensor product of three spaces. In the net the first direction runs fastest. */
export interface NurbsVolume extends ControlNet {
  readonly spaces: readonly SplineSpace[];
}

/** The functions that are not zero at a point of a volume. */
export interface VolumeBasis {
  /** Of their control points. */
  readonly indices: readonly number[];
  readonly values: readonly number[];
  /** The derivatives of each by the three parameters. */
  readonly gradients: readonly Vector3[];
}

/** `spans` chooses the side of a knot in each direction. */
export function volumeBasis({ spaces, weights }: NurbsVolume, at: Vector3, spans?: readonly number[]): VolumeBasis {
  const [u, v, w] = spaces.map((space, k) => splineBasis(space, at[k], 1, spans?.[k]));
  const [nu, nv] = spaces.map(splineCount);
  const terms = w.derivatives[0].flatMap((c, k) =>
    v.derivatives[0].flatMap((b, j) =>
      u.derivatives[0].map((a, i) => {
        const index = u.first + i + nu * (v.first + j + nv * (w.first + k));
        const slope: Vector3 = [u.derivatives[1][i] * b * c, a * v.derivatives[1][j] * c, a * b * w.derivatives[1][k]];
        return { index, value: weights[index] * a * b * c, slope: vec.scale(weights[index], slope) };
      }),
    ),
  );
  const total = terms.reduce((sum, { value }) => sum + value, 0);
  const totalSlope = vec.add(...terms.map(({ slope }) => slope));
  return {
    indices: terms.map(({ index }) => index),
    values: terms.map(({ value }) => value / total),
    gradients: terms.map(({ value, slope }) =>
      vec.scale(1 / total, vec.sub(slope, vec.scale(value / total, totalSlope))),
    ),
  };
}

export function volumePoint(volume: NurbsVolume, at: Vector3): Vector3 {
  const { indices, values } = volumeBasis(volume, at);
  return vec.add(...indices.map((index, a) => vec.scale(values[a], volume.points[index])));
}

/** The same volume with a higher degree, and then more knots, in one direction. */
export function refineVolume(
  volume: NurbsVolume,
  direction: number,
  degree: number,
  knots: readonly number[] = [],
): NurbsVolume {
  const from = volume.spaces[direction];
  const to = refinedSpace(from, degree, knots);
  const [before, after, transfer] = [splineCount(from), splineCount(to), splineTransfer(from, to)];
  const stride = volume.spaces.slice(0, direction).reduce((product, space) => product * splineCount(space), 1);
  const sums = Array.from(
    { length: (volume.points.length / before) * after },
    (_, n) => transfer[Math.floor(n / stride) % after],
  );
  const indexOf = (position: number, n: number): number =>
    (n % stride) + stride * (position + before * Math.floor(n / (stride * after)));
  const spaces = volume.spaces.map((space, k) => (k === direction ? to : space));
  return { spaces, ...combinedNet(volume, sums, indexOf) };
}
