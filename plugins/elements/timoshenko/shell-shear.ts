import { CholeskyDecomposition, inverse, Matrix, solve } from "ml-matrix";
import { type Material, vec } from "../../../core/index.ts";
import { complianceOf } from "../../materials/voigt.ts";
import { areaAt, GAUSS, GAUSS_POINTS, type Natural, type Outline, ratesOf } from "./shell-cell.ts";

const SHEAR_FACTOR = 5 / 6;

/** Where each treatment samples a shear strain: the coordinates along its direction, and those across it. */
const GRIDS = {
  ans: [[0], [-1, 1]],
  eas: [[0], [-1, 1]],
  selective: [[0], [0]],
  full: [GAUSS, GAUSS],
};

export interface ShearOptions {
  readonly material: Material;
  readonly thickness: number;
  readonly shear: keyof typeof GRIDS;
  readonly rbf: boolean | "remainder" | "split" | "naive";
  readonly rbf_coefficient: number;
}

export function samplesOf({ shear }: ShearOptions): Natural[] {
  const [along, across] = GRIDS[shear];
  return along.flatMap((a) => across.map((b): Natural => [a, b]));
}

/** The two shear strains in the cell's axes at a point, from the samples. */
function strainRows(outline: Outline, options: ShearOptions, [xi, eta]: Natural): Matrix {
  const grid = GRIDS[options.shear];
  const share = (k: number, sample: number, at: number): number => (grid[k].length === 1 ? 1 : (1 + at / sample) / 2);
  const samples = samplesOf(options);
  const shares = (along: number, across: number): number[] =>
    samples.map(([a, b]) => share(0, a, along) * share(1, b, across));
  const none = samples.map(() => 0);
  return new Matrix(ratesOf(outline)).mmul(new Matrix([shares(xi, eta).concat(none), none.concat(shares(eta, xi))]));
}

/** Per width. It gives way by `shares` of the bending that a linear cell cannot show, each way. */
function sectionStiffness({ sides }: Outline, { material, thickness }: ShearOptions, shares: number[]): Matrix {
  const S = complianceOf(material);
  const compliance = new Matrix([4, 3].map((i) => [4, 3].map((j) => S[i][j] / SHEAR_FACTOR)));
  // The two axes at right angles that lie closest to the sides.
  const lean = -Math.atan2(sides[1][0], sides[1][1]) / 2;
  shares.forEach((share, k) => {
    const axis = Matrix.columnVector([Math.cos(lean + (k * Math.PI) / 2), Math.sin(lean + (k * Math.PI) / 2)]);
    compliance.add(axis.mmul(axis.transpose()).mul(share * S[k][k] * ((2 * vec.norm(sides[k])) / thickness) ** 2));
  });
  return inverse(compliance).mul(thickness);
}

/** The stiffnesses against the mean shear and against its variation (Wisniewski, 2010, section 13.2). */
function sectionStiffnesses(outline: Outline, options: ShearOptions): Matrix[] {
  const c = options.rbf === "naive" ? 1 : options.rbf_coefficient;
  const aspect = (vec.norm(outline.sides[0]) / vec.norm(outline.sides[1])) ** 2;
  const shares = [[1, 1], [aspect, 1 / aspect].map((ratio) => c / (c + (1 - c) * ratio))];
  return shares.map((each) => sectionStiffness(outline, options, options.rbf ? each : []));
}

const product = (left: Matrix, stiffness: Matrix, right: Matrix): Matrix =>
  left.transpose().mmul(stiffness.mmul(right));
const integral = (outline: Outline, integrand: (point: Natural) => Matrix): Matrix =>
  GAUSS_POINTS.map((point) => integrand(point).mul(areaAt(outline, point))).reduce((a, b) => a.add(b));

/** The stiffness that four enhanced strains take away, once they have found their balance. */
function relief(outline: Outline, stiffness: Matrix, rows: (point: Natural) => Matrix): Matrix {
  const enhanced = ([xi, eta]: Natural): Matrix =>
    new Matrix(ratesOf(outline))
      .mmul(
        new Matrix([
          [xi, xi * eta, 0, 0],
          [0, 0, eta, xi * eta],
        ]),
      )
      .mul(outline.area / 4 / areaAt(outline, [xi, eta]));
  const coupling = integral(outline, (point) => product(enhanced(point), stiffness, rows(point)));
  const own = integral(outline, (point) => product(enhanced(point), stiffness, enhanced(point)));
  return coupling.transpose().mmul(solve(own, coupling));
}

const isDefinite = (matrix: Matrix): boolean =>
  new CholeskyDecomposition(Matrix.add(matrix, matrix.transpose())).isPositiveDefinite();

/** For the sampled shear strains of a cell: its stiffness, and the two forces per width in its middle. */
export function shearLaw(outline: Outline, options: ShearOptions): Record<"stiffness" | "forces", number[][]> {
  const [ofMean, ofVariation] = sectionStiffnesses(outline, options);
  const middle = strainRows(outline, options, [0, 0]);
  const varying = (point: Natural): Matrix => strainRows(outline, options, point).sub(middle);
  const split = integral(outline, (point) => product(varying(point), ofVariation, varying(point)));
  split.add(product(middle, ofMean, middle).mul(outline.area));
  if (options.shear === "eas") split.sub(relief(outline, ofVariation, varying));
  const mixed = integral(outline, (point) => product(middle, ofVariation, varying(point)));
  const whole = Matrix.add(split, mixed).add(mixed.transpose());
  // In a strongly tapered cell, the mixed terms can outweigh a mean stiffness that has been lowered.
  const isSplit = options.rbf === "split" || (options.rbf && !isDefinite(whole));
  return { stiffness: (isSplit ? split : whole).to2DArray(), forces: ofMean.mmul(middle).to2DArray() };
}
