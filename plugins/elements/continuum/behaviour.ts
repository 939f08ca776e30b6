import {
  add,
  Depends,
  derivative,
  div,
  Expr,
  gradient,
  mat,
  type Mat3,
  type Material,
  mul,
  parameter,
  type Physics,
  pow,
  rate,
  type Scalar,
  type StrainEnergyLaw,
  sub,
  substitute,
  variable,
} from "../../../core/index.ts";
import {
  combined,
  completion,
  type Moduli,
  moduliOf,
  rateOf,
  rightCauchyGreen,
  viscousDissipation,
} from "../../materials/response.ts";
import { applied, IN_PLANE, quadraticForm, strainVector, tensorOf } from "../../materials/voigt.ts";

/** What the material does at some of a cell's points. The parts that are given add up. */
export interface Response {
  readonly moduli?: Moduli;
  /** Whether the material's nonlinear energy acts here, in place of the stiffness of `moduli`. */
  readonly isNonlinear?: boolean;
  readonly isViscous?: boolean;
}

/**
 * The strains that vary through a section, in blocks. Each block has the stiffness that it would have if all other
 * stresses were zero, because the element cannot let the other strains vary with it.
 */
const VARYING = { beam: [[0], [4, 5]], planarBeam: [[0], [5]], plate: [IN_PLANE, [3, 4]] };

/** From a guess that is exact at small strain and for a constant volume. The energy's error is the square of theirs. */
const THICKNESS_ITERATIONS = 3;

/** The strain of a sheet with the thickness at which its faces are free of stress. */
function withFreeFaces(law: StrainEnergyLaw, strain: Mat3, contraction: number): Mat3 {
  const withThickness = (value: Scalar): Mat3 => mat.build((i, j) => (i === 2 && j === 2 ? value : strain[i][j]));
  const unknown = variable("thickness strain");
  const stress = derivative(law.energy(withThickness(unknown)), unknown);
  const improved = sub(unknown, div(stress, derivative(stress, unknown)));
  let value = mul(0.5, sub(pow(mat.determinant(rightCauchyGreen(strain)), parameter(contraction)), 1));
  for (let k = 0; k < THICKNESS_ITERATIONS; k++) [value] = substitute([improved], new Map([[unknown, value]]));
  return withThickness(value);
}

/** A material as one kind of element sees it. Strains are Green's, and stresses the second Piola-Kirchhoff. */
export class Behaviour {
  /** The material as it is, at every point. */
  readonly whole: Response;
  private readonly material: Material;
  private readonly isPlaneStress: boolean;

  constructor(material: Material, isPlaneStress: boolean) {
    this.material = material;
    this.isPlaneStress = isPlaneStress;
    this.whole = {
      moduli: moduliOf(material, isPlaneStress ? IN_PLANE : undefined),
      isNonlinear: material.law !== undefined,
      isViscous: Boolean(material.viscosity),
    };
  }

  /** What acts all through the section, and the rest, which acts on the centre line or mid-surface alone. */
  split(section: "beam" | "plate"): [through: Response, centre: Response] {
    const blocks = VARYING[section === "beam" && this.isPlaneStress ? "planarBeam" : section];
    const [first, second] = blocks.map((block) => moduliOf(this.material, block));
    const moduli = combined(first, 1, second);
    return [{ ...this.whole, moduli }, { moduli: combined(this.whole.moduli!, -1, moduli) }];
  }

  /** All six strains, of which a cell in plane stress gives three. */
  complete(strain: Mat3): Mat3 {
    if (!this.isPlaneStress) return strain;
    const { law } = this.material;
    const toAll = completion(this.material, IN_PLANE);
    if (law) return withFreeFaces(law, strain, (toAll[2][0] + toAll[2][1]) / 2);
    return tensorOf(applied(toAll, strainVector(strain)), 0.5);
  }

  physics(response: Response, strain: Mat3): Physics {
    const rates = response.isViscous || response.moduli?.damping ? rate(strainVector(strain)) : undefined;
    return {
      strainEnergy: this.energy(response, strain),
      strains: response.isNonlinear ? strain.flat() : undefined,
      dissipation: rates ? this.dissipation(response, strain)(rates) : 0,
    };
  }

  /** Elastic and viscous together, as six components. */
  stress(response: Response, strain: Mat3): Scalar[] {
    const vector = strainVector(strain);
    const elastic = response.isNonlinear
      ? gradient((free) => this.material.law!.energy(tensorOf(free, 0.5)), strainVector(this.complete(strain)))
      : applied(response.moduli?.stiffness ?? [], vector);
    const viscous = gradient(this.dissipation(response, strain), rate(vector));
    return viscous.map((part, i) => add(part, elastic[i] ?? 0));
  }

  private energy({ moduli, isNonlinear }: Response, strain: Mat3): Scalar {
    if (isNonlinear) return this.material.law!.energy(this.complete(strain));
    return moduli ? quadraticForm(moduli.stiffness, strainVector(strain)) : 0;
  }

  /** As a function of the six strain rates. */
  private dissipation({ moduli, isViscous }: Response, strain: Mat3): (rates: readonly Scalar[]) => Scalar {
    return (rates) => {
      const linear = moduli?.damping ? quadraticForm(moduli.damping, rates) : 0;
      if (!isViscous) return linear;
      return add(linear, viscousDissipation(this.material.viscosity!, ...this.completeWithRate(strain, rates)));
    };
  }

  private completeWithRate(strain: Mat3, rates: readonly Scalar[]): [strain: Mat3, rate: Mat3] {
    if (!this.isPlaneStress) return [strain, tensorOf(rates, 0.5)];
    const vector = strainVector(strain);
    const free = vector.map((_, i) => movingVariable(`strain ${i + 1}`, rates[i]));
    const all = this.complete(
      tensorOf(
        free.map((leaf, i) => (IN_PLANE.includes(i) ? leaf : 0)),
        0.5,
      ),
    );
    const values = substitute(
      [...all.flat(), ...rateOf(all).flat()],
      new Map(free.map((leaf, i) => [leaf, vector[i]])),
    );
    return [mat.build((i, j) => values[3 * i + j]), mat.build((i, j) => values[9 + 3 * i + j])];
  }
}

const movingVariable = (name: string, speed: Scalar): Expr =>
  new Expr("leaf", [], { name, depends: Depends.Free, rate: () => speed });
