import { type ComplexMode, type ComplexVector, multiply, type System, vec, type Vector3 } from "../../core/index.ts";

/** A root, and the momentum of the real and imaginary parts of its shape at unit modal mass. */
export interface Mode {
  readonly frequency: number;
  readonly growthRate: number;
  readonly momenta: Vector3[];
  /** At unit modal mass. */
  readonly shape: ComplexVector;
}

/** Roots closer than this share of their size are one repeated root. */
const REPEATED = 1e-7;

/** A growth rate below this share of its frequency is round-off. */
const NEUTRAL = 1e-10;

export function modeOf(system: System, mass: Float64Array, { value, vector }: ComplexMode): Mode {
  const { coordinates, size } = system.state;
  const positions = system.nodes.filter(({ kind }) => kind === "position");
  let modalMass = 0;
  const totals = [vector.re, vector.im].map((part) => {
    const [shape, momentum] = [part.slice().fill(0, coordinates), new Float64Array(size)];
    multiply(system.assembler.pattern, mass, shape, momentum);
    modalMass += shape.reduce((sum, entry, i) => sum + entry * momentum[i], 0);
    const along = (axis: number): number =>
      positions.reduce((sum, node) => sum + (axis < node.size ? momentum[node.index + axis] : 0), 0);
    return vec.from([0, 1, 2].map(along));
  });
  const scale = modalMass > 0 ? modalMass ** -0.5 : 0;
  const momenta = totals.map((total) => vec.scale(scale, total));
  const [re, im] = [vector.re, vector.im].map((part) => part.map((entry) => scale * entry));
  const growthRate = Math.abs(value.re) < NEUTRAL * value.im ? 0 : value.re;
  return { frequency: value.im / (2 * Math.PI), growthRate, momenta, shape: { re, im } };
}

/** The mass that takes part in a mode when the ground is shaken along a direction. */
export const effectiveMass = ({ momenta }: Mode, direction: Vector3): number =>
  momenta.reduce((sum, momentum) => sum + vec.dot(momentum, direction) ** 2, 0);

const areRepeated = (a: Mode, b: Mode): boolean =>
  Math.hypot(a.frequency - b.frequency, a.growthRate - b.growthRate) <=
  REPEATED * Math.hypot(a.frequency, a.growthRate);

/** Mixes two real shapes, so that the second has no momentum along a direction. */
function gather(first: Mode, other: Mode, direction: Vector3): void {
  const [[a], [b]] = [first.momenta, other.momenta];
  const angle = Math.atan2(vec.dot(b, direction), vec.dot(a, direction));
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  first.momenta[0] = vec.add(vec.scale(cosine, a), vec.scale(sine, b));
  other.momenta[0] = vec.add(vec.scale(-sine, a), vec.scale(cosine, b));
  const [u, v] = [first.shape.re, other.shape.re];
  for (let i = 0; i < u.length; i++) [u[i], v[i]] = [cosine * u[i] + sine * v[i], cosine * v[i] - sine * u[i]];
}

/** Any mix of the real shapes of a repeated root is a shape too. Turns them so that each direction in turn is in one. */
export function alignRepeated(modes: readonly Mode[], directions: readonly Vector3[]): void {
  for (let start = 0, end = 0; start < modes.length; start = end) {
    while (end < modes.length && areRepeated(modes[start], modes[end])) end++;
    const group = modes.slice(start, end);
    const largest = Math.max(...group.map(({ momenta }) => vec.norm(momenta[0])));
    for (const direction of directions) {
      if (group.every(({ momenta }) => Math.abs(vec.dot(momenta[0], direction)) <= REPEATED * largest)) continue;
      const first = group.shift()!;
      for (const other of group) gather(first, other, direction);
    }
  }
}
