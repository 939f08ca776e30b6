import { type Fibre, gaussLegendre, type Section, type SectionProperties } from "../../core/index.ts";

/** The rectangle that has a section's two radii of gyration, with its area spread evenly. */
function rectangleFibres({ area, Iy, Iz }: SectionProperties, count: number): Fibre[] {
  const [height, width] = [Iz, Iy].map((moment) => Math.sqrt((12 * moment) / area));
  const rule = gaussLegendre(count);
  return rule.flatMap((up) =>
    rule.map((across) => ({
      y: (up.at - 0.5) * height,
      z: (across.at - 0.5) * width,
      area: up.weight * across.weight * area,
    })),
  );
}

/** Gauss points in the square of the radius, at even angles. */
export function ringFibres({ area, height }: SectionProperties, count: number): Fibre[] {
  return gaussLegendre(Math.ceil(count / 2)).flatMap(({ at, weight }) => {
    const radius = Math.sqrt((height / 2) ** 2 - (at * area) / Math.PI);
    return Array.from({ length: 2 * count }, (_, k) => {
      const angle = (Math.PI * (k + 0.5)) / count;
      return { y: radius * Math.cos(angle), z: radius * Math.sin(angle), area: (weight * area) / (2 * count) };
    });
  });
}

/** A quadrature over any section. In a plane, the fibres at one height become one. */
export function fibresOf(section: Section, s: number, count: number, dimension: number): Fibre[] {
  const fibres = section.fibres?.(s, count) ?? rectangleFibres(section.at(s), count);
  if (dimension === 3) return fibres;
  const slack = 1e-12 * section.at(s).height;
  const layers: { y: number; z: number; area: number }[] = [];
  for (const { y, area } of fibres) {
    const layer = layers.find((other) => Math.abs(other.y - y) <= slack);
    if (layer) layer.area += area;
    else layers.push({ y, z: 0, area });
  }
  return layers;
}
