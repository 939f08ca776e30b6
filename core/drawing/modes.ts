import type { Frame, ModeShape } from "../plugin/drawing.ts";
import type { System } from "../system/system.ts";

/** The size of the motion that a shape is differenced over, relative to the model's scales. */
const SMALL = 1e-6;
/** A mode is drawn to move by this share of the model's size, unless it would turn something by more than this angle. */
const LARGEST_MOVE = 0.1;
const LARGEST_TURN = 0.5;
/** An imaginary part below this share of the real one is round-off. */
const REAL = 1e-6;

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

function extentOf(points: Float64Array): number {
  const spans = [0, 1, 2].map((axis) => {
    const along = points.filter((_, k) => k % 3 === axis);
    return along.reduce((a, b) => Math.max(a, b), -Infinity) - along.reduce((a, b) => Math.min(a, b), Infinity);
  });
  return Math.hypot(...spans) || 1;
}

/** The longest of some vectors, with the sign of its largest component, so that a shape always points one way. */
function peakOf(vectors: Float64Array): number {
  let [peak, largest] = [0, 0];
  for (let k = 0; k < vectors.length; k++) {
    if (k % 3 === 0) peak = Math.max(peak, Math.hypot(vectors[k], vectors[k + 1], vectors[k + 2]));
    if (Math.abs(vectors[k]) > Math.abs(largest)) largest = vectors[k];
  }
  return largest < 0 ? -peak : peak;
}

/** The phase at which the real part is largest. */
function inPhase(real: Float64Array, imaginary: Float64Array): Float64Array[] {
  const angle = Math.atan2(2 * dot(real, imaginary), dot(real, real) - dot(imaginary, imaginary)) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  return [
    real.map((entry, k) => cosine * entry + sine * imaginary[k]),
    real.map((entry, k) => cosine * imaginary[k] - sine * entry),
  ];
}

/** `displacements` gives a copy of those of all points at the state as it stands. That is left as it was. */
export function modeFrameOf(
  mode: ModeShape,
  system: System,
  reference: Float64Array,
  displacements: () => Float64Array,
): Frame {
  const { state, scales } = system;
  let [size, turn] = [0, 0];
  for (let i = 0; i < state.coordinates; i++) {
    const change = Math.hypot(mode.real[i], mode.imaginary?.[i] ?? 0) * scales.weights[i];
    size = Math.max(size, change);
    if (scales.turns[i]) turn = Math.max(turn, change);
  }
  const [saved, start] = [state.all.slice(), displacements()];
  const slopeAlong = (part: Float64Array | undefined): Float64Array => {
    if (!part?.some((entry) => entry !== 0)) return new Float64Array(start.length);
    const [behind, ahead] = [-SMALL / size, SMALL / size].map((step) => {
      state.move(state.q.map((_, i) => (i < state.coordinates ? step * part[i] : 0)));
      const moved = displacements();
      state.all.set(saved);
      return moved;
    });
    return ahead.map((entry, k) => ((entry - behind[k]) * size) / (2 * SMALL));
  };
  const [real, imaginary] = inPhase(slopeAlong(mode.real), slopeAlong(mode.imaginary));
  const peak = peakOf(real);
  const reach = Math.min((LARGEST_MOVE * extentOf(reference)) / Math.abs(peak), LARGEST_TURN / turn);
  const scale = peak === 0 ? 0 : Math.sign(peak) * reach;
  const fields = [{ name: "displacement", size: 3, values: real.map((entry) => scale * entry) }];
  if (Math.abs(peakOf(imaginary)) > REAL * Math.abs(peak)) {
    fields.push({ name: "displacement_imaginary", size: 3, values: imaginary.map((entry) => scale * entry) });
  }
  return { positions: reference.map((entry, k) => entry + start[k] + scale * real[k]), fields };
}
