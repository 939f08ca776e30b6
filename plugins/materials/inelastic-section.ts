import {
  type BuildContext,
  type FibreLaw,
  type FibreState,
  frozen,
  type InelasticLaw,
  less,
  type Material,
  max,
  min,
  mul,
  parameter,
  type Physics,
  rate,
  type Scalar,
  type SectionPlace,
  select,
  type Six,
  sub,
  sum,
  withSlope,
} from "../../core/index.ts";
import { BEND_Y, BEND_Z, STRETCH, TWIST } from "../sections/matrices.ts";
import { isRound, plasticFibres } from "./plastic-fibres.ts";

type Moduli = Pick<Material, "youngsModulus" | "shearModulus">;

/** A fibre, or a whole section in one of its strains: its size, and the share of each strain that it feels. */
interface Part {
  readonly size: Scalar;
  readonly shares: Six;
  readonly law: FibreLaw;
}

type StrainedPart = Part & FibreState;

const isNormal = (k: number): boolean => k === STRETCH || k === BEND_Y || k === BEND_Z;

function elasticFibre(value: number): FibreLaw {
  const slope = parameter(value);
  return (strain) => ({ stress: mul(slope, strain), slope, energy: mul(0.5, slope, strain, strain), updates: [] });
}

/** One part for each strain that the point has. Without a law it is elastic. */
function wholeParts({ stiffness }: SectionPlace, strains: Six, moduli: Moduli, laws?: Partial<InelasticLaw>): Part[] {
  return strains.flatMap((strain, k) => {
    if (strain === 0) return [];
    const [modulus, law] = isNormal(k) ? [moduli.youngsModulus, laws?.axial] : [moduli.shearModulus, laws?.shear];
    const shares = strains.map((_, j) => Number(j === k));
    return [{ size: parameter(stiffness[k][k] / modulus), shares, law: law ?? elasticFibre(modulus) }];
  });
}

function refuseCoupling({ section, s, stiffness }: SectionPlace, name: string, body: BuildContext): void {
  const isCoupled = (row: Six<number>, i: number): boolean =>
    row.some((entry, j) => i !== j && entry ** 2 > 1e-20 * row[i] * stiffness[j][j]);
  if (!section.at(s).given?.stiffness && !stiffness.some(isCoupled)) return;
  body.fail(`${name} needs a section whose stiffness comes from its material, centred on the beam's axis`, {
    key: "element",
    hint: "use a rectangle, circle or tube, or an elastic material",
  });
}

function warnOfLimits({ section, s }: SectionPlace, strains: Six, name: string, body: BuildContext): void {
  const properties = section.at(s);
  const { area, height, Iz } = properties;
  const key = "element";
  if (!isRound(properties) && !section.fibres && Math.abs((area * height ** 2) / (12 * Iz) - 1) > 1e-6) {
    body.warn(`the shape of this section is not known, so ${name} bends it as a rectangle of the same stiffness`, {
      key,
      hint: "an I-beam or a box carries less than that beyond its first yield",
    });
  }
  if (strains[TWIST] !== 0)
    body.warn(`${name} acts on stretching and bending; twist and shear stay elastic`, { key: "path" });
}

function partsOf(place: SectionPlace, strains: Six, moduli: Moduli, law: InelasticLaw, body: BuildContext): Part[] {
  if (law.isLinear || (strains[BEND_Y] === 0 && strains[BEND_Z] === 0)) return wholeParts(place, strains, moduli, law);
  warnOfLimits(place, strains, law.name, body);
  const fibres = plasticFibres(place.section, place.s, body.dimension).map(({ y, z, area }) => ({
    size: parameter(area),
    shares: [1, 0, 0, 0, body.dimension === 2 ? 0 : parameter(z), parameter(-y)],
    law: law.axial,
  }));
  const shears = strains.map((strain, k) => (isNormal(k) ? 0 : strain));
  return [...fibres, ...wholeParts(place, shears, moduli, law)];
}

function respond(parts: readonly Part[], strains: Six, body: BuildContext): StrainedPart[] {
  return parts.map((part) => {
    const strain = sum(part.shares.map((share, k) => mul(share, strains[k])));
    return { ...part, ...part.law(strain, (...args) => body.history(...args)) };
  });
}

const total = (parts: readonly StrainedPart[], value: (part: StrainedPart) => Scalar): Scalar =>
  sum(parts.map((part) => mul(part.size, value(part))));

const resultant = (parts: readonly StrainedPart[], k: number): Scalar =>
  total(parts, ({ shares, stress }) => mul(shares[k], stress));

/** Has the slope of a resultant, summed over the section once, and not once for each unknown of the element. */
function slopeModel(parts: readonly StrainedPart[], k: number, strains: Six): Scalar {
  const slopeBy = (j: number): Scalar => total(parts, ({ shares, slope }) => mul(shares[k], shares[j], slope));
  return sum(strains.map((strain, j) => mul(frozen(slopeBy(j)), strain)));
}

/** A section has its yield event with its first fibre. */
function eventsOf(parts: readonly StrainedPart[], { largestStep }: InelasticLaw): Physics["reports"] {
  const ratios = parts.flatMap(({ towardsYield }) => towardsYield ?? []);
  return {
    ...(ratios.length > 0 && { towardsYield: select(less(ratios.reduce(min), 0), 0, ratios.reduce(max)) }),
    ...(largestStep !== undefined && { impactRate: parameter(1 / largestStep) }),
  };
}

/** The parts of a material that follows this law in the fibres of bars and beams. `moduli` are those at the start. */
export function following<M extends Moduli>(
  law: InelasticLaw,
  moduli: M,
): M & Pick<Material, "inelastic" | "sectionPoint"> {
  const sectionPoint: Material["sectionPoint"] = (place, body) => (strains) => {
    refuseCoupling(place, law.name, body);
    const elastic = respond(wholeParts(place, strains, moduli), strains, body);
    const parts = respond(partsOf(place, strains, moduli, law, body), strains, body);
    const resultants = strains.map((_, k) => resultant(parts, k));
    // Damping is made from the strain energy, so that stays elastic, and forces make up the difference.
    const [strainEnergy, stored] = [elastic, parts].map((some) => total(some, ({ energy }) => energy));
    const forces = strains.flatMap((strain, k) => {
      if (strain === 0) return [];
      const own = withSlope(resultants[k], slopeModel(parts, k, strains));
      return [{ value: sub(resultant(elastic, k), own), along: rate(strain) }];
    });
    const reports = { strainEnergy: sub(stored, strainEnergy), ...eventsOf(parts, law) };
    return { resultants, physics: { strainEnergy, forces, updates: parts.flatMap(({ updates }) => updates), reports } };
  };
  return { ...moduli, inelastic: law, sectionPoint };
}
