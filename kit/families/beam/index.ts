import { rigidMotionErrors } from "../../checks/rigid-motion.ts";
import { checkTangent } from "../../checks/tangent.ts";
import type { Family, Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { judge, verdict } from "../../verdict.ts";
import { bentSiteErrors, convergence, locking, orientation } from "./cantilever.ts";
import { curved } from "./curved.ts";
import { carriedSiteErrors, mass, zeroEnergyModes } from "./free.ts";
import { patchTest, strainedSiteErrors } from "./patch.ts";
import { firstSite, freePatch } from "./specimens.ts";

function sites(subject: Subject): Verdict {
  const { tangent, rotation, angle, resultants } = firstSite(subject);
  if (!tangent) return verdict(false, "a site of a beam needs a tangent");
  if (subject.space === "planar" && subject.has("bending") && !(rotation && angle)) {
    return verdict(false, "a site of a planar beam needs a rotation and an angle, as planarMotion gives");
  }
  const strained = subject.has("patch") ? strainedSiteErrors(subject) : [];
  const measures = [...carriedSiteErrors(subject), ...strained, ...bentSiteErrors(subject)];
  return judge(measures, resultants ? undefined : "it gives no section forces");
}

export const beam: Family = {
  spaces: ["planar", "spatial"],
  traits: ["tension", "bending", "twist", "rotary_inertia", "uneven_cells"],
  checks: {
    tangent: (subject) => checkTangent(freePatch(subject, "moving").specimen),
    rigid_motion: (subject) => judge(rigidMotionErrors(freePatch(subject).specimen)),
    orientation,
    zero_energy_modes: zeroEnergyModes,
    mass,
    patch: patchTest,
    convergence,
    locking,
    sites,
    curved,
  },
};
