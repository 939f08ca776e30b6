import { Box3, Vector3 } from "three";
import type { Poses } from "./poses.ts";

const MOST_POSES = 24;
const MOST_POINTS = 1500;
/** The camera follows a model whose travels span this many times its size. */
const FAR = 3;

export interface Framing {
  /** The diagonal of the model in its largest pose. */
  readonly size: number;
  /** Points that the camera must see, each less the `origin` of its pose. */
  readonly cloud: readonly Vector3[];
  /** What is drawn at the origin of the stage. Taking it off in doubles keeps a far model smooth in single precision. */
  origin(moved: Float64Array): Vector3;
}

const diagonal = (box: Box3): number => box.getSize(new Vector3()).length();

export function framingOf(reference: readonly number[], poses: Poses, scale: number): Framing {
  const stride = 3 * Math.ceil(reference.length / 3 / MOST_POINTS);
  const pointsOf = (moved: Float64Array): Vector3[] =>
    Array.from({ length: Math.ceil(reference.length / stride) }, (_, k) =>
      new Vector3().fromArray(reference, k * stride).add(new Vector3().fromArray(moved, k * stride)),
    ).filter((point) => Number.isFinite(point.lengthSq()));
  const middleOf = (points: Vector3[]): Vector3 => new Box3().setFromPoints(points).getCenter(new Vector3());
  const count = Math.min(poses.count, MOST_POSES);
  const clouds = Array.from({ length: count }, (_, k) =>
    pointsOf(poses.moved(Math.round((k * (poses.count - 1)) / (count - 1 || 1)), scale)),
  );
  const own = Math.max(...clouds.map((points) => diagonal(new Box3().setFromPoints(points))));
  const swept = diagonal(new Box3().setFromPoints(clouds.flat()));
  // A lone dot that is followed would never be seen to move.
  const follows = own > 0 && swept > FAR * own;
  const start = middleOf(clouds[0]);
  const cloud = clouds.flatMap((points) => {
    const origin = follows ? middleOf(points) : start;
    return points.map((point) => point.sub(origin));
  });
  return { size: own || swept || 1, cloud, origin: (moved) => (follows ? middleOf(pointsOf(moved)) : start) };
}
