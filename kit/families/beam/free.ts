import { mat } from "../../../core/index.ts";
import { checkMass } from "../../checks/mass.ts";
import { largeMotion } from "../../checks/rigid-motion.ts";
import { checkZeroEnergyModes } from "../../checks/zero-energy.ts";
import type { Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { type Measure, mismatch } from "../../verdict.ts";
import { beamText, DENSITY, evenKnots, firstSite, freePatch, pointOf, propertiesOf, twists } from "./specimens.ts";

/** The local axes along which the beam can move, and about which it can turn. */
function freedoms(subject: Subject): { shifts: number[]; turns: number[] } {
  const shifts = [0, 1, 2].slice(subject.has("tension") ? 0 : 1, subject.dimension);
  return { shifts, turns: subject.space === "planar" ? [2] : twists(subject) ? [0, 1, 2] : [1, 2] };
}

export function zeroEnergyModes(subject: Subject): Verdict {
  const { layout, specimen } = freePatch(subject);
  const { shifts, turns } = freedoms(subject);
  const smallest = subject.open(beamText(subject, { ...layout, knots: evenKnots(subject.claims.fewestCells) }));
  return checkZeroEnergyModes(smallest, specimen, shifts.length + turns.length);
}

export function mass(subject: Subject): Verdict {
  const { shifts, turns } = freedoms(subject);
  const { layout, specimen } = freePatch(subject);
  const { area, Iy, Iz } = propertiesOf(layout);
  const momentsWith = (share: number): number[] =>
    turns.map((k) => DENSITY * [Iy + Iz, area / 12 + share * Iy, area / 12 + share * Iz][k]);
  const theories = { "with the inertia of sections": momentsWith(1), "without that of sections": momentsWith(0) };
  const inertia = {
    mass: DENSITY * area,
    center: pointOf(layout, 0.5),
    shifts: shifts.map((k) => mat.column(layout.axes, k)),
    axes: turns.map((k) => mat.column(layout.axes, k)),
    moments: subject.has("rotary_inertia") ? theories : {},
  };
  return checkMass(specimen, inertia, 1);
}

/** Sites go where the nodes take them. An element for small rotations is only looked at undeformed. */
export function carriedSiteErrors(subject: Subject): Measure[] {
  const { rotation, angle: hasAngle } = firstSite(subject);
  const { layout, at, specimen } = freePatch(subject);
  const large = largeMotion(subject.dimension);
  const motion = subject.has("rigid_motion") ? large : { ...large, angle: 0, shift: [0, 0, 0] as const };
  const turn = mat.rotation(motion.axis, motion.angle);
  const readings = specimen.moveRigidly(motion).read();
  const error = (name: string, expected: (s: number) => readonly number[]): number =>
    mismatch(
      at.flatMap((_, k) => readings.vector(`${name}${k}`)),
      at.flatMap(expected),
      1,
    );
  const move = (s: number): number[] =>
    mat.apply(turn, pointOf(layout, s)).map((part, k) => part + motion.shift[k] - pointOf(layout, s)[k]);
  const turns = [
    error("tangent", () => mat.apply(turn, mat.column(layout.axes, 0))),
    rotation ? error("y", () => mat.column(turn, 1)) : 0,
    hasAngle ? error("angle", () => [0, 0, motion.angle]) : 0,
  ];
  return [
    ["position in a rigid motion", error("move", move), 1e-9],
    ["axes in a rigid motion", Math.max(...turns), 1e-9],
  ];
}
