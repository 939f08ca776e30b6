import { mat } from "../../../core/index.ts";
import { checkMass } from "../../checks/mass.ts";
import { largeMotion, rigidMotionErrors } from "../../checks/rigid-motion.ts";
import { checkSites } from "../../checks/sites.ts";
import { checkZeroEnergyModes } from "../../checks/zero-energy.ts";
import type { Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { judge } from "../../verdict.ts";
import { DENSITY, freePatch, plateText, pointOf, PROBED, rectangle, turned } from "./specimens.ts";

const smallest = (subject: Subject): ReturnType<typeof rectangle> => turned(rectangle(subject, [1, 1], 0.7, 0.1));

export function zeroEnergyModes(subject: Subject): Verdict {
  return checkZeroEnergyModes(subject.open(plateText(subject, smallest(subject))), freePatch(subject).specimen, 6);
}

export function mass(subject: Subject): Verdict {
  const layout = smallest(subject);
  const { width, thickness } = layout;
  const total = DENSITY * width * thickness;
  const momentsWith = (depth: number): number[] =>
    [width ** 2 + depth ** 2, 1 + depth ** 2, 1 + width ** 2].map((squares) => (total * squares) / 12);
  const theories = {
    "with the inertia of the thickness": momentsWith(thickness),
    "without that of the thickness": momentsWith(0),
  };
  const axes = mat.transpose(layout.axes);
  const moments = subject.has("rotary_inertia") ? theories : {};
  const inertia = { mass: total, center: pointOf(layout, 0.5, 0.5), shifts: axes, axes, moments };
  return checkMass(subject.open(plateText(subject, layout)), inertia, 1);
}

export function sites(subject: Subject): Verdict {
  const { layout, specimen } = freePatch(subject);
  const points = PROBED.map(([a, b, height]) => pointOf(layout, a, b, height));
  return checkSites(subject, specimen, points);
}

/** A part of a sphere is free of stress as drawn. */
export function curved(subject: Subject): Verdict {
  const surface = "revolved(arc([0, 0, 0], [1, 0, 0], 50 deg, -y), z, [0, 0, 0], 70 deg)";
  const motion = { ...largeMotion(3), ...(!subject.has("rigid_motion") && { angle: 0 }) };
  return judge(
    rigidMotionErrors(subject.open(plateText(subject, rectangle(subject, [2, 2], 1, 0.05), surface)), motion),
  );
}
