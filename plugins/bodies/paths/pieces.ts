import { nurbsArc, type NurbsCurve, nurbsLine, type PathPiece, vec, type Vector3 } from "../../../core/index.ts";
import { distanceBetween, snap, turned } from "../../common/geometry.ts";

export const startOf = (piece: PathPiece): ReturnType<PathPiece["at"]> => piece.at(0);
export const endOf = (piece: PathPiece): ReturnType<PathPiece["at"]> => piece.at(piece.length);
export const lengthOf = (pieces: readonly PathPiece[]): number => pieces.reduce((sum, { length }) => sum + length, 0);

/** Whether a piece starts where another ends, to the digits that one would type for a path of this length. */
export function meets(before: PathPiece, after: PathPiece, pathLength: number): boolean {
  return distanceBetween(endOf(before).position, startOf(after).position) <= 1e-6 * pathLength;
}

export function straight(from: Vector3, to: Vector3): PathPiece {
  const chord = vec.sub(to, from);
  const length = vec.norm(chord);
  const tangent = vec.unit(snap(chord, length));
  return {
    length,
    at: (s) => ({
      position: s === length ? to : vec.add(from, vec.scale(s / length, chord)),
      tangent,
      curvature: vec.ZERO,
    }),
    splines: () => [nurbsLine(from, to)],
  };
}

/** The track of `start` as it turns by `angle` about an axis through `center`, and moves along it by `rise`. */
export function screw(center: Vector3, start: Vector3, axis: Vector3, angle: number, rise = 0): PathPiece {
  const spoke = vec.reject(vec.sub(start, center), axis);
  const hub = vec.sub(start, spoke);
  const length = Math.hypot(vec.norm(spoke) * angle, rise);
  const [turning, rising] = [angle / length, rise / length];
  const arcs = (): NurbsCurve[] => {
    // Beyond a quarter turn the parameter of an arc runs too unevenly.
    const count = Math.max(1, Math.ceil(Math.abs(angle) / (Math.PI / 2) - 1e-5));
    const corner = (k: number): Vector3 => vec.add(hub, turned(axis, (k / count) * angle, spoke));
    return Array.from({ length: count }, (_, k) => nurbsArc(hub, corner(k), corner(k + 1)));
  };
  return {
    length,
    splines: rise === 0 ? arcs : undefined,
    at(s) {
      const radial = turned(axis, turning * s, spoke);
      return {
        position: vec.add(hub, radial, vec.scale(rising * s, axis)),
        tangent: vec.unit(vec.add(vec.scale(turning, vec.cross(axis, radial)), vec.scale(rising, axis))),
        curvature: vec.scale(-(turning ** 2), radial),
      };
    },
  };
}

/** The angle that the tangent of a piece sweeps, from its greatest curvature at a few points. */
export function sweepOf(piece: PathPiece): number {
  const curvatures = [0, 0.25, 0.5, 0.75, 1].map((u) => vec.norm(piece.at(u * piece.length).curvature));
  return (piece.greatestCurvature ?? Math.max(...curvatures)) * piece.length;
}
