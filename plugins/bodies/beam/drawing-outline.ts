import type { SectionProperties } from "../../../core/index.ts";

/**
 * A point on the rim of a cross-section: its y and z, the rim's counter-clockwise direction there, and the shear stress
 * along that for a unit force along y, a unit force along z and a unit torque.
 */
export type RimPoint = readonly [y: number, z: number, alongY: number, alongZ: number, ...shear: number[]];

export interface Outline {
  readonly rim: readonly RimPoint[];
  readonly isHollow: boolean;
}

/** The square of the bore over that of the diameter, if these are the properties of a circle or a tube. */
function boreOf({ area, Iy, Iz, height, width }: SectionProperties): number | undefined {
  const bore = 1 - (4 * area) / (Math.PI * height ** 2);
  const moment = (area * height ** 2 * (1 + bore)) / 16;
  const fits = [Iy / moment, Iz / moment, width / height].every((ratio) => Math.abs(ratio - 1) < 1e-9);
  return fits && bore > -1e-9 ? Math.max(bore, 0) : undefined;
}

/** The shear of a force is Jourawski's. */
function roundRim({ area, J, height }: SectionProperties, bore: number, sides: number): RimPoint[] {
  const radius = height / 2;
  const peak = ((4 / 3) * (1 + Math.sqrt(bore) + bore)) / (1 + bore) / area;
  return Array.from({ length: sides }, (_, k) => {
    const [y, z] = [Math.cos((2 * Math.PI * k) / sides), Math.sin((2 * Math.PI * k) / sides)];
    return [radius * y, radius * z, -z, y, -peak * z, peak * y, radius / J];
  });
}

/** Saint-Venant's stress in the middle of a side, for a unit shear modulus and rate of twist. */
function twistStress(side: number, depth: number): number {
  let series = 0;
  for (let n = 1; n < 2000 && n * side < 20 * depth; n += 2)
    series += 1 / (n * n * Math.cosh((n * Math.PI * side) / (2 * depth)));
  return depth * (1 - (8 / Math.PI ** 2) * series);
}

/** The corners, where bending peaks, and the middles of the sides, where shear does. */
function squareRim({ area, J, height, width }: SectionProperties): RimPoint[] {
  const [y, z, peak] = [height / 2, width / 2, 1.5 / area];
  const half: RimPoint[] = [
    [y, 0, 0, 1, 0, peak, twistStress(width, height) / J],
    [y, z, 0, 0, 0, 0, 0],
    [0, z, -1, 0, -peak, 0, twistStress(height, width) / J],
    [-y, z, 0, 0, 0, 0, 0],
  ];
  const opposite = ([a, b, c, d, e, f, twist]: RimPoint): RimPoint => [-a, -b, -c, -d, -e, -f, twist];
  return [...half, ...half.map(opposite)];
}

const outlines = new WeakMap<SectionProperties, Outline>();

/** A section that is not round is drawn as the rectangle of its height and width. */
export function outlineOf(section: SectionProperties): Outline {
  let outline = outlines.get(section);
  if (!outline) {
    const bore = boreOf(section);
    const rim = bore === undefined ? squareRim(section) : roundRim(section, bore, 16);
    outlines.set(section, (outline = { rim, isHollow: (bore ?? 0) > 1e-9 }));
  }
  return outline;
}
