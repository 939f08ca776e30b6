import { mat, type PathPiece, type Station, vec, type Vector3 } from "../../../core/index.ts";
import { snap } from "../../common/geometry.ts";
import { endOf, startOf, sweepOf } from "../paths/pieces.ts";

/** The angle that the tangent may sweep between two knots. */
const KNOT_ANGLE = 0.025;

function reflect(vector: Vector3, normal: Vector3): Vector3 {
  return vec.sub(vector, vec.scale((2 * vec.dot(vector, normal)) / vec.dot(normal, normal), normal));
}

/** Carries a normal from one tangent to another without twist, by two reflections (Wang and others, 2008). */
function transport(normal: Vector3, from: Vector3, chord: Vector3, to: Vector3): Vector3 {
  const carried = reflect(reflect(normal, chord), vec.sub(to, reflect(from, chord)));
  return snap(vec.unit(vec.reject(carried, to)));
}

/** A piece of a path with its place along a beam, and with the axes of the cross-section. */
export class FramedPiece {
  readonly piece: PathPiece;
  /** The length of the beam before it. */
  readonly start: number;
  private readonly spacing: number;
  private readonly ups: Vector3[];

  constructor(piece: PathPiece, start: number, up: Vector3) {
    this.piece = piece;
    this.start = start;
    const intervals = Math.max(1, Math.ceil(sweepOf(piece) / KNOT_ANGLE));
    this.spacing = piece.length / intervals;
    this.ups = [up];
    for (let knot = 1; knot < intervals; knot++) this.ups.push(this.upFrom(knot - 1, knot * this.spacing));
  }

  /** By the length from the start of the piece. */
  at(local: number): Station {
    const { position, tangent, curvature } = this.piece.at(local);
    const up = this.upFrom(Math.min(this.ups.length - 1, Math.floor(local / this.spacing)), local);
    const axes = mat.fromColumns(tangent, up, snap(vec.cross(tangent, up)));
    return { s: this.start + local, position, axes, curvature };
  }

  /** The length from the start of the piece to its point nearest the one given. */
  nearest(point: Vector3): number {
    const { piece, spacing } = this;
    const knots = Array.from({ length: this.ups.length + 1 }, (_, knot) => Math.min(piece.length, knot * spacing));
    const distances = knots.map((local) => vec.norm(vec.sub(point, piece.at(local).position)));
    const best = distances.reduce((least, distance, knot) => (distance < distances[least] ? knot : least), 0);
    // On a ring the nearest knot may be the wrong one of its two ends.
    const found = [best, 0, knots.length - 1].map((knot) => this.project(point, knots[knot]));
    const misses = found.map((local) => vec.norm(vec.sub(point, piece.at(local).position)));
    return found[misses.indexOf(Math.min(...misses))];
  }

  private project(point: Vector3, guess: number): number {
    let local = guess;
    for (let iteration = 0; iteration < 8; iteration++) {
      const { position, tangent, curvature } = this.piece.at(local);
      const miss = vec.sub(point, position);
      const step = vec.dot(miss, tangent) / Math.max(0.1, 1 - vec.dot(miss, curvature));
      local = Math.min(this.piece.length, Math.max(0, local + step));
    }
    return local;
  }

  private upFrom(knot: number, local: number): Vector3 {
    const first = knot * this.spacing;
    const [from, middle, to] = [first, (first + local) / 2, local].map((s) => this.piece.at(s).tangent);
    // Simpson's rule gives the direction of the chord however short it is.
    return transport(this.ups[knot], from, vec.add(from, vec.scale(4, middle), to), to);
  }
}

/** Carries `up`, a unit normal at the start, along the pieces and over their kinks. */
export function frame(pieces: readonly PathPiece[], up: Vector3): FramedPiece[] {
  const framed = [new FramedPiece(pieces[0], 0, up)];
  for (const piece of pieces.slice(1)) {
    const before = framed.at(-1)!;
    const { s, axes } = before.at(before.piece.length);
    const [from, to] = [endOf(before.piece).tangent, startOf(piece).tangent];
    framed.push(new FramedPiece(piece, s, transport(mat.column(axes, 1), from, vec.add(from, to), to)));
  }
  return framed;
}

export function nearestStation(pieces: readonly FramedPiece[], point: Vector3): Station {
  const miss = ({ position }: Station): number => vec.norm(vec.sub(point, position));
  return pieces.map((piece) => piece.at(piece.nearest(point))).reduce((a, b) => (miss(b) < miss(a) ? b : a));
}
