import { field, type Material } from "../../core/index.ts";

export const POISSONS_RATIO = field.number("Poisson's ratio").within({ above: -1, max: 0.5 }).default(0.3);

export function isotropic(E: number, nu: number): Pick<Material, "youngsModulus" | "shearModulus" | "poissonsRatio"> {
  return { youngsModulus: E, shearModulus: E / (2 * (1 + nu)), poissonsRatio: nu };
}
