import { mat, vec, type Vector3 } from "../../../core/index.ts";
import { checkOrder } from "../../checks/convergence.ts";
import type { Verdict } from "../../family.ts";
import type { Readings } from "../../specimen.ts";
import type { Subject } from "../../subject.ts";
import { figure, judge, type Measure, mismatch } from "../../verdict.ts";
import {
  beamText,
  clampText,
  E,
  evenKnots,
  firstSite,
  type Layout,
  patch,
  probeText,
  propertiesOf,
  skewed,
  within,
} from "./specimens.ts";

const SLENDERNESS = 10_000;
/** The deflection over the length when P L^2 = EI, from the elliptic integrals of the elastica. */
const ELASTICA = 0.30172;

const cellsFor = (subject: Subject): number => Math.max(8, subject.claims.fewestCells);

/** Under a force at the tip, given in the axes of the layout. The probes are at the tip and inside a cell. */
function tipLoaded(subject: Subject, layout: Layout, force: Vector3): Readings {
  return subject.solve(`${beamText(subject, layout)}${clampText(subject)}
    load push: force { on = specimen.end; value = ${subject.vector(mat.apply(layout.axes, force))} }
    ${probeText([1], "move", "tangent")}${probeText([within(layout, 0.5)[2]], "force", "moment")}
    analysis loaded: static { steps = 1 }`);
}

/** A force that turns the tip by about a quarter of a radian. */
function obliqueForce(subject: Subject, layout: Layout): Vector3 {
  const [along, across] = ["tension", "bending"].map((trait) => Number(subject.has(trait)));
  return vec.scale(E * propertiesOf(layout).Iz, subject.inSpace([0.4 * along, 0.5 * across, 0.15 * across]));
}

export function orientation(subject: Subject): Verdict {
  const plain = patch(subject);
  const turned = skewed(subject, plain);
  const [first, second] = [plain, turned].map((layout) => tipLoaded(subject, layout, obliqueForce(subject, plain)));
  const error = (...names: string[]): number =>
    mismatch(
      names.flatMap((name) => second.vector(name)),
      names.flatMap((name) => mat.apply(turned.axes, first.vector(name))),
    );
  return judge([
    ["displacement", error("move0"), 1e-6],
    ["tangent", error("tangent0"), 1e-6],
    ["section forces", error("force0", "moment0"), 1e-5],
  ]);
}

/** The force in a section of a bent beam balances the load, as nearly as a coarse mesh can show. */
export function bentSiteErrors(subject: Subject): Measure[] {
  if (!firstSite(subject).resultants || !subject.has("locking")) return [];
  const layout = patch(subject);
  const force = obliqueForce(subject, layout);
  const limit = subject.has("rigid_motion") ? 0.1 : 0.4;
  return [["force in a bent beam", mismatch(tipLoaded(subject, layout, force).vector("force0"), force), limit]];
}

/** Under a load that grows as exp(s), which no polynomial element can follow exactly. */
export function convergence(subject: Subject): Verdict {
  const { area, Iz } = propertiesOf(patch(subject));
  const part = Number(subject.has("bending"));
  const bent = (s: number): number => (Math.expm1(s) - s - (Math.E * s ** 3) / 6) / (E * Iz);
  const stretched = (s: number): number => (Math.E * s - Math.expm1(s)) / (E * area);
  const theories: Record<string, (s: number) => number> = subject.has("bending")
    ? { "without shear": bent, "with shear": (s) => bent(s) + 2 * stretched(s) }
    : { "in tension": stretched };
  const meshes = [1, 2].map((factor) => {
    const layout = { ...patch(subject), knots: evenKnots(factor * cellsFor(subject)) };
    const at = within(layout, 0.3);
    const readings = subject.solve(`${beamText(subject, layout)}${clampText(subject)}
      load spread: distributed { on = specimen; value = exp(s / 1 m) * ${subject.vector(mat.IDENTITY[part])} N/m }
      ${probeText(at, "move")}analysis loaded: static { linear = true }`);
    return { at, found: at.map((_, k) => readings.vector(`move${k}`)[part]) };
  });
  const errorsOf = (exact: (s: number) => number): number[] =>
    meshes.map(({ at, found }) => Math.hypot(...at.map((s, k) => found[k] - exact(s))) / Math.hypot(...at.map(exact)));
  const errors = Object.entries(theories).map(([theory, exact]) => [theory, errorsOf(exact)] as const);
  return checkOrder(Object.fromEntries(errors), subject.claims.order);
}

/** A large deflection of a very slender beam shows shear, membrane and Poisson locking alike. */
export function locking(subject: Subject): Verdict {
  if (!subject.has("bending")) return { status: "not claimed", detail: subject.claims.notClaimed.bending };
  const [knots, height] = [evenKnots(cellsFor(subject)), 1 / SLENDERNESS];
  const layout = { ...patch(subject), knots, height, width: height, nu: 0.3 };
  const [, found] = tipLoaded(subject, layout, [0, E * propertiesOf(layout).Iz, 0]).vector("move0");
  const expected = subject.has("rigid_motion") ? ELASTICA : 1 / 3;
  const note = `${figure(found)} L for ${figure(expected)} L, on ${knots.length - 1} cells at L/h = ${SLENDERNESS}`;
  return judge([["deflection", mismatch([found], [expected]), 0.02]], note);
}
