import { vec, type Vector3 } from "../../../core/index.ts";
import type { Verdict } from "../../family.ts";
import type { Readings } from "../../specimen.ts";
import type { Subject } from "../../subject.ts";
import { judge, type Measure, mismatch } from "../../verdict.ts";
import { beamText, clampText, E, firstSite, patch, probeText, propertiesOf, twists, within } from "./specimens.ts";

const LIMIT = 1e-6;
const STRAIN = 1e-3;

/** A cantilever on uneven cells, with all the constant strains that its element claims at once. */
interface Strained {
  readonly strain: number;
  /** The twist is that of the section's torsion constant. */
  readonly curvature: Vector3;
  readonly force: Vector3;
  readonly moment: Vector3;
  /** The twist if sections cannot warp, as a share of that. */
  readonly unwarped: number;
  /** The lengths of the probes: at each node but the first, and then inside one cell. */
  readonly at: readonly number[];
  readonly readings: Readings;
}

function strained(subject: Subject): Strained {
  const layout = patch(subject);
  const { area, Iy, Iz } = propertiesOf(layout);
  const { J } = firstSite(subject).body.beam!.section.at(0);
  const [strain, bend] = ["tension", "bending"].map((trait) => (subject.has(trait) ? STRAIN : 0));
  const curvature: Vector3 = [twists(subject) ? STRAIN : 0, subject.space === "spatial" ? -1.5 * bend : 0, 2 * bend];
  const force: Vector3 = [E * area * strain, 0, 0];
  const moment: Vector3 = [(E / 2) * J * curvature[0], E * Iy * curvature[1], E * Iz * curvature[2]];
  const at = [...layout.knots.slice(1), within(layout, 0.3)[1]];
  const readings = subject.solve(`${beamText(subject, layout)}${clampText(subject)}
    load pull: force { on = specimen.end; value = ${subject.vector(force)} }
    load bend: moment { on = specimen.end; value = ${subject.axial(moment)} }
    ${probeText(at, "move", "tangent", "y")}${probeText(at.slice(-1), "force", "moment")}
    analysis loaded: static { linear = true }`);
  return { strain, curvature, force, moment, unwarped: J / (Iy + Iz), at, readings };
}

const moveAt = ({ strain, curvature }: Strained, s: number): Vector3 => [
  strain * s,
  (curvature[2] * s * s) / 2,
  (-curvature[1] * s * s) / 2,
];

const tangentAt = ({ curvature }: Strained, s: number): Vector3 => [1, curvature[2] * s, -curvature[1] * s];

export function patchTest(subject: Subject): Verdict {
  const state = strained(subject);
  const { curvature, unwarped, readings } = state;
  const nodes = state.at.slice(0, -1);
  const error = (name: string, part: number, expected: (s: number) => number): number =>
    mismatch(
      nodes.map((_, k) => readings.vector(`${name}${k}`)[part]),
      nodes.map(expected),
      STRAIN,
    );
  const bending = [1, 2].flatMap((part) => [
    error("move", part, (s) => moveAt(state, s)[part]),
    error("tangent", part, (s) => tangentAt(state, s)[part]),
  ]);
  const measures: Measure[] = [
    ["tension", error("move", 0, (s) => moveAt(state, s)[0]), LIMIT],
    ["bending", Math.max(...bending), LIMIT],
  ];
  if (curvature[0] === 0) return judge(measures);
  const [free, held] = [1, unwarped].map((share) => error("y", 2, (s) => share * curvature[0] * s));
  const theory = `twist with ${free <= held ? "the torsion constant" : "the polar moment"}`;
  return judge([...measures, ["twist", Math.min(free, held), LIMIT]], theory);
}

/** A site inside a cell, and the stored energy, under constant strains. */
export function strainedSiteErrors(subject: Subject): Measure[] {
  const state = strained(subject);
  const { curvature, force, moment, at, readings } = state;
  const [inner, tip] = [at.length - 1, at.length - 2];
  const [move, tangent] = ["move", "tangent"].map((name) => readings.vector(`${name}${inner}`));
  // A straight cell may miss the arc by its rise.
  const rise = (vec.norm(curvature) * (at[1] - at[0]) ** 2) / 8;
  const [, turnZ, minusTurnY] = readings.vector(`tangent${tip}`);
  const turn: Vector3 = [readings.vector(`y${tip}`)[2], -minusTurnY, turnZ];
  const work = (vec.dot(force, readings.vector(`move${tip}`)) + vec.dot(moment, turn)) / 2;
  const measures: Measure[] = [
    ["position inside a cell", mismatch(move, moveAt(state, at[inner]), STRAIN), LIMIT + rise / STRAIN],
    ["tangent inside a cell", mismatch(tangent, tangentAt(state, at[inner]), STRAIN), 1e-3],
    ["strain energy", mismatch([readings.number("stored")], [work]), 1e-4],
  ];
  if (!firstSite(subject).resultants) return measures;
  const scale = vec.norm(moment) || vec.norm(force);
  const found = [...readings.vector("force0"), ...readings.vector("moment0")];
  return [...measures, ["constant section forces", mismatch(found, [...force, ...moment], scale), 1e-4]];
}
