import {
  add,
  field,
  type Force,
  frozen,
  mul,
  neg,
  rate,
  type Scalar,
  square,
  sub,
  vec,
  type Vec3,
  withSlope,
} from "../../../core/index.ts";
import type { Values } from "../../sections/points.ts";

export const SMALL_KINEMATICS = field
  .word("moderate rotations, which stretch the beam, or small ones", ["von_karman", "linear"])
  .default("von_karman");

export type SmallKinematics = typeof SMALL_KINEMATICS.received;

/** A straight cell of two nodes in a plane: its strains, and the forces at its middle, in the axes that it was drawn in. */
export class Chord {
  readonly length: Scalar;
  readonly tangent: Vec3;
  readonly normal: Vec3;
  /** The displacement and the angle of each node. */
  readonly moves: readonly Vec3[];
  readonly angles: readonly Scalar[];
  readonly slope: Scalar;
  /** The slope, as far as the tension follows it. */
  readonly lean: Scalar;
  readonly stretch: Scalar;
  readonly shearStrain: Scalar;
  readonly curvature: Scalar;
  readonly tension: Scalar;
  readonly shear: Scalar;
  readonly moment: Scalar;
  private readonly stiffness: readonly Scalar[];

  constructor(kinematics: SmallKinematics, fields: Values, data: Values) {
    const [length, perLength, prebend] = data.geometry;
    const [A, B, D, S] = data.stiffness;
    this.length = length;
    this.stiffness = data.stiffness;
    this.tangent = vec.from(data.tangent);
    this.normal = vec.perp(this.tangent);
    this.moves = [vec.from(fields.start), vec.from(fields.end)];
    this.angles = [fields.startAngle[0], fields.endAngle[0]];
    const gradient = vec.scale(perLength, vec.sub(this.moves[1], this.moves[0]));
    this.slope = vec.dot(this.normal, gradient);
    this.lean = kinematics === "linear" ? 0 : this.slope;
    this.stretch = add(vec.dot(this.tangent, gradient), mul(0.5, square(this.lean)));
    this.shearStrain = sub(this.slope, mul(0.5, add(...this.angles)));
    this.curvature = add(mul(perLength, sub(this.angles[1], this.angles[0])), prebend);
    this.tension = add(mul(A, this.stretch), mul(B, this.curvature));
    this.moment = add(mul(B, this.stretch), mul(D, this.curvature));
    this.shear = mul(S, this.shearStrain);
  }

  /** Per length. */
  get energy(): Scalar {
    const { tension, stretch, shear, shearStrain, moment, curvature } = this;
    return mul(0.5, add(mul(tension, stretch), mul(shear, shearStrain), mul(moment, curvature)));
  }

  /**
   * Per length: forces of zero whose slopes turn the tangent into the secant matrix of Reddy, Nampally and Srinivasa
   * (2020). That freezes one factor of the slope in the stretch, and the slope along which the tension pulls.
   */
  secantForces(isOn: Scalar): Force[] {
    const { lean, tension, stretch, curvature } = this;
    const [A, B] = this.stiffness;
    const cancelling = (factor: Scalar): Scalar => withSlope(0, mul(isOn, frozen(factor), lean));
    return [
      { value: cancelling(mul(0.5, lean)), along: rate(add(mul(A, stretch), mul(B, curvature))) },
      { value: cancelling(tension), along: rate(lean) },
    ];
  }

  /** The angle of each node against the chord. */
  get kinks(): Scalar[] {
    return this.angles.map((angle) => add(angle, neg(this.slope)));
  }
}

/**
 * The kinetic energy of the cubic by which a cell of this mass bows away from its chord. It gives the angles of a
 * mixed model an inertia where the theory has none, and vanishes in a rigid motion and on a fine mesh.
 */
export function bowingEnergy(mass: Scalar, length: Scalar, kinks: readonly Scalar[]): Scalar {
  const [first, second] = rate(kinks);
  return mul(1 / 420, mass, square(length), sub(mul(2, add(square(first), square(second))), mul(3, first, second)));
}
