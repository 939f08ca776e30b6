import {
  add,
  type DiscMotion,
  div,
  gaussLegendre,
  gradient,
  hermite,
  mul,
  neg,
  type Scalar,
  square,
  sub,
  sum,
} from "../../../core/index.ts";
import type { DiscStrains, Pair } from "./disc-law.ts";
import { between, type DiscModel, type Ring } from "./ring.ts";

/** A part of the mixed method, whose hoop term has no finite integral in the cell at the centre. */
const RULE = gaussLegendre(2);

const LINEAR = {
  loadRule: RULE,
  motion: (ring: Ring, at: number): DiscMotion => ring.motion(at),
  bearing: (ring: Ring, at: number): Scalar => between(ring.w, at),
};

const energyOf = (ring: Ring, strains: (at: number) => DiscStrains): Scalar =>
  ring.integral(RULE, (at) => mul(ring.radius(at), ring.law.energy(strains(at))));

/** FE-FP(D) of Nampally and Reddy (2020). */
export const mindlinElement: DiscModel = {
  ...LINEAR,
  hasShear: true,
  energy: (ring: Ring): Scalar =>
    add(
      energyOf(ring, (at) => ring.strains(at)),
      mul((ring.law.S * ring.width * ring.radius(0.5)) / 2, square(ring.shearStrain)),
    ),
};

function cubicDeflection({ w, tilt, width }: Ring, at: number, derivative: 0 | 1 | 2): Scalar {
  const values = [w[0], neg(tilt[0]), w[1], neg(tilt[1])];
  return sum(hermite(at, width, derivative).map((shape, k) => mul(shape, values[k])));
}

/** FE-CP(D). */
export const kirchhoffElement: DiscModel = {
  hasShear: false,
  loadRule: RULE,
  motion: (ring, at) => ({
    u: between(ring.u, at),
    w: cubicDeflection(ring, at, 0),
    tilt: neg(cubicDeflection(ring, at, 1)),
  }),
  bearing: (ring, at) => cubicDeflection(ring, at, 0),
  energy: (ring: Ring): Scalar =>
    energyOf(ring, (at) => ({
      stretch: ring.stretch(at),
      curvature: [neg(cubicDeflection(ring, at, 2)), div(cubicDeflection(ring, at, 1), -ring.radius(at))],
    })),
};

/** Weighted by each shape of the moment: the kinks between the chord and the tilts, less the moment's curvature. */
function curvatureMisfits(ring: Ring, moments: Pair): Scalar[] {
  const work = ([inner, outer]: Scalar[]): Scalar => {
    const kinks = [inner, outer].map((moment, k) => mul(ring.radius(k), moment, add(ring.tilt[k], ring.slope(ring.w))));
    const bending = (at: number): Scalar =>
      mul(ring.radius(at), between([inner, outer], at), ring.strainsUnder(moments, at).curvature[0]);
    return sub(sub(kinks[1], kinks[0]), ring.integral(RULE, bending));
  };
  return gradient(work, [0, 0]);
}

/** FE-CP(M). */
export const mixedKirchhoffElement: DiscModel = {
  ...LINEAR,
  hasShear: false,
  isMixed: true,
  // On an even mesh the centre costs it a logarithm.
  order: 1.5,
  energy(ring: Ring): Scalar {
    const moments = ring.solveMoments(curvatureMisfits);
    return energyOf(ring, (at) => ring.strainsUnder(moments, at));
  },
};
