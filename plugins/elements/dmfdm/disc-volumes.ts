import { add, mul, type Scalar, sub } from "../../../core/index.ts";
import type { DiscStrains, Pair } from "./disc-law.ts";
import { FACE, HALF_CELLS, type HalfCell } from "./dual-mesh.ts";
import { between, type DiscModel, type Ring, type RingValues } from "./ring.ts";

/** A load goes whole to the control volume that it lies in. */
const ON_DUAL_MESH = {
  loadRule: HALF_CELLS.flatMap(({ rule }) => rule),
  motion: (ring: Ring, at: number): ReturnType<Ring["motion"]> => ring.motion(at),
  bearing: ({ w }: Ring, at: number): Scalar => w[at < FACE ? 0 : 1],
};

/** The radial balance of a half cell: the hoop force draws it inwards, and the force on its face outwards. */
function radialResistance(ring: Ring, { outwards, rule }: HalfCell, strains: (at: number) => DiscStrains): Scalar {
  const membrane = (at: number): Pair => ring.law.forces(strains(at)).membrane;
  return sub(
    ring.integral(rule, (at) => membrane(at)[1]),
    mul(outwards * ring.radius(FACE), membrane(FACE)[0]),
  );
}

/** DM-FP(D) of Nampally and Reddy (2020). */
export const mindlinVolumes: DiscModel = {
  ...ON_DUAL_MESH,
  hasShear: true,
  resistance(ring: Ring): RingValues {
    const moment = (at: number): Pair => ring.law.forces(ring.strains(at)).moment;
    const shear = mul(ring.law.S, ring.shearStrain);
    return HALF_CELLS.flatMap((half) => {
      const face = -half.outwards * ring.radius(FACE);
      const inside = ring.integral(half.rule, (at) => add(moment(at)[1], mul(ring.radius(at), shear)));
      const radial = radialResistance(ring, half, (at) => ring.strains(at));
      return [radial, mul(face, shear), add(mul(face, moment(FACE)[0]), inside)];
    });
  },
};

/** For each half cell: the radius times the tilt changes across it by what the curvature of the moment adds up to. */
function curvatureMisfits(ring: Ring, moments: Pair): Scalar[] {
  const tiltOfChord = mul(-1, ring.slope(ring.w));
  return HALF_CELLS.map(({ node, outwards, rule }) => {
    const change = sub(mul(ring.radius(FACE), tiltOfChord), mul(ring.radius(node), ring.tilt[node]));
    const bending = (at: number): Scalar => mul(ring.radius(at), add(...ring.strainsUnder(moments, at).curvature));
    return sub(mul(outwards, change), ring.integral(rule, bending));
  });
}

/** DM-CP(M) of Nampally and Reddy (2020). */
export const kirchhoffVolumes: DiscModel = {
  ...ON_DUAL_MESH,
  hasShear: false,
  isMixed: true,
  resistance(ring: Ring): RingValues {
    const moments = ring.solveMoments(curvatureMisfits);
    const strains = (at: number): DiscStrains => ring.strainsUnder(moments, at);
    const [, hoopMoment] = ring.law.forces(strains(FACE)).moment;
    const shearFlow = add(mul(ring.radius(FACE), ring.slope(moments)), sub(between(moments, FACE), hoopMoment));
    return HALF_CELLS.flatMap((half) => [
      radialResistance(ring, half, strains),
      mul(-half.outwards, shearFlow),
      mul(-half.outwards * ring.radius(half.node), moments[half.node]),
    ]);
  },
};
