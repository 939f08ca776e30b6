import { abs, type BuildContext, less, mul, type Scalar, select, type Site } from "../../core/index.ts";
import { isRound } from "../materials/plastic-fibres.ts";

export interface Fibre {
  readonly stress: Scalar;
  readonly strain: Scalar;
  readonly plasticStrain?: Scalar;
}

const AROUND = 32;
/** In pure bending an element leaves a trace of stretch, which must not choose the side. */
const ALIKE = 1e-3;

/** Local y and z of the points where a plane cross-section can be strained most. */
export function outermost({ body, station }: Site, dimension: number): number[][] {
  const section = body.beam!.section.at(station!.s);
  const [y, z] = [section.height / 2, section.width / 2];
  if (dimension === 2) return [y, -y].map((side) => [side, 0]);
  if (!isRound(section)) return [y, -y].flatMap((side) => [z, -z].map((across) => [side, across]));
  const angles = Array.from({ length: AROUND }, (_, k) => (2 * Math.PI * k) / AROUND);
  return angles.map((angle) => [y * Math.cos(angle), y * Math.sin(angle)]);
}

/** Of two that are alike in size, the one in tension. */
function larger(a: Fibre, b: Fibre): Fibre {
  const size = ({ strain }: Fibre): Scalar => mul(abs(strain), select(less(strain, 0), 1 - ALIKE, 1));
  const isB = less(size(a), size(b));
  const pick = (key: keyof Fibre): Scalar => select(isB, b[key] ?? 0, a[key] ?? 0);
  return { stress: pick("stress"), strain: pick("strain"), plasticStrain: pick("plasticStrain") };
}

/**
 * The most strained of the fibres of an inelastic beam at these local y and z.
 * Each follows the strains at the site with a history of its own, and carries no load.
 */
export function inelasticFibre(site: Site, places: readonly number[][], context: BuildContext): Fibre {
  const { name, beam } = site.body;
  const strainAt = site.fibreStrain ?? context.fail(`the element of "${name}" reports no strains`, { key: "site" });
  const fibres = [...new Set(places.map(([y, z]) => strainAt(y, z)))].map((strain): Fibre => {
    const { stress, plasticStrain, updates } = beam!.material.inelastic!.axial(strain, (...args) =>
      context.history(...args),
    );
    if (updates.length > 0) context.addTerm({ updates });
    return { stress, strain, plasticStrain };
  });
  return fibres.reduce(larger);
}
