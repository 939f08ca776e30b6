import { add, div, type Material, mul, type Scalar, sub } from "../../../core/index.ts";
import { heightMoments } from "../../materials/graded.ts";

export type Pair = readonly [Scalar, Scalar];

/** Radial, then hoop. */
export interface DiscStrains {
  readonly stretch: Pair;
  readonly curvature: Pair;
}

/** The forces and moments per width of a plate whose modulus may change through its thickness. */
export class DiscLaw {
  /** The stiffnesses in stretching, coupling, bending and shear. */
  readonly A: number;
  readonly B: number;
  readonly D: number;
  readonly S: number;
  readonly nu: number;
  /** The density times the height to the powers 0, 1 and 2, through the thickness. */
  readonly inertia: readonly number[];
  private readonly material: Material;
  private readonly thickness: number;

  constructor(material: Material, thickness: number, shearFactor: number) {
    const through = (property: (layer: Material) => number): number[] =>
      heightMoments(material, property).map((mean, power) => mean * thickness ** (power + 1));
    this.material = material;
    this.thickness = thickness;
    this.nu = material.poissonsRatio;
    [this.A, this.B, this.D] = through((layer) => this.planeModulus(layer));
    this.S = shearFactor * through(({ shearModulus }) => shearModulus)[0];
    this.inertia = through(({ density }) => density);
  }

  forces({ stretch, curvature }: DiscStrains): { membrane: Pair; moment: Pair } {
    const { A, B, D, nu } = this;
    const both = (onStretch: number, onCurvature: number): Pair => {
      const [radial, hoop] = [0, 1].map((k) => add(mul(onStretch, stretch[k]), mul(onCurvature, curvature[k])));
      return [add(radial, mul(nu, hoop)), add(hoop, mul(nu, radial))];
    };
    return { membrane: both(A, B), moment: both(B, D) };
  }

  /** Per area, without shear. */
  energy(strains: DiscStrains): Scalar {
    const { membrane, moment } = this.forces(strains);
    const works = [0, 1].map((k) => add(mul(membrane[k], strains.stretch[k]), mul(moment[k], strains.curvature[k])));
    return mul(0.5, add(...works));
  }

  /** The strains in which the radial moment has this value. */
  underMoment(moment: Scalar, stretch: Pair, hoopCurvature: Scalar): DiscStrains {
    const [unbent] = this.forces({ stretch, curvature: [0, hoopCurvature] }).moment;
    return { stretch, curvature: [div(sub(moment, unbent), this.D), hoopCurvature] };
  }

  /** The normal stress at a height on a cut that carries this force and moment. */
  stress(force: Scalar, moment: Scalar, height: number): Scalar {
    const { A, B, D, material } = this;
    const scale = this.planeModulus(material.grading?.at(height / this.thickness) ?? material) / (A * D - B * B);
    return add(mul(scale * (D - height * B), force), mul(scale * (height * A - B), moment));
  }

  private planeModulus({ youngsModulus }: Material): number {
    return youngsModulus / (1 - this.nu ** 2);
  }
}
