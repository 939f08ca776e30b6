import type { Node } from "../terms/node.ts";
import type { Arena } from "../wasm/arena.ts";

/**
 * Everything that changes in a run, in one flat array, and its copy from the last commit.
 * The entries of `q` that belong to a rotation hold the rotation vector since that commit.
 */
export class State {
  /** The number of unknowns: the coordinates, then the multipliers. */
  readonly size: number;
  readonly coordinates: number;
  readonly all: Float64Array;
  readonly q: Float64Array;
  readonly v: Float64Array;
  readonly a: Float64Array;
  readonly quaternions: Float64Array;
  /** The histories and the functions of time. */
  readonly slots: Float64Array;
  readonly committed: { readonly q: Float64Array; readonly v: Float64Array; readonly a: Float64Array };
  /** For each rotation, the index of its first unknown. */
  readonly rotations: Int32Array;
  /** @internal */
  readonly committedMotion: Float64Array;
  private readonly motion: Float64Array;

  constructor(arena: Arena, coordinates: number, multipliers: number, rotations: readonly number[], slots: number) {
    const n = (this.size = coordinates + multipliers);
    const motionSize = 3 * n + 4 * rotations.length;
    this.coordinates = coordinates;
    this.rotations = Int32Array.from(rotations);
    this.all = arena.doubles(motionSize + slots);
    this.motion = this.all.subarray(0, motionSize);
    this.committedMotion = arena.doubles(motionSize);
    const thirds = (array: Float64Array): Float64Array[] => [0, 1, 2].map((k) => array.subarray(k * n, (k + 1) * n));
    [this.q, this.v, this.a] = thirds(this.all);
    const [q, v, a] = thirds(this.committedMotion);
    this.committed = { q, v, a };
    this.quaternions = this.all.subarray(3 * n, motionSize);
    this.slots = this.all.subarray(motionSize);
    for (let r = 0; r < rotations.length; r++) this.quaternions[4 * r] = 1;
    this.committedMotion.set(this.motion);
  }

  /** The index of a node's first unknown. */
  indexOf(node: Node): number {
    return node.kind === "multiplier" ? this.coordinates + node.index : node.index;
  }

  /** The index in `all` of a component of a node's coordinates (0), velocities (1) or accelerations (2). */
  locate(node: Node, order: number, component: number): number {
    if (node.kind === "rotation" && order === 0) return 3 * this.size + 4 * node.rotationIndex + component;
    return order * this.size + this.indexOf(node) + component;
  }

  /** Turns a small motion, with each rotation in its own current axes, into the change of `q` that makes it. */
  toCoordinateChange(motion: Float64Array): void {
    const { q, rotations } = this;
    for (let r = 0; r < rotations.length; r++) {
      const i = rotations[r];
      const x = q[i];
      const y = q[i + 1];
      const z = q[i + 2];
      const cx = y * motion[i + 2] - z * motion[i + 1];
      const cy = z * motion[i] - x * motion[i + 2];
      const cz = x * motion[i + 1] - y * motion[i];
      const squared = x * x + y * y + z * z;
      const second = 1 / 12 + squared * (1 / 720 + squared / 30240);
      motion[i] += 0.5 * cx + second * (y * cz - z * cy);
      motion[i + 1] += 0.5 * cy + second * (z * cx - x * cz);
      motion[i + 2] += 0.5 * cz + second * (x * cy - y * cx);
    }
  }

  /** Moves by a small motion, which afterwards holds the change of `q`. */
  move(motion: Float64Array): void {
    const { q } = this;
    this.toCoordinateChange(motion);
    for (let i = 0; i < q.length; i++) q[i] += motion[i];
    this.turn();
  }

  /** Brings the quaternions up to date after `q` has been written. */
  turn(): void {
    const { q, rotations, quaternions, committedMotion: from } = this;
    for (let r = 0; r < rotations.length; r++) {
      const i = rotations[r];
      const halfSquared = 0.25 * (q[i] * q[i] + q[i + 1] * q[i + 1] + q[i + 2] * q[i + 2]);
      let w = 1 - (halfSquared / 2) * (1 - (halfSquared / 12) * (1 - halfSquared / 30));
      let factor = 0.5 * (1 - (halfSquared / 6) * (1 - (halfSquared / 20) * (1 - halfSquared / 42)));
      if (halfSquared > 1e-3) {
        const half = Math.sqrt(halfSquared);
        w = Math.cos(half);
        factor = (0.5 * Math.sin(half)) / half;
      }
      const x = factor * q[i];
      const y = factor * q[i + 1];
      const z = factor * q[i + 2];
      const k = 3 * this.size + 4 * r;
      quaternions[4 * r] = from[k] * w - from[k + 1] * x - from[k + 2] * y - from[k + 3] * z;
      quaternions[4 * r + 1] = from[k] * x + from[k + 1] * w + from[k + 2] * z - from[k + 3] * y;
      quaternions[4 * r + 2] = from[k] * y - from[k + 1] * z + from[k + 2] * w + from[k + 3] * x;
      quaternions[4 * r + 3] = from[k] * z + from[k + 1] * y - from[k + 2] * x + from[k + 3] * w;
    }
  }

  commit(): void {
    const { q, rotations, quaternions: p } = this;
    for (let r = 0; r < rotations.length; r++) {
      const k = 4 * r;
      // One Newton step towards unit length is exact to round-off, as the drift of a step is of that size.
      const factor = 1.5 - 0.5 * (p[k] * p[k] + p[k + 1] * p[k + 1] + p[k + 2] * p[k + 2] + p[k + 3] * p[k + 3]);
      for (let c = 0; c < 4; c++) p[k + c] *= factor;
      q[rotations[r]] = q[rotations[r] + 1] = q[rotations[r] + 2] = 0;
    }
    this.committedMotion.set(this.motion);
  }

  rollBack(): void {
    this.motion.set(this.committedMotion);
  }
}
