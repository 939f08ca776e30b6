import {
  add,
  div,
  mat,
  type Mat3,
  type Material,
  mul,
  parameter,
  type Physics,
  type Scalar,
  sqrt,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { tensorOf } from "../../materials/voigt.ts";
import { Behaviour } from "../continuum/behaviour.ts";

/** The components 11, 22 and 12 of the Green strain of the mid-surface, and of its rise with the height. */
export interface SheetStrains {
  readonly membrane: Vec3;
  readonly bending: Vec3;
}

/** A vector as drawn, and its change. */
export type Moved = readonly [drawn: Vec3, change: Vec3];

export const now = ([drawn, change]: Moved): Vec3 => vec.add(drawn, change);

/** The change of a dot product, formed so that a small one keeps its digits. */
export const changeOfDot = (a: Moved, b: Moved): Scalar => add(vec.dot(a[0], b[1]), vec.dot(a[1], now(b)));

export function membraneStrain(first: Moved, second: Moved): Vec3 {
  const stretch = ([drawn, change]: Moved): Scalar => vec.dot(vec.add(drawn, vec.scale(0.5, change)), change);
  return [stretch(first), stretch(second), mul(0.5, changeOfDot(first, second))];
}

/** A tensor of local components, as these columns carry it. */
export const carriedBy = (columns: Mat3, tensor: Mat3): Mat3 =>
  mat.product(mat.product(mat.transpose(columns), tensor), columns);

export const scaledPhysics = (factor: Scalar, parts: readonly Physics[]): Physics => ({
  strainEnergy: mul(factor, add(...parts.map(({ strainEnergy = 0 }) => strainEnergy))),
  dissipation: mul(factor, add(...parts.map(({ dissipation = 0 }) => dissipation))),
});

/** The layers of a plate, each in plane stress. Two Gauss points through the thickness are exact for a linear material. */
export class Sheet {
  readonly thickness: number;
  private readonly behaviour: Behaviour;
  private readonly heights: readonly number[];

  constructor(material: Material, thickness: number) {
    this.thickness = thickness;
    this.behaviour = new Behaviour(material, true);
    this.heights = [-1, 1].map((side) => (side * thickness) / Math.sqrt(12));
  }

  /** Per area. */
  physics(strains: SheetStrains): Physics {
    const { behaviour } = this;
    const layers = this.heights.map((height) => behaviour.physics(behaviour.whole, this.inPlane(strains, height)));
    return scaledPhysics(parameter(this.thickness / 2), layers);
  }

  /** The Green strain in local axes, with that of the thickness. */
  strain(strains: SheetStrains, height: number): Mat3 {
    return this.behaviour.complete(this.inPlane(strains, height));
  }

  /** The Cauchy stress. `slopes` are what the two local tangents have become. */
  stress(strains: SheetStrains, slopes: readonly Vec3[], height: number): Mat3 {
    const stretch = sqrt(add(1, mul(2, this.strain(strains, height)[2][2])));
    return mat.scale(div(1, stretch), perWidth(slopes, this.localStress(strains, height)));
  }

  resultants(strains: SheetStrains, slopes: readonly Vec3[]): Record<"membrane" | "moment", Mat3> {
    const layers = this.heights.map((height) => mat.scale(this.thickness / 2, this.localStress(strains, height)));
    return {
      membrane: perWidth(slopes, mat.add(...layers)),
      moment: perWidth(slopes, mat.add(...layers.map((layer, k) => mat.scale(this.heights[k], layer)))),
    };
  }

  private localStress(strains: SheetStrains, height: number): Mat3 {
    return tensorOf(this.behaviour.stress(this.behaviour.whole, this.inPlane(strains, height)), 1);
  }

  private inPlane({ membrane, bending }: SheetStrains, height: number): Mat3 {
    const [e11, e22, e12] = height === 0 ? membrane : vec.add(membrane, vec.scale(parameter(height), bending));
    return tensorOf([e11, e22, 0, 0, 0, e12], 1);
  }
}

/** Takes the part of a second Piola-Kirchhoff tensor that lies in the plate to world axes and the current width. */
export function perWidth([first, second]: readonly Vec3[], tensor: Mat3): Mat3 {
  return mat.scale(div(1, vec.norm(vec.cross(first, second))), carriedBy([first, second, vec.ZERO], tensor));
}
