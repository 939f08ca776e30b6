import {
  add,
  div,
  less,
  max,
  mul,
  parameter,
  type Scalar,
  select,
  type SolidFlow,
  sqrt,
  square,
  sub,
  sum,
} from "../../core/index.ts";

/** A step starts on the yield surface but for round-off, and must start with the elastic slope in case it unloads. */
export const ON_SURFACE = 1e-9;

/** The full contraction of two strains that have engineering shear. */
const contracted = (a: readonly Scalar[], b: readonly Scalar[]): Scalar =>
  sum(a.map((part, k) => mul(k < 3 ? 1 : 0.5, part, b[k])));

function deviatorOf(strain: readonly Scalar[]): Scalar[] {
  const mean = div(add(strain[0], strain[1], strain[2]), 3);
  return strain.map((part, k) => (k < 3 ? sub(part, mean) : part));
}

/** The radial return to the yield surface of von Mises, with linear isotropic hardening. */
export function j2Flow(shearModulus: number, yieldStress: number, hardening: number): SolidFlow {
  const [G, H, firstLimit] = [shearModulus, hardening, yieldStress].map(parameter);
  const flowPerStress = parameter(1 / (3 * shearModulus + hardening));
  return (strain, lastPlastic, lastAccumulated) => {
    const deviator = deviatorOf(strain);
    const trial = deviator.map((part, k) => sub(part, lastPlastic[k]));
    const limit = add(firstLimit, mul(H, lastAccumulated));
    // Well inside the surface its value does not matter, and at zero the root has no slope.
    const vonMises = sqrt(max(mul(0.25, square(limit)), mul(6, square(G), contracted(trial, trial))));
    const excess = select(less(mul(1 + ON_SURFACE, limit), vonMises), sub(vonMises, limit), 0);
    const flow = mul(flowPerStress, excess);
    const share = div(mul(3, G, flow), vonMises);
    const plastic = lastPlastic.map((part, k) => add(part, mul(share, trial[k])));
    const energyChange = (of: readonly Scalar[]): Scalar =>
      mul(G, sub(contracted(of, of), mul(2, contracted(of, deviator))));
    return {
      plastic,
      accumulated: add(lastAccumulated, flow),
      potential: sub(energyChange(lastPlastic), mul(0.5, flow, excess)),
      energy: energyChange(plastic),
      stress: plastic.map((part, k) => mul(k < 3 ? -2 : -1, G, part)),
    };
  };
}
