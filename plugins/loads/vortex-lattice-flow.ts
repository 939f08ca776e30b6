import { Matrix, solve } from "ml-matrix";

/** A rectangle of a flat wing. Lengths are in mean chords: y along the span, and x downstream from the beam. */
export interface Strip {
  readonly from: number;
  readonly to: number;
  readonly leadingEdge: number;
  readonly chord: number;
}

export interface Planform {
  readonly strips: readonly Strip[];
  readonly chordwise: number;
  /** Whether its mirror image lies beyond y = 0. */
  readonly mirror: boolean;
}

/** The real and imaginary parts. */
export type Phasors = readonly [Matrix, Matrix];

interface Panel {
  readonly strip: number;
  readonly vortex: number;
  readonly collocation: number;
}

/** In mean chords. The steady wake has no end; this is how far its changes are followed. */
const WAKE_LENGTH = 100;

/** The downwash of a unit horseshoe vortex across a strip, at a distance behind it. */
function horseshoe(behind: number, y: number, { from, to }: Pick<Strip, "from" | "to">): number {
  const leg = (aside: number): number => (1 + behind / (Math.sqrt(behind ** 2 + aside ** 2) + Math.abs(aside))) / aside;
  return (leg(y - from) - leg(y - to) + (from < y && y < to ? 2 / behind : 0)) / (4 * Math.PI);
}

/**
 * The unsteady vortex lattice of a flat wing with a flat wake, for unit speed and density. Each panel has a vortex at
 * its quarter chord and no flow through its three-quarter chord. A ring is the difference of two horseshoes.
 */
export class Lattice {
  private readonly planform: Planform;
  private readonly panels: readonly Panel[];
  private readonly bound: readonly number[][];
  /** For each panel and strip, the downwash of each row of that strip's wake. */
  private readonly wake: readonly Float64Array[][];

  constructor(planform: Planform) {
    const { strips, chordwise } = planform;
    this.planform = planform;
    this.panels = strips.flatMap(({ leadingEdge, chord }, strip) =>
      Array.from({ length: chordwise }, (_, k) => ({
        strip,
        vortex: leadingEdge + ((k + 0.25) * chord) / chordwise,
        collocation: leadingEdge + ((k + 0.75) * chord) / chordwise,
      })),
    );
    this.bound = this.panels.map((at) => this.panels.map(({ strip, vortex }) => this.downwash(at, strip, vortex)));
    this.wake = this.panels.map((at) =>
      strips.map(({ leadingEdge, chord }, strip) =>
        new Float64Array(WAKE_LENGTH * chordwise).map((_, row) =>
          this.downwash(at, strip, leadingEdge + chord + ((row + 0.25) * chord) / chordwise),
        ),
      ),
    );
  }

  /**
   * The loads in harmonic motion. The rows are the lift of each strip, and then its nose-up moment about the beam.
   * The columns are an even upwash on each strip, then its rate of pitch, and last a gust that sweeps over all.
   */
  response(frequency: number): Phasors {
    const [influenceRe, influenceIm] = this.influence(frequency);
    const [washRe, washIm] = this.upwash(frequency);
    const count = this.panels.length;
    const real = [
      ...influenceRe.map((row, i) => [...row, ...influenceIm[i].map((entry) => -entry)]),
      ...influenceIm.map((row, i) => [...row, ...influenceRe[i]]),
    ];
    const strengths = solve(new Matrix(real), new Matrix([...washRe, ...washIm]));
    const [re, im] = [0, count].map((first) => strengths.subMatrix(first, first + count - 1, 0, strengths.columns - 1));
    const [direct, byRate] = this.loading();
    byRate.mul(frequency);
    return [direct.mmul(re).sub(byRate.mmul(im)), direct.mmul(im).add(byRate.mmul(re))];
  }

  private downwash(at: Panel, strip: number, x: number): number {
    const { strips, mirror } = this.planform;
    const [y, behind] = [(strips[at.strip].from + strips[at.strip].to) / 2, at.collocation - x];
    return horseshoe(behind, y, strips[strip]) + (mirror ? horseshoe(behind, -y, strips[strip]) : 0);
  }

  /** A row of the wake holds what the strip's circulation lost while that row was shed. */
  private influence(frequency: number): number[][][] {
    const { strips, chordwise } = this.planform;
    const parts = [Math.cos, (phase: number): number => -Math.sin(phase)];
    return parts.map((part, isImaginary) => {
      const shed = strips.map(({ chord }, strip) => {
        const phase = (frequency * chord) / chordwise;
        return this.wake[0][strip].map((_, row) => part((row + 1) * phase) - part(row * phase));
      });
      return this.bound.map((row, i) => {
        const ofWake = this.wake[i].map((rows, strip) => dot(rows, shed[strip]));
        return row.map((own, j) => (isImaginary ? 0 : own) + ofWake[this.panels[j].strip]);
      });
    });
  }

  private upwash(frequency: number): number[][][] {
    const { strips } = this.planform;
    const front = Math.min(...strips.map(({ leadingEdge }) => leadingEdge));
    const rows = this.panels.map(({ strip, collocation }) => {
      const own = strips.map((_, k) => Number(k === strip));
      const delay = frequency * (collocation - front);
      return [
        [...own, ...own.map((share) => share * collocation), Math.cos(delay)],
        [...own.map(() => 0), ...own.map(() => 0), -Math.sin(delay)],
      ];
    });
    return [0, 1].map((part) => rows.map((row) => row[part]));
  }

  /** A vortex lifts where it lies, and its rate of change presses evenly from there to the trailing edge. */
  private loading(): Matrix[] {
    const { strips } = this.planform;
    const [direct, byRate] = [0, 1].map(() => Matrix.zeros(2 * strips.length, this.panels.length));
    this.panels.forEach(({ strip, vortex }, j) => {
      const { from, to, leadingEdge, chord } = strips[strip];
      const [width, trailingEdge] = [to - from, leadingEdge + chord];
      direct.set(strip, j, width).set(strips.length + strip, j, -width * vortex);
      byRate.set(strip, j, width * (trailingEdge - vortex));
      byRate.set(strips.length + strip, j, (-width * (trailingEdge ** 2 - vortex ** 2)) / 2);
    });
    return [direct, byRate];
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}
