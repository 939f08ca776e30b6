import {
  add,
  type BuildContext,
  type DiscCell,
  type DiscForces,
  type DiscLoadPoint,
  type DiscMotion,
  type DiscreteDisc,
  div,
  gaussLegendre,
  gradient,
  type Mass,
  mul,
  neg,
  type Physics,
  rate,
  type Scalar,
  square,
  sub,
  sum,
} from "../../../core/index.ts";
import { bowingEnergy } from "../timoshenko/mixed-chord.ts";
import type { DiscLaw, Pair } from "./disc-law.ts";
import { between, type DiscModel, Ring, type RingValues } from "./ring.ts";

const TURN = 2 * Math.PI;
const DOUBTFUL_CELLS = 4;
const MASS_RULE = gaussLegendre(4);

/** A force along z, and the displacement that it works on. */
type Load = readonly [force: Scalar, bearing: (ring: Ring) => Scalar];

/** The unknowns u, w and tilt of a circle. At the centre symmetry leaves only w. */
function circleAt(radius: number, size: number, body: BuildContext): Scalar[] {
  // As a position, w takes part in initial velocities and effective masses.
  const [x, y, w] = body.node("position", [radius, 0, 0]).displacement;
  body.constrain({ lengths: [x, y] });
  if (radius === 0) return [0, w, 0];
  return [body.node("other", 1, size).displacement[0], w, body.node("other", 1).displacement[0]];
}

/** The rings of a disc, in any of its models. */
export class DiscMesh implements DiscreteDisc {
  private readonly model: DiscModel;
  private readonly law: DiscLaw;
  private readonly body: BuildContext;
  private readonly rings: readonly Ring[];
  private readonly loads: Load[][];

  constructor(model: DiscModel, law: DiscLaw, cells: readonly DiscCell[], body: BuildContext) {
    this.model = model;
    this.law = law;
    this.body = body;
    const radii = [cells[0].inner, ...cells.map(({ outer }) => outer)];
    const circles = radii.map((radius) => circleAt(radius, radii.at(-1)!, body));
    this.rings = cells.map((cell, i) => new Ring(cell, law, [...circles[i], ...circles[i + 1]]));
    this.loads = cells.map(() => []);
    for (const ring of this.rings) body.addTerm({ ...this.stiffnessOf(ring), ...this.inertiaOf(ring) });
  }

  motion({ index }: DiscCell, fraction: number): DiscMotion {
    return this.model.motion(this.rings[index], fraction);
  }

  loadPoints({ index }: DiscCell): DiscLoadPoint[] {
    const { model } = this;
    const ring = this.rings[index];
    return model.loadRule.map(({ at, weight }) => ({
      fraction: at,
      area: TURN * ring.radius(at) * weight * ring.width,
      bearing: model.bearing(ring, at),
      receive: (force): void => void this.loads[index].push([force, (moved): Scalar => model.bearing(moved, at)]),
    }));
  }

  forces({ index }: DiscCell, fraction: number): DiscForces {
    const ends = [0, 1].map((end) => this.forcesAtNode(this.rings[index], end));
    const blend = (part: (forces: DiscForces) => Scalar): Scalar => between([part(ends[0]), part(ends[1])], fraction);
    const both = (name: "membrane" | "moment"): Pair => [blend((at) => at[name][0]), blend((at) => at[name][1])];
    return { membrane: both("membrane"), moment: both("moment"), shear: blend(({ shear }) => shear) };
  }

  stresses(cell: DiscCell, fraction: number, height: number): Pair {
    const { membrane, moment } = this.forces(cell, fraction);
    return [this.law.stress(membrane[0], moment[0], height), this.law.stress(membrane[1], moment[1], height)];
  }

  doubtAbout({ inner, outer }: DiscCell): { message: string; hint: string } | undefined {
    if (!this.model.isMixed || inner >= (DOUBTFUL_CELLS - 0.5) * (outer - inner)) return undefined;
    return {
      message: `the moments of a mixed model are wrong within ${DOUBTFUL_CELLS} elements of the centre, on any mesh`,
      hint: "use fem_disc with theory = kirchhoff, or theory = mindlin",
    };
  }

  private stiffnessOf(ring: Ring): Physics {
    if ("energy" in this.model) return { strainEnergy: mul(TURN, this.model.energy(ring)) };
    const resistance = this.resistanceOf(ring);
    return {
      forces: resistance.map((force, k) => ({ value: neg(force), along: rate(ring.values[k]) })),
      reports: { strainEnergy: sum(resistance.map((force, k) => mul(0.5, force, ring.values[k]))) },
    };
  }

  private resistanceOf(ring: Ring): RingValues {
    const { model } = this;
    const perRadian =
      "energy" in model ? gradient((values) => model.energy(ring.with(values)), ring.values) : model.resistance(ring);
    return perRadian.map((force) => mul(TURN, force));
  }

  private massesOf(ring: Ring): Mass[] {
    return MASS_RULE.map(({ at, weight }) => ({
      mass: TURN * ring.radius(at) * weight * ring.width * this.law.inertia[0],
      position: [0, 0, this.model.motion(ring, at).w],
    }));
  }

  private inertiaOf(ring: Ring): Physics {
    const { model } = this;
    const [mass, offset, rotary] = this.law.inertia;
    const doubled = ring.integral(MASS_RULE, (at) => {
      const { u, tilt } = model.motion(ring, at);
      const [outwards, turning] = rate([u, tilt] as const);
      const ofFibre = model.hasShear ? add(mul(2 * offset, outwards, turning), mul(rotary, square(turning))) : 0;
      return mul(TURN * ring.radius(at), add(mul(mass, square(outwards)), ofFibre));
    });
    const kinks = ring.tilt.map((tilt) => add(tilt, ring.slope(ring.w)));
    const ofKinks = model.isMixed ? bowingEnergy(TURN * ring.radius(0.5) * ring.width * mass, ring.width, kinks) : 0;
    return { masses: this.massesOf(ring), kineticEnergy: add(mul(0.5, doubled), ofKinks) };
  }

  /** The share of each unknown in a ring's loads, with its weight and inertia. */
  private nodalLoads(ring: Ring): Scalar[] {
    const { model, body } = this;
    const own = this.massesOf(ring).map(({ mass, position }, k): Load => [
      mul(mass, sub(mul(body.level, body.gravity[2]), rate(rate(position[2])))),
      (moved): Scalar => model.motion(moved, MASS_RULE[k].at).w,
    ]);
    const loads = [...own, ...this.loads[ring.cell.index]];
    return gradient((values) => sum(loads.map(([force, on]) => mul(force, on(ring.with(values))))), ring.values);
  }

  /** From the balance of the ring, which is an order more accurate than its strains. */
  private forcesAtNode(ring: Ring, end: number): DiscForces {
    const { law } = this;
    const radius = ring.radius(end);
    if (radius === 0) return this.forcesAtCentre(ring);
    const loads = this.nodalLoads(ring);
    const [force, shear, moment] = this.resistanceOf(ring)
      .map((resistance, k) => div(sub(resistance, loads[k]), (2 * end - 1) * TURN * radius))
      .slice(3 * end);
    const ofHoop = law.forces({ stretch: [0, div(ring.u[end], radius)], curvature: [0, div(ring.tilt[end], radius)] });
    const withHoop = (radial: Scalar, own: Pair): Pair => [radial, add(own[1], mul(law.nu, sub(radial, own[0])))];
    return { membrane: withHoop(force, ofHoop.membrane), moment: withHoop(moment, ofHoop.moment), shear };
  }

  /** No force crosses a circle without length, but there the radial and the hoop strains are the same. */
  private forcesAtCentre(ring: Ring): DiscForces {
    return { ...this.law.forces(ring.strains(1)), shear: 0 };
  }
}
