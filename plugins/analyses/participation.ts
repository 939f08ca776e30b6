import { type ComplexMode, multiply, type System, vec, type Vector3 } from "../../core/index.ts";

/** A root, and the momentum of the real and imaginary parts of its shape at unit modal mass. */
export interface Mode {
  readonly frequency: number;
  readonly growthRate: number;
  readonly momenta: Vector3[];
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
  const momenta = totals.map((total) => vec.scale(modalMass > 0 ? modalMass ** -0.5 : 0, total));
  const growthRate = Math.abs(value.re) < NEUTRAL * value.im ? 0 : value.re;
  return { frequency: value.im / (2 * Math.PI), growthRate, momenta };
}

/** The mass that takes part in a mode when the ground is shaken along a direction. */
export const effectiveMass = ({ momenta }: Mode, direction: Vector3): number =>
  momenta.reduce((sum, momentum) => sum + vec.dot(momentum, direction) ** 2, 0);

const areRepeated = (a: Mode, b: Mode): boolean =>
  Math.hypot(a.frequency - b.frequency, a.growthRate - b.growthRate) <=
  REPEATED * Math.hypot(a.frequency, a.growthRate);

/** Any mix of the real shapes of a repeated root is a shape too. Turns them so that each direction in turn is in one. */
export function alignRepeated(modes: readonly Mode[], directions: readonly Vector3[]): void {
  for (let start = 0, end = 0; start < modes.length; start = end) {
    while (end < modes.length && areRepeated(modes[start], modes[end])) end++;
    const group = modes.slice(start, end).map(({ momenta }) => momenta);
    const largest = Math.max(...group.map(([momentum]) => vec.norm(momentum)));
    for (const direction of directions) {
      if (group.every(([momentum]) => Math.abs(vec.dot(momentum, direction)) <= REPEATED * largest)) continue;
      const first = group.shift()!;
      for (const other of group) {
        const angle = Math.atan2(vec.dot(other[0], direction), vec.dot(first[0], direction));
        const mix = (a: number, b: number): Vector3 => vec.add(vec.scale(a, first[0]), vec.scale(b, other[0]));
        [first[0], other[0]] = [mix(Math.cos(angle), Math.sin(angle)), mix(-Math.sin(angle), Math.cos(angle))];
      }
    }
  }
}
