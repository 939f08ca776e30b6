import type { Fibre, Section, SectionProperties } from "../../core/index.ts";
import { fibresOf } from "../sections/fibres.ts";

const AROUND = 28;

/** Whether it has the second moments of a circle or ring of its size and area. */
export const isRound = ({ height, width, Iy, Iz, area }: SectionProperties): boolean =>
  height === width && Iy === Iz && Math.abs(Iz / area - (height ** 2 / 8 - area / (4 * Math.PI))) < 1e-9 * height ** 2;

/** Simpson's rule from 0 to 1. With a multiple of four intervals it is exact for a stress that jumps in the middle. */
function simpson(intervals: number): { at: number; weight: number }[] {
  return Array.from({ length: intervals + 1 }, (_, k) => ({
    at: k / intervals,
    weight: (k % intervals === 0 ? 1 : 2 + 2 * (k % 2)) / (3 * intervals),
  }));
}

function rectangle({ area, Iy, Iz }: SectionProperties, isPlanar: boolean): Fibre[] {
  const [height, width] = [Iz, Iy].map((moment) => Math.sqrt((12 * moment) / area));
  const [up, across] = isPlanar ? [simpson(24), [{ at: 0.5, weight: 1 }]] : [simpson(8), simpson(8)];
  return up.flatMap((y) =>
    across.map((z) => ({ y: (y.at - 0.5) * height, z: (z.at - 0.5) * width, area: y.weight * z.weight * area })),
  );
}

function ring({ area, height }: SectionProperties, isPlanar: boolean): Fibre[] {
  const outer = height / 2;
  const inner = Math.sqrt(Math.max(0, outer ** 2 - area / Math.PI));
  const turn = isPlanar ? Math.PI : 2 * Math.PI;
  const angles = isPlanar
    ? simpson(16)
    : Array.from({ length: AROUND }, (_, k) => ({ at: k / AROUND, weight: 1 / AROUND }));
  return simpson(inner > outer / 2 ? 2 : 4).flatMap(({ at, weight }) => {
    const radius = inner + at * (outer - inner);
    const ofRing = 2 * Math.PI * radius * weight * (outer - inner);
    if (ofRing < 1e-7 * area) return [];
    return angles.map((angle) => ({
      y: radius * Math.cos(turn * angle.at),
      z: isPlanar ? 0 : radius * Math.sin(turn * angle.at),
      area: ofRing * angle.weight,
    }));
  });
}

/** Fibres for a stress with kinks. Some lie on the surface, where a section yields first. */
export function plasticFibres(section: Section, s: number, dimension: number): Fibre[] {
  const properties = section.at(s);
  if (isRound(properties)) return ring(properties, dimension === 2);
  return section.fibres ? fibresOf(section, s, 12, dimension) : rectangle(properties, dimension === 2);
}
