import { rigidMotionErrors } from "../../checks/rigid-motion.ts";
import { checkTangent } from "../../checks/tangent.ts";
import type { Family } from "../../family.ts";
import { judge } from "../../verdict.ts";
import { curved, mass, sites, zeroEnergyModes } from "./free.ts";
import { convergence, locking, orientation, patchTest } from "./loaded.ts";
import { freePatch } from "./specimens.ts";

export const plate: Family = {
  spaces: ["spatial"],
  traits: ["rotary_inertia"],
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
