import { field, type Signature } from "../../core/index.ts";

export const VELOCITIES = {
  velocity: field.vector("of the centre of mass at the start", "m/s").optional(),
  angular_velocity: field.axial("at the start, in world axes", "rad/s").optional(),
};

/** The places of a body that does not deform. */
export const RIGID_PLACES: Readonly<Record<string, Signature>> = {
  center: { summary: "The centre of mass.", keys: {} },
  at: {
    summary: "The point of the body that starts here.",
    keys: { point: field.vector("in world coordinates", "m") },
    positional: ["point"],
  },
};
