import { abs, define, equal, type FibreLaw, field, less, max, mul, parameter, pow, select } from "../../core/index.ts";
import { SOLID_KEYS, solidOf } from "./damping.ts";
import { following } from "./inelastic-section.ts";
import { isotropic, POISSONS_RATIO } from "./isotropic.ts";

/** Below this strain the law is a straight line, since at zero its slope is infinite or nothing. */
const LINEAR_BELOW = 1e-12;
/** The strain whose secant modulus stands for the material where one modulus must do. */
const TYPICAL_STRAIN = 1e-3;

function powerFibre(E: number, exponent: number): FibreLaw {
  const typical = E * TYPICAL_STRAIN ** (exponent - 1);
  return (strain, history) => {
    const isTiny = less(abs(strain), LINEAR_BELOW);
    const secant = mul(parameter(E), pow(max(abs(strain), LINEAR_BELOW), exponent - 1));
    const stress = mul(secant, strain);
    const energy = mul(parameter(1 / (exponent + 1)), stress, strain);
    const tangent = mul(parameter(exponent), secant);
    if (exponent >= 1) {
      // A step from next to no strain would start with next to no stiffness.
      const start = history(0);
      const isSlack = mul(equal(strain, start), less(abs(strain), TYPICAL_STRAIN / 100));
      return {
        stress,
        energy,
        slope: select(max(isTiny, isSlack), parameter(typical), tangent),
        updates: [[start, strain]],
      };
    }
    // Towards zero the tangent overshoots by 1 / exponent, so iterates that cross it go on by the secant.
    const last = history(0, "tangent");
    const slope = select(less(0, mul(last, strain)), select(isTiny, secant, tangent), secant);
    return { stress, energy, slope, updates: [[last, strain]] };
  };
}

export const powerLaw = define("material", {
  name: "power_law",
  summary: "Nonlinear and elastic, for bars and beams: the stress is E times the strain to a power, with its sign.",
  source: "Reddy (2015)",
  keys: {
    E: field.number("the stress at a strain of 1", "Pa").positive(),
    exponent: field.number("the power; below 1 it softens").within({ min: 0.05, max: 5 }),
    nu: POISSONS_RATIO,
    ...SOLID_KEYS,
  },
  create(props, context) {
    const { E, exponent, nu } = props;
    const law = { name: "power_law", axial: powerFibre(E, exponent), isLinear: false };
    return { ...solidOf(props, context), ...following(law, isotropic(E * TYPICAL_STRAIN ** (exponent - 1), nu)) };
  },
});
