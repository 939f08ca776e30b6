import {
  abs,
  add,
  define,
  div,
  type FibreLaw,
  field,
  less,
  max,
  mul,
  parameter,
  select,
  sub,
} from "../../core/index.ts";
import { SOLID_KEYS, solidOf } from "./damping.ts";
import { following } from "./inelastic-section.ts";
import { isotropic, POISSONS_RATIO } from "./isotropic.ts";
import { j2Flow, ON_SURFACE } from "./j2-flow.ts";

/** A fibre this close to its yield stress has had its yield event. */
const HAS_YIELDED = 1e-5;
/** As a share of E. It keeps the tangent regular without hardening. */
const LEAST_SLOPE = 1e-7;

/** The return map of linear isotropic hardening, which is exact for a step in which the strain does not turn back. */
function plasticFibre(modulus: number, yieldStress: number, hardening: number): FibreLaw {
  const plasticSlope = Math.max(LEAST_SLOPE * modulus, (modulus * hardening) / (modulus + hardening));
  const [E, H, firstLimit, tangent] = [modulus, hardening, yieldStress, plasticSlope].map(parameter);
  const [compliance, flowPerStress] = [1 / modulus, 1 / (modulus + hardening)].map(parameter);
  return (strain, history) => {
    const [lastPlastic, accumulated, lastStress] = [history(0), history(0), history(0)];
    const trial = mul(E, sub(strain, lastPlastic));
    const limit = add(firstLimit, mul(H, accumulated));
    const excess = sub(abs(trial), limit);
    const flow = mul(flowPerStress, max(0, excess));
    const plasticStrain = add(lastPlastic, select(less(trial, 0), mul(-1, flow), flow));
    const stress = mul(E, sub(strain, plasticStrain));
    const rise = sub(trial, lastStress);
    const room = sub(limit, select(less(rise, 0), mul(-1, lastStress), lastStress));
    return {
      stress,
      slope: select(less(mul(ON_SURFACE, limit), excess), tangent, E),
      energy: mul(0.5, compliance, stress, stress),
      plasticStrain,
      towardsYield: select(less(mul(HAS_YIELDED, limit), room), div(abs(rise), room), -1),
      updates: [
        [lastPlastic, plasticStrain],
        [accumulated, add(accumulated, flow)],
        [lastStress, stress],
      ],
    };
  };
}

export const elasticPlastic = define("material", {
  name: "elastic_plastic",
  summary:
    "For bars, beams and solids: elastic up to the yield stress of von Mises, then plastic with linear isotropic hardening.",
  source: "Reddy (2015)",
  keys: {
    E: field.number("Young's modulus", "Pa").positive(),
    nu: POISSONS_RATIO,
    yield_stress: field.number("the stress at which it first yields", "Pa").positive(),
    hardening: field.number("the rise of the yield stress per plastic strain", "Pa").notNegative().default(0),
    ...SOLID_KEYS,
  },
  create(props, context) {
    const { E, nu, yield_stress: yieldStress, hardening } = props;
    const moduli = isotropic(E, nu);
    const solid = j2Flow(moduli.shearModulus, yieldStress, Math.max(hardening, LEAST_SLOPE * E));
    const law = { name: "elastic_plastic", axial: plasticFibre(E, yieldStress, hardening), solid, isLinear: false };
    return { ...solidOf(props, context), ...following(law, moduli) };
  },
});
