import {
  add,
  along,
  type BeamGeometry,
  type BuildContext,
  define,
  div,
  exp,
  field,
  type Force,
  hermite,
  mat,
  mul,
  neg,
  parameter,
  type Props,
  rate,
  type Scalar,
  type Site,
  sub,
  sum,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { areParallel, SAME_DIRECTION } from "../common/geometry.ts";
import { separation } from "../common/kinematics.ts";
import { siteOrRegion } from "../common/places.ts";
import { Lattice, type Strip } from "./vortex-lattice-flow.ts";
import { GUST_LAGS, MOTION_LAGS, type Transfer, transfersOf } from "./vortex-lattice-lags.ts";

const KEYS = {
  on: field.place("a whole straight beam, from root to tip; it lifts along the height of its section"),
  speed: field.number("of the air", "m/s").positive(),
  density: field.number("of the air", "kg/m^3").positive().default(1.225),
  chord: field.number("of the wing", "m").varying("s"),
  incidence: field.number("the angle of attack from zero lift, as drawn", "rad").varying("s", "t").default(0),
  gust: field.number("the upward speed of the air that reaches the leading edge", "m/s").varying("t").default(0),
  beam_at: field.number("the share of the chord that lies ahead of the beam").within({ min: 0, max: 1 }).default(0.25),
  direction: field.direction("in space, the way that the air flows; by default the section's z").optional(),
  mirror: field.boolean("whether a second wing, its mirror image, lies beyond its start").default(true),
  strips: field.integer("the panels along the beam").within({ min: 1, max: 64 }).default(12),
  panels: field.integer("the panels along the chord").within({ min: 1, max: 8 }).default(4),
};

type Wing = Props<typeof KEYS>;

/** Keeps the mean decay over a step finite when the step is zero. */
const LEAST_DECAY = 1e-6;

/** What makes lift, as a speed, and what each lag of the wake still holds of its changes. */
interface Cause {
  readonly value: Scalar;
  readonly memories: readonly Scalar[];
}

interface StripMotion {
  readonly rise: Scalar;
  /** Nose up. */
  readonly pitch: Scalar;
  /** The rise that this part of its lift works on. */
  bearing(lift: Scalar): Scalar;
}

/** `flown` is in mean chords. The update is exact for a value that changes evenly during a step. */
function remembered(value: Scalar, lags: readonly number[], flown: Scalar, context: BuildContext): Cause {
  const [lastValue, lastFlown] = [context.history(0), context.history(0)];
  const before = lags.map(() => context.history(0));
  const isUnsteady = mul(context.running, sub(1, context.vibrating));
  const memories = lags.map((lag, m) => {
    const x = mul(lag, sub(flown, lastFlown));
    const decay = exp(neg(x));
    const mean = div(sub(1, mul(decay, Math.exp(-LEAST_DECAY))), add(x, LEAST_DECAY));
    return mul(isUnsteady, add(mul(decay, before[m]), mul(mean, sub(value, lastValue))));
  });
  const updates = before.map((history, m) => [history, memories[m]] as const);
  context.addTerm({ updates: [[lastValue, value], [lastFlown, flown], ...updates] });
  return { value, memories };
}

function beamOf({ on }: Wing, context: BuildContext): BeamGeometry {
  const region = siteOrRegion(on, context, "on");
  const { beam, name } = region.body;
  if (region.kind === "site" || !beam) {
    const hint = beam ? `write on = ${name}` : "model the wing as a beam";
    return context.fail("a vortex lattice needs a whole beam", { key: "on", hint });
  }
  const [first, ...others] = beam.boundaries.map((s) => beam.siteAt(s).station!.axes);
  if (others.some((axes) => axes.some((row, i) => vec.norm(vec.sub(row, first[i])) > SAME_DIRECTION))) {
    context.fail("a vortex lattice needs a straight beam", { key: "on", hint: "draw the wing as one line" });
  }
  return beam;
}

function flowOf({ direction }: Wing, root: Site, context: BuildContext): Vector3 {
  const across = mat.column(root.station!.axes, 2);
  if (!direction || areParallel(direction, across)) return direction ?? across;
  const hint = "leave out `direction`, or set the beam's `up` to the direction of lift; give angles as `incidence`";
  return context.fail("the air must flow along the width of the beam's section", { key: "direction", hint });
}

function chordAt({ chord }: Wing, s: number, context: BuildContext): number {
  const here = along(chord, s);
  if (typeof here === "number" && here > 0) return here;
  return context.fail(`the chord is not positive at s = ${s} m`, { key: "chord", hint: "check it from root to tip" });
}

/**
 * In space, from the two nodes about a strip: a cubic rise and a linear twist. Each pair of strips is a term, and the
 * formulas of an element's own inner sites would take seconds to compile.
 */
function motionBetweenNodes(beam: BeamGeometry, s: number, up: Vector3, flow: Vector3): StripMotion {
  const cell = beam.boundaries.findLastIndex((boundary) => boundary <= s);
  const [from, to] = beam.boundaries.slice(cell);
  const u = (s - from) / (to - from);
  const ends = [from, to].map((at) => beam.siteAt(at));
  const blend = (shapes: readonly number[], values: readonly Scalar[]): Scalar =>
    sum(values.map((value, a) => mul(parameter(shapes[a]), value)));
  const rises = ends.flatMap(({ position, reference, tangent }) => [
    vec.dot(up, separation(position, reference)),
    vec.dot(up, tangent!),
  ]);
  const twists = ends.flatMap(({ rotation }) => (rotation ? [neg(vec.dot(up, mat.apply(rotation, flow)))] : []));
  const rise = blend(hermite(u, to - from), rises);
  return { rise, pitch: blend([1 - u, u], twists), bearing: () => rise };
}

const motionInPlane = ({ position, receive }: Site, up: Vector3): StripMotion => ({
  rise: vec.dot(up, position),
  pitch: 0,
  bearing: (lift) => vec.dot(up, receive?.(vec.scale(lift, up)) ?? position),
});

function addLattice(wing: Wing, context: BuildContext): void {
  const { speed, density, strips: count } = wing;
  const beam = beamOf(wing, context);
  const width = beam.length / count;
  const sites = Array.from({ length: count }, (_, k) => beam.siteAt((k + 0.5) * width));
  const chords = sites.map(({ station }) => chordAt(wing, station!.s, context));
  const unit = chords.reduce((a, b) => a + b) / count;
  const strips = chords.map((chord, k): Strip => ({
    from: (k * width) / unit,
    to: ((k + 1) * width) / unit,
    leadingEdge: (-wing.beam_at * chord) / unit,
    chord: chord / unit,
  }));
  const transfers = transfersOf(new Lattice({ strips, chordwise: wing.panels, mirror: wing.mirror }));

  const [up, flow] = [mat.column(sites[0].station!.axes, 1), flowOf(wing, sites[0], context)];
  const motions = sites.map((site) =>
    context.space === "planar" ? motionInPlane(site, up) : motionBetweenNodes(beam, site.station!.s, up, flow),
  );
  const pitches = motions.map(({ pitch }) => pitch);
  const twists = pitches[0] !== 0;
  // The wake grows only while the load acts.
  const flown = mul(speed / unit, context.integrate(context.level));
  const causeOf = (value: Scalar): Cause => remembered(value, MOTION_LAGS, flown, context);
  const upwashes = sites.map(({ station }, k) => {
    const incidence = along(wing.incidence, station!.s);
    const angle = add(typeof incidence === "number" ? parameter(incidence) : incidence, pitches[k]);
    return causeOf(sub(mul(speed, angle), rate(motions[k].rise)));
  });
  const pitchRates = twists ? pitches.map((pitch) => causeOf(mul(unit, rate(pitch)))) : [];
  const gust = remembered(wing.gust, GUST_LAGS, flown, context);

  const loadOf = ({ steady, inertia, lags }: Transfer, { value, memories }: Cause): Scalar =>
    add(
      mul(parameter(steady), value),
      inertia === 0 ? 0 : mul(parameter((inertia * unit) / speed), rate(value)),
      ...lags.map((share, m) => mul(parameter(share), memories[m])),
    );
  const apply = (j: number, causes: readonly (readonly [column: number, cause: Cause])[]): void => {
    const total = (row: number): Scalar =>
      mul(
        context.level,
        density * speed * unit ** 2,
        sum(causes.map(([k, cause]) => loadOf(transfers[row][k], cause))),
      );
    const lift = total(j);
    const forces: Force[] = [{ value: lift, along: rate(motions[j].bearing(lift)) }];
    if (twists) forces.push({ value: mul(unit, total(count + j)), along: rate(pitches[j]) });
    context.addTerm({ forces });
  };
  sites.forEach((_, j) => {
    upwashes.forEach((upwash, k) => apply(j, [[k, upwash], ...(twists ? [[count + k, pitchRates[k]] as const] : [])]));
    if (wing.gust !== 0) apply(j, [[2 * count, gust]]);
  });
}

export const vortexLattice = define("load", {
  name: "vortex_lattice",
  summary: "The unsteady lift of a thin unswept wing along a beam. It follows the beam's bending and twist.",
  source: "Fleischmann and Konozsy (2021)",
  keys: KEYS,
  create: addLattice,
});
