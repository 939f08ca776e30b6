import {
  add,
  type BuildContext,
  div,
  frozen,
  less,
  mat,
  type Mat3,
  mul,
  neg,
  parameter,
  type Physics,
  rate,
  type Scalar,
  square,
  sub,
  vec,
  type Vec3,
} from "../../../core/index.ts";

export interface LiquidConstants {
  readonly bulkModulus: number;
  readonly bulkViscosity: number;
  readonly viscosity: number;
  /** Left out for the full penalty. */
  readonly split?: {
    /** The bulk modulus for the part of the change of volume that the fit misses. */
    readonly softModulus: number;
    /** A trace of inertia for the fitted change, so that every integrator can follow it. */
    readonly inertia: number;
    /** The stiffness and damping, per volume, against the part of a cell's motion that is not affine. */
    readonly warpStiffness: number;
    readonly warpDamping: number;
  };
}

/** The columns of the displacement gradient are `x`, `y` and `z`. */
export type Fields = Record<string, Vec3>;

/** A point with less than this share of its volume left is about to turn inside out. */
const LEAST_VOLUME = 0.05;

const gradientOf = ({ x, y, z }: Fields): Mat3 => mat.fromColumns(x, y, z);

/** J - 1, formed from the displacement gradient so that a small change keeps its digits. */
export function swellingOf(H: Mat3): Scalar {
  return add(mat.trace(H), mat.trace(mat.cofactor(H)), mat.determinant(H));
}

const halfSquare = (factor: Scalar, value: Vec3): Scalar => mul(0.5, factor, vec.dot(value, value));

/** The pointwise physics of a liquid. Each function is traced once for a body. */
export class LiquidLaw {
  private readonly constants: LiquidConstants;
  private readonly vibrating: Scalar;

  constructor(constants: LiquidConstants, { vibrating }: BuildContext) {
    this.constants = constants;
    this.vibrating = vibrating;
  }

  /** `fitted` is the fit of the change of volume, which the full penalty does not have. */
  pressure(H: Mat3, fitted: Scalar): Scalar {
    const { bulkModulus, bulkViscosity, split } = this.constants;
    const swelling = swellingOf(H);
    const stiff = split ? fitted : swelling;
    const soft = mul(split?.softModulus ?? 0, sub(swelling, stiff));
    return neg(add(mul(bulkModulus, stiff), mul(bulkViscosity, rate(stiff)), soft));
  }

  /** The Cauchy stress. */
  stress(H: Mat3, fitted: Scalar): Mat3 {
    const L = mat.product(rateOf(H), mat.inverse(mat.add(mat.IDENTITY, H)));
    const viscous = mat.scale(this.constants.viscosity, mat.add(L, mat.transpose(L)));
    return mat.add(mat.scale(neg(this.pressure(H, fitted)), mat.IDENTITY), viscous);
  }

  /**
   * The split penalty holds the fitted change of volume to the true one by the multipliers in `balance`. `misfit` is
   * what the elements miss of the state in which they start.
   */
  readonly compression = (fields: Fields, { misfit }: { misfit: Scalar }): Physics => {
    const { bulkModulus, bulkViscosity, split } = this.constants;
    const swelling = swellingOf(gradientOf(fields));
    const reports = { inverted: less(swelling, LEAST_VOLUME - 1) };
    if (!split) {
      return {
        strainEnergy: mul(parameter(bulkModulus / 2), square(swelling)),
        dissipation: bulkViscosity && mul(parameter(bulkViscosity / 2), square(rate(swelling))),
        reports,
      };
    }
    const { fitted, warp, balance } = fields;
    const damping = add(
      halfSquare(parameter(bulkViscosity), rate(fitted)),
      halfSquare(parameter(split.warpDamping), rate(warp)),
    );
    return {
      strainEnergy: add(
        mul(parameter(split.softModulus / 2), square(swelling)),
        halfSquare(parameter(bulkModulus - split.softModulus), fitted),
        halfSquare(parameter(split.warpStiffness), warp),
      ),
      kineticEnergy: halfSquare(parameter(split.inertia), rate(fitted)),
      dissipation: mul(sub(1, this.vibrating), damping),
      rows: [{ row: { displacement: balance }, value: sub(swelling, add(fitted[0], misfit)) }],
      reports,
    };
  };

  /** mu J D:D. Its tangent leaves out the change of shape, which is small beside the rest, and so stays symmetric. */
  readonly friction = (fields: Fields): Physics => {
    const H = gradientOf(fields);
    const F = mat.add(mat.IDENTITY, frozenOf(H));
    const scaled = mat.product(rateOf(H), mat.transpose(mat.cofactor(F)));
    const twice = mat.add(scaled, mat.transpose(scaled));
    const factor = div(parameter(this.constants.viscosity / 4), mat.determinant(F));
    return { dissipation: mul(factor, mat.contract(twice, twice)) };
  };
}

const frozenOf = (H: Mat3): Mat3 => mat.build((i, j) => frozen(H[i][j]));
const rateOf = (H: Mat3): Mat3 => mat.build((i, j) => rate(H[i][j]));
