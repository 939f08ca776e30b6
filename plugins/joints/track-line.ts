import {
  type Alignment,
  call,
  gaussLegendre,
  mat,
  type Mat3,
  type Matrix3,
  neg,
  type Primitive,
  type Scalar,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { knotsUpTo, Piecewise } from "./track-piecewise.ts";

/** Each list has a value for each distance, and is linear between them. */
export interface Survey {
  readonly distances: readonly number[];
  readonly curvatures: readonly number[];
  /** The angles of the climb, and of the right rail over the left. */
  readonly climbs: readonly number[];
  readonly banks: readonly number[];
  /** The point at the first distance, and the level axes there. */
  readonly start: Vector3;
  readonly axes: Matrix3;
}

/** Between two marks the line turns by at most this angle, over which the rule is exact to round-off. */
const MARK_ANGLE = 0.1;
const RULE = gaussLegendre(6);
const PROJECTIONS = 20;

function marksOf({ distances, curvatures, climbs }: Survey): number[] {
  const inner = distances.slice(1).flatMap((end, k) => {
    const length = end - distances[k];
    const sharpest = Math.max(Math.abs(curvatures[k]), Math.abs(curvatures[k + 1]));
    const count = 1 + Math.floor((length * sharpest + Math.abs(climbs[k + 1] - climbs[k])) / MARK_ANGLE);
    return Array.from({ length: count }, (_, i) => distances[k] + (length * i) / count);
  });
  return [...inner, distances.at(-1)!];
}

/** Tangents, clothoids and circular curves. Its position is the integral of its tangent, so its rates are exact. */
export class TrackLine implements Alignment {
  private readonly survey: Survey;
  private readonly curvature: Piecewise;
  private readonly yaw: Piecewise;
  private readonly climb: Piecewise;
  private readonly bank: Piecewise;
  private readonly marks: readonly number[];
  /** For each level axis, how far along it each mark lies. */
  private readonly advances: number[][] = [[0], [0], [0]];
  private readonly coordinates: readonly Primitive[];

  constructor(survey: Survey) {
    const { distances } = survey;
    this.survey = survey;
    this.curvature = Piecewise.through(distances, survey.curvatures);
    this.yaw = this.curvature.integral();
    this.climb = Piecewise.through(distances, survey.climbs);
    this.bank = Piecewise.through(distances, survey.banks);
    this.marks = marksOf(survey);
    this.coordinates = this.advances.map((advance, axis): Primitive => {
      for (let k = 1; k < this.marks.length; k++)
        advance.push(advance[k - 1] + this.between(axis, this.marks[k - 1], this.marks[k]));
      return {
        name: "track",
        evaluate: (distance) => this.advanceAt(axis, distance),
        partials: (_, distance) => [this.turn(distance)[axis][0]],
      };
    });
  }

  position(distance: Scalar): Vec3 {
    const { start, axes, climbs } = this.survey;
    const moving = this.coordinates.slice(0, climbs.some(Boolean) ? 3 : 2);
    return vec.add(start, mat.apply(axes, vec.from(moving.map((coordinate) => call(coordinate, distance)))));
  }

  axes(distance: Scalar): Mat3 {
    return mat.product(this.survey.axes, this.turn(distance));
  }

  heading(distance: Scalar): Scalar {
    return this.yaw.traced(distance);
  }

  nearest(point: Vector3): number {
    const missOf = (distance: number): Vector3 => vec.sub(point, this.position(distance) as Vector3);
    const found = this.marks.map((mark) => {
      let distance = mark;
      for (let k = 0; k < PROJECTIONS; k++) {
        const [forwards, left] = mat.transpose(this.axes(distance) as Matrix3);
        const miss = missOf(distance);
        distance += vec.dot(miss, forwards) / Math.max(0.1, 1 - this.curvature.at(distance) * vec.dot(miss, left));
      }
      return { distance, gap: vec.norm(missOf(distance)) };
    });
    // Where the line comes back to the same place, the pass nearest its start wins.
    const least = found.reduce((most, { gap }) => Math.min(most, gap), Infinity);
    const fromStart = (distance: number): number => Math.abs(distance - this.marks[0]);
    return found
      .filter(({ gap }) => gap <= least + 1e-9 * (1 + least))
      .reduce((a, b) => (fromStart(b.distance) < fromStart(a.distance) ? b : a)).distance;
  }

  private turn(distance: Scalar): Mat3 {
    const yaw = mat.rotation(vec.Z, this.heading(distance));
    const pitch = mat.rotation(vec.Y, neg(this.climb.traced(distance)));
    return mat.product(mat.product(yaw, pitch), mat.rotation(vec.X, neg(this.bank.traced(distance))));
  }

  private tangentAt(axis: number, distance: number): number {
    const climb = this.climb.at(distance);
    if (axis === 2) return Math.sin(climb);
    const heading = this.yaw.at(distance);
    return Math.cos(climb) * (axis === 0 ? Math.cos(heading) : Math.sin(heading));
  }

  private between(axis: number, from: number, to: number): number {
    let mean = 0;
    for (let k = 0; k < RULE.length; k++)
      mean += RULE[k].weight * this.tangentAt(axis, from + RULE[k].at * (to - from));
    return mean * (to - from);
  }

  /** Past either end the line is a helix, whose chord is known. */
  private beyond(axis: number, from: number, to: number): number {
    const half = (this.curvature.at(from) * (to - from)) / 2;
    const shortening = axis === 2 || half === 0 ? 1 : Math.sin(half) / half;
    return (to - from) * shortening * this.tangentAt(axis, (from + to) / 2);
  }

  private advanceAt(axis: number, distance: number): number {
    const { marks } = this;
    const passed = knotsUpTo(marks, distance);
    const mark = Math.max(passed - 1, 0);
    const rest =
      passed === 0 || passed === marks.length
        ? this.beyond(axis, marks[mark], distance)
        : this.between(axis, marks[mark], distance);
    return this.advances[axis][mark] + rest;
  }
}
