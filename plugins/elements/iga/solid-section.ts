import {
  type BeamProps,
  type BuildContext,
  gaussLegendre,
  lagrange,
  type SectionProperties,
} from "../../../core/index.ts";

/** The rectangle with the radii of gyration of a section, and the share of it that the section's area is. */
export interface Rectangle {
  readonly height: number;
  readonly width: number;
  readonly fill: number;
}

/** The shapes of the nodes of one cross-section at a point of it, and their slopes by length along y and z. */
export type SectionShapes = Record<"value" | "byY" | "byZ", readonly number[]>;

/** A Gauss point of one part of a cross-section. */
export interface SectionSample extends SectionShapes {
  readonly area: number;
  /** From -1 to 1 in its part. */
  readonly eta: number;
  readonly zeta: number;
}

export interface SectionPart {
  readonly middle: SectionShapes;
  readonly samples: readonly SectionSample[];
}

/** Its nodes are the mean position, the mean slopes along y and z, and then the warpings. */
export interface SectionBasis {
  readonly count: number;
  readonly parts: readonly SectionPart[];
  /** Evenly spaced points, whose positions settle those of all others. */
  readonly grid: readonly SectionShapes[];
}

/** Saint-Venant's torsion constant of a square is 16 % below that of a bilinear one, and no rectangle is further off. */
const LARGEST_TORSION_ERROR = 0.2;

export function rectangleOf({ area, Iy, Iz }: SectionProperties): Rectangle {
  const [height, width] = [Iz, Iy].map((moment) => Math.sqrt((12 * moment) / area));
  return { height, width, fill: area / (height * width) };
}

type Line = (part: number, u: number) => [values: number[], slopes: number[]];

/** Along a side from -1 to 1: the constant, the straight line, and inner shapes without a share of either. */
function lineBasis(degree: number, divisions: number): Line {
  const inner = Array.from({ length: degree * divisions - 1 }, (_, k) => k + 1);
  const at = (part: number, u: number): number => (2 * (part + u)) / divisions - 1;
  const nodal = (node: number, part: number, u: number, order: 0 | 1): number =>
    lagrange(degree, u, 2 / divisions, order)[node - degree * part] ?? 0;
  const points = Array.from({ length: divisions }, (_, part) =>
    gaussLegendre(degree + 1).map((point) => ({ part, ...point })),
  ).flat();
  const mean = (node: number, power: number): number =>
    points.reduce((sum, p) => sum + p.weight * nodal(node, p.part, p.at, 0) * at(p.part, p.at) ** power, 0) / divisions;
  const fits = inner.map((node) => [mean(node, 0), 3 * mean(node, 1)]);
  return (part, u) => [
    [1, at(part, u), ...inner.map((node, k) => nodal(node, part, u, 0) - fits[k][0] - fits[k][1] * at(part, u))],
    [0, 1, ...inner.map((node, k) => nodal(node, part, u, 1) - fits[k][1])],
  ];
}

const pairsOf = <T>(items: readonly T[]): [T, T][] => items.flatMap((b) => items.map((a): [T, T] => [a, b]));
const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

export function sectionBasis({ height, width }: Rectangle, degree: number, divisions: number): SectionBasis {
  const line = lineBasis(degree, divisions);
  const steps = degree * divisions;
  const products = pairsOf(upTo(steps + 1)).toSorted((a, b) => rank(a) - rank(b));
  const sizes = products.map((_, k) => [1, height / 2, width / 2][k] ?? Math.max(height, width) / 2);
  const shapesAt = (i: number, u: number, j: number, v: number): SectionShapes => {
    const [alongY, alongZ] = [line(i, u), line(j, v)];
    const list = (y: number, z: number, factor: number): number[] =>
      products.map(([a, b], k) => factor * sizes[k] * alongY[y][a] * alongZ[z][b]);
    return { value: list(0, 0, 1), byY: list(1, 0, 2 / height), byZ: list(0, 1, 2 / width) };
  };
  const parts = pairsOf(upTo(divisions)).map(([i, j]) => ({
    middle: shapesAt(i, 0.5, j, 0.5),
    samples: pairsOf(gaussLegendre(degree + 1)).map(([a, b]) => ({
      ...shapesAt(i, a.at, j, b.at),
      area: (a.weight * b.weight * height * width) / divisions ** 2,
      eta: 2 * a.at - 1,
      zeta: 2 * b.at - 1,
    })),
  }));
  const grid = pairsOf(upTo(steps + 1)).map((point) => {
    const [i, j] = point.map((step) => Math.min(Math.floor(step / degree), divisions - 1));
    return shapesAt(i, point[0] / degree - i, j, point[1] / degree - j);
  });
  return { count: products.length, parts, grid };
}

const rank = ([a, b]: readonly number[]): number => Math.min(a + b, 2);

/** A section that is not a rectangle keeps its area and second moments, and nothing else of its shape. */
export function checkSection({ section }: BeamProps, s: number, isRefined: boolean, body: BuildContext): void {
  const properties = section.at(s);
  const { Iy, Iz, J } = properties;
  if (isRefined && Math.abs(rectangleOf(properties).fill - 1) > 1e-6) {
    body.fail("only a rectangle can be refined across the beam", {
      key: "element",
      hint: "leave section_degree and section_divisions out",
    });
  }
  const ratio = (4 * Iy * Iz) / (Iy + Iz) / J;
  if (Math.abs(ratio - 1) <= LARGEST_TORSION_ERROR) return;
  body.warn(`a solid beam ignores the section's J, and is ${Number(ratio.toPrecision(3))} times as stiff in torsion`, {
    key: "element",
    hint: "where twist matters, use iga_beam or timoshenko",
  });
}
