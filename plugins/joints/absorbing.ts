import {
  type BuildContext,
  define,
  field,
  type Force,
  type Joint,
  mat,
  mul,
  neg,
  parameter,
  rate,
  type Scalar,
  type Site,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { BEND_Y, BEND_Z, sectionMatrices, STRETCH, TWIST } from "../sections/matrices.ts";
import { spinOf } from "../common/kinematics.ts";
import { siteOf } from "../common/places.ts";
import { type AbsorbingEnd, absorbingMatrices } from "./absorbing-matrices.ts";

/** Stiffnesses that couple by less than this share of their own are apart. */
const UNCOUPLED = 1e-9;

/** The force and moment that resist the two speeds of one plane of bending. It adds the inner unknowns. */
function absorb(end: AbsorbingEnd, speeds: readonly Scalar[], isOn: Scalar, context: BuildContext): Scalar[] {
  const { terms, wavenumber, EI } = end;
  const { damping, mass } = absorbingMatrices(end);
  const inner = Array.from({ length: 2 * terms }, () => context.node("other", 1, 1 / wavenumber));
  const velocities = [...speeds, ...inner.map(({ velocity }) => velocity[0])];
  const accelerations = [0, 0, ...rate(velocities.slice(2))];
  const product = (row: readonly number[], x: readonly Scalar[]): Scalar[] =>
    row.map((entry, k) => (entry === 0 ? 0 : mul(parameter(entry), x[k])));
  const [force, moment, ...rows] = damping.map((row, i) =>
    mul(isOn, sum([...product(row, velocities), ...product(mass[i], accelerations)])),
  );
  // The row of each a holds the acceleration of its b, and the other way round. Swapped, they give every unknown a mass.
  const forces = inner.map(({ velocity, displacement }, j): Force => {
    const own = j < terms ? mul(-wavenumber, rows[j + terms]) : rows[j - terms];
    const parked = mul(sub(1, isOn), EI * wavenumber ** 3, displacement[0]);
    return { value: sub(own, parked), along: velocity[0] };
  });
  if (terms > 0) context.addTerm({ forces });
  return [neg(force), neg(moment)];
}

function outwardsAt({ body: { beam }, station, tangent }: Site, context: BuildContext): number {
  const outwards = beam && station && !beam.closed && (2 * station.s) / beam.length - 1;
  if (outwards && tangent && Math.abs(outwards) > 1 - 1e-9) return Math.sign(outwards);
  return context.fail("only the end of a beam can absorb", { key: "on", hint: "write a beam's .start or .end" });
}

export const absorbing = define("joint", {
  name: "absorbing",
  summary: "An endless beam beyond this end, into which small waves leave. It holds nothing at rest or in modes.",
  source: "Zheng and Pang (2024)",
  keys: {
    on: field.place("the start or end of a beam"),
    frequency: field.number("of the bending wave that it takes whole; choose the middle of the band", "Hz").positive(),
    terms: field.integer("of Pade's approximation; each widens the band").within({ min: 0, max: 12 }).default(3),
  },
  create({ on, frequency, terms }, context): Joint {
    const site = siteOf(on, context, "on");
    const outwards = outwardsAt(site, context);
    const { material, section } = site.body.beam!;
    const { stiffness, mass, inertia } = sectionMatrices(material, section, site.station!.s);
    const couples = (row: readonly number[], i: number): boolean =>
      row.some((entry, j) => i !== j && entry ** 2 > UNCOUPLED * row[i] * stiffness[j][j]);
    if (mass === 0)
      context.fail("a beam without mass carries no waves", { key: "on", hint: "give its material a density" });
    if (site.isPinned || stiffness.some(couples)) {
      context.fail("an absorbing end needs a beam that bends, and whose section couples no strains", {
        key: "on",
        hint: "use euler_bernoulli with a symmetric section of one material",
      });
    }
    const [along, ...across] = mat.transpose(site.station!.axes);
    const [velocity, spin] = [rate(site.position), spinOf(site)!];
    const isOn = mul(context.running, sub(1, context.steady), sub(1, context.vibrating));
    // Waves of stretch and twist have one speed, so a dashpot takes them whole.
    const dashpot = (rigidity: number, density: number, speed: Vec3): Vec3 =>
      vec.scale(mul(isOn, -Math.sqrt(rigidity * density), vec.dot(along, speed)), along);
    let force = dashpot(stiffness[STRETCH][STRETCH], mass, velocity);
    let moment =
      context.dimension === 3 && site.rotation ? dashpot(stiffness[TWIST][TWIST], inertia[0][0], spin) : vec.ZERO;
    [BEND_Z, BEND_Y].slice(0, context.dimension - 1).forEach((bend, k) => {
      const [EI, axis] = [stiffness[bend][bend], vec.scale(outwards, vec.cross(along, across[k]))];
      const wavenumber = ((mass * (2 * Math.PI * frequency) ** 2) / EI) ** 0.25;
      const speeds = [vec.dot(across[k], velocity), vec.dot(axis, spin)];
      const [push, turn] = absorb({ terms, wavenumber, EI, mass }, speeds, isOn, context);
      force = vec.add(force, vec.scale(push, across[k]));
      moment = vec.add(moment, vec.scale(turn, axis));
    });
    context.addTerm({
      forces: [
        { value: force, along: velocity },
        { value: moment, along: spin },
      ],
    });
    return { reaction: () => ({ force, moment }) };
  },
});
