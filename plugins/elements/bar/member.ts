import {
  add,
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  div,
  type Guard,
  lagrange,
  less,
  min,
  mul,
  type Node,
  parameter,
  type Scalar,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";

/** The cosine of a turn within one step that counts as a reversal. */
const REVERSED = -0.99;
const LEAST_STRETCH = 0.05;

const CRUSHED: Guard = {
  report: "crushed",
  message: "a bar is crushed to next to no length",
  hint: "its law holds for small strain: check the units of its load, modulus and section",
};

/** A straight member between two pins. Each node between them has one unknown: how far it slides along the chord. */
export class Member {
  /** The unit vector from the first pin to the second. */
  readonly direction: Vec3;
  private readonly order: number;
  private readonly start: number;
  private readonly length: number;
  private readonly pins: readonly Node[];
  private readonly slides: readonly Scalar[];
  private readonly chordStrain: Scalar;

  constructor({ stations, cells }: BeamMesh, order: number, body: BuildContext) {
    const [first, last] = [stations[0], stations.at(-1)!];
    const length = last.s - first.s;
    this.order = order;
    this.start = first.s;
    this.length = length;
    this.pins = [first, last].map(({ position }) => body.node("position", position));
    const inner = Array.from({ length: cells.length * order - 1 }, () => body.node("other", 1, length).displacement[0]);
    this.slides = [0, ...inner, 0];
    const unfolded = (vector: readonly number[]): Vec3 => vec.from(vector.slice(0, body.dimension).map(parameter));
    const along = vec.scale(1 / length, vec.sub(last.position, first.position));
    const drawn = unfolded(along);
    const [from, to] = this.pins.map(({ displacement }) => vec.from(displacement));
    const change = vec.scale(parameter(1 / length), vec.sub(to, from));
    const slope = vec.add(drawn, change);
    const stretch = vec.norm(slope);
    this.direction = vec.scale(div(1, stretch), slope);
    const before = along.slice(0, body.dimension).map((part) => body.history(part));
    const shortest = body.history(1);
    body.addTerm({
      updates: [[shortest, min(shortest, stretch)], ...before.map((part, k) => [part, this.direction[k]] as const)],
      reports: { [CRUSHED.report]: sub(LEAST_STRETCH, min(shortest, stretch)) },
    });
    body.addGuard(CRUSHED);
    // A bar that is pushed through itself finds a false balance in tension. Dividing by zero has that step cut.
    const isUpright = less(REVERSED, vec.dot(vec.from(before), this.direction));
    // The stretch less one, in a form that keeps the digits of a small strain.
    this.chordStrain = div(vec.dot(change, vec.add(drawn, slope)), mul(isUpright, add(stretch, 1)));
  }

  positionAt(cell: BeamCell, u: number): Vec3 {
    const { s, position } = cell.at(u);
    const [from, to] = this.pins.map(({ displacement }) => vec.from(displacement));
    const node = (cell.ends[0] + u) * this.order;
    if (node === 0) return vec.add(position, from);
    if (node === this.slides.length - 1) return vec.add(position, to);
    const share = (s - this.start) / this.length;
    return vec.add(
      vec.from(position.slice(0, this.pins[0].size).map(parameter)),
      vec.scale(parameter(1 - share), from),
      vec.scale(parameter(share), to),
      vec.scale(this.slideAt(cell, u, 0), this.direction),
    );
  }

  /** The change of length per undeformed length. */
  strainAt(cell: BeamCell, u: number): Scalar {
    return add(this.chordStrain, this.slideAt(cell, u, 1));
  }

  private slideAt(cell: BeamCell, u: number, derivative: 0 | 1): Scalar {
    const shapes = lagrange(this.order, u, cell.length, derivative);
    return sum(shapes.map((shape, a) => mul(parameter(shape), this.slides[cell.ends[0] * this.order + a])));
  }
}
