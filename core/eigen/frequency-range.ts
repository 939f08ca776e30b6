import { mirrorEntries } from "../sparse/matrix.ts";
import { Role } from "../sparse/types.ts";
import { Krylov } from "./krylov.ts";
import { Pencil, positiveRange } from "./pencil.ts";
import { modulus } from "./vectors.ts";
import { FIRST_SHIFT, inverseTimesMass, searchShift, squaredFrequencyRange } from "./vibration.ts";

const SHIFT_GROWTH = 3;

/** Factorises K + s C + s² M at the first s from `first` up at which that is well resolved, and returns that s. */
export function factorFrom(pencil: Pencil, damping: Float64Array, mass: Float64Array, first: number): number {
  const accept = (shift: number): boolean =>
    pencil.factor([shift, damping], [shift ** 2, mass]) && pencil.isWellResolved();
  return searchShift(pencil, first, SHIFT_GROWTH, accept);
}

/**
 * A symmetric problem of like frequencies, whose zero roots cannot pose as small ones: its conditions on speeds hold
 * positions, and it keeps only the dampers that place unknowns without mass.
 */
function conservativeLike(pencil: Pencil, damping: Float64Array, mass: Float64Array): [Pencil, Float64Array] {
  const { pattern, roles } = pencil.context;
  const mirror = mirrorEntries(pattern);
  const masses = pencil.diagonalSizes(mass);
  const [stiffness, dampers] = [new Float64Array(mirror.length), new Float64Array(mirror.length)];
  for (let row = 0; row < pattern.size; row++) {
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      const column = pattern.columns[k];
      const [own, mirrored] = [pencil.stiffness[k], pencil.stiffness[mirror[k]]];
      if (roles[row] === Role.Multiplier) stiffness[k] = mirrored;
      else stiffness[k] = roles[column] === Role.Multiplier ? own : (own + mirrored) / 2;
      if (row === column && masses[row] === 0) dampers[k] = damping[k];
    }
  }
  return [new Pencil(pencil.context, stiffness), dampers];
}

/** The rough range of the wanted roots of (s² M + s C + K) x = 0, other than zero. */
export function estimateFrequencies(
  pencil: Pencil,
  damping: Float64Array,
  mass: Float64Array,
  count: number,
): { lowest: number; highest: number } {
  const squared = squaredFrequencyRange(pencil, mass);
  const elastic: number[] = [];
  if (squared) {
    const [like, dampers] = conservativeLike(pencil, damping, mass);
    const shift = factorFrom(like, dampers, mass, Math.sqrt(FIRST_SHIFT * squared.greatest));
    const krylov = new Krylov(inverseTimesMass(like, mass, squared.greatest, true));
    while (elastic.length === 0 || krylov.locked.length < count) {
      const found = krylov.advance(count - krylov.locked.length, 1e-4).map((value) => modulus(value) ** -0.5);
      if (found.length === 0) break;
      elastic.push(...found.filter((frequency) => frequency > 2 * shift));
    }
  }
  if (elastic.length > 0) return { lowest: Math.min(...elastic), highest: Math.max(...elastic) };
  const [masses, dampers, springs] = [mass, damping, pencil.stiffness].map((values) => pencil.columnSizes(values));
  const rates = positiveRange(dampers.map((damper, i) => (masses[i] > 0 ? damper / masses[i] : springs[i] / damper)));
  const highest = rates?.greatest ?? Math.sqrt(squared?.greatest ?? 1);
  return { lowest: Math.max(1e-3 * (rates?.least ?? highest), squared ? 1e-2 * highest : 0), highest };
}
