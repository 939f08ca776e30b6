import { type BuildContext, type Material, rewriting, withRayleigh } from "../../core/index.ts";
import { axialViscosity } from "./response.ts";
import { complianceOf } from "./voigt.ts";

const NOISE = 1e-9;

function checkModuli(material: Material, context: BuildContext): void {
  const key = "element";
  const S = complianceOf(material);
  if (material.notForBeams) {
    context.fail(`beam theory cannot describe this material: ${material.notForBeams}`, {
      key,
      hint: "put the first axis of the material along the beam, or use a continuum element such as ancf_beam",
    });
  }
  if (context.space === "spatial" && Math.abs(S[4][4] - S[5][5]) > NOISE * S[5][5]) {
    context.warn("beam theory has one shear modulus, so G12 is used and G13 is not", {
      key,
      hint: "if shear or twist matters, use a continuum element such as ancf_beam",
    });
  }
}

/**
 * Builds a beam so that any element can use any material. A term with a `dissipation`, even of 0, answers for the
 * whole material itself. Any other strain energy is taken to be written in E and G: it gets the material's damping as
 * a damper on its strain rates, and what E and G cannot describe is refused or warned of. A term that uses a
 * nonlinear law names its `strains`.
 */
export function withBeamTheory<T>(material: Material, context: BuildContext, build: (body: BuildContext) => T): T {
  const time = material.viscosity || material.retardation ? axialViscosity(material) / material.youngsModulus : 0;
  if (time === 0 && !material.stiffness && !material.law && !material.notForBeams) return build(context);
  let [usesModuli, usesWhole, usesLaw] = [false, false, false];
  const body = rewriting(context, (physics) => {
    usesLaw ||= physics.strains !== undefined;
    usesWhole ||= physics.dissipation !== undefined;
    if (physics.dissipation !== undefined || !(physics.strainEnergy ?? physics.reports?.strainEnergy)) return physics;
    usesModuli = true;
    return withRayleigh(physics, { mass: 0, stiffness: time });
  });
  const built = build({
    ...body,
    addInvariants(...args) {
      usesWhole = true;
      context.addInvariants(...args);
    },
  });
  if (usesModuli || !usesWhole) checkModuli(material, context);
  if (material.law && !usesLaw) {
    context.warn("beam theory uses the moduli of this material at small strain, and not its nonlinear law", {
      key: "element",
      hint: "if strains pass a few per cent, use a continuum element such as ancf_beam",
    });
  }
  if (time > 0 && !usesModuli && !usesWhole) {
    context.fail("this element has no strain energy that the material's damping could act on", {
      key: "element",
      hint: "use another element, or take the viscosity and damping out of the material",
    });
  }
  return built;
}
