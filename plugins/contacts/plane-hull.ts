import { vec, type Vector3 } from "../../core/index.ts";

interface Face {
  readonly corners: readonly number[];
  readonly normal: Vector3;
}

/** A point that stands out of the hull by less than this share of its size is part of it, as STL has 7 digits. */
const FLATNESS = 1e-6;

const farthest = (points: readonly Vector3[], distance: (point: Vector3) => number): number =>
  points.reduce((best, point, i) => (distance(point) > distance(points[best]) ? i : best), 0);

/** The corners of the convex hull of points about the origin that span a volume. It grows from the outermost in. */
export function hullCorners(cloud: readonly Vector3[]): Vector3[] {
  const unique = new Map(cloud.map((point) => [point.join(), point]));
  const points = [...unique.values()].toSorted((a, b) => vec.norm(b) - vec.norm(a));
  const faceOf = (...corners: number[]): Face => {
    const [a, b, c] = corners.map((corner) => points[corner]);
    return { corners, normal: vec.unit(vec.cross(vec.sub(b, a), vec.sub(c, a))) };
  };
  const heightOver = ({ corners, normal }: Face, [x, y, z]: Vector3): number => {
    const base = points[corners[0]];
    return normal[0] * (x - base[0]) + normal[1] * (y - base[1]) + normal[2] * (z - base[2]);
  };
  const offset = (point: Vector3): Vector3 => vec.sub(point, points[0]);
  const second = farthest(points, (point) => vec.norm(offset(point)));
  const third = farthest(points, (point) => vec.norm(vec.cross(offset(point), offset(points[second]))));
  let faces = [faceOf(0, second, third), faceOf(0, third, second)];
  const fourth = farthest(points, (point) => heightOver(faces[0], point) ** 2);
  const tolerance = FLATNESS * vec.norm(points[0]);
  for (const next of [fourth, ...points.keys()]) {
    if (!faces.some((face) => heightOver(face, points[next]) > tolerance)) continue;
    const seen = new Set(faces.filter((face) => heightOver(face, points[next]) > 1e-6 * tolerance));
    const edges = [...seen].flatMap(({ corners }) => corners.map((from, k) => [from, corners[(k + 1) % 3]]));
    const names = new Set(edges.map((edge) => edge.join()));
    const horizon = edges.filter(([from, to]) => !names.has(`${to},${from}`));
    faces = [...faces.filter((face) => !seen.has(face)), ...horizon.map(([from, to]) => faceOf(from, to, next))];
  }
  return [...new Set(faces.flatMap(({ corners }) => corners))].map((corner) => points[corner]);
}
