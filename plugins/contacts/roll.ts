import { type BuildContext, type Contact, define, field, type Place } from "../../core/index.ts";
import { cylinderOf } from "../common/cylinder.ts";
import { bodyOf } from "../common/places.ts";
import { totalForce } from "./normal.ts";
import { addBeamOnRolls } from "./roll-beam.ts";
import { addPlateOnRolls } from "./roll-plate.ts";
import type { Roll } from "./roll-touch.ts";

function rollOf(place: Place, context: BuildContext): Roll {
  const body = bodyOf(place);
  const cylinder = cylinderOf(body);
  const key = "to";
  const geometry = body.shape?.geometry;
  if (!cylinder || geometry?.type !== "cylinder" || place.kind !== "body") {
    return context.fail(`"${body.name}" is not a whole rigid cylinder`, {
      key,
      hint: "name a body with shape = cylinder(radius, length, z)",
    });
  }
  if (context.space === "planar" && Math.abs(cylinder.axis[2]) < 1 - 1e-12)
    context.fail(`in a planar model the axis of "${body.name}" must be z`, { key });
  return { center: body.center!, radius: cylinder.radius, length: geometry.length, axis: cylinder.axis };
}

export const roll = define("contact", {
  name: "roll",
  summary: "A beam or plate against rigid cylinders, with friction that either creeps or truly sticks.",
  source: "Pechstein and Gerstmayr (2013)",
  keys: {
    on: field.place("the beam or plate"),
    to: field.list(field.place("the rolls: rigid bodies whose shape is a cylinder")),
    stiffness: field
      .number("the pressure per depth; by default derived from the body and the roll", "N/m^3")
      .positive()
      .optional(),
    damping: field
      .number("the pressure per speed; by default half the critical one, or none with `creep`", "N*s/m^3")
      .notNegative()
      .optional(),
    friction: field.number("the coefficient of friction").notNegative().default(0),
    creep: field
      .number("the shear stress per sliding speed, up to the limit of friction; left out, the body sticks", "N*s/m^3")
      .positive()
      .optional(),
  },
  create({ on, to, ...given }, context: BuildContext): Contact {
    const body = bodyOf(on);
    if (!(body.beam ?? body.plate) || on.kind === "site" || (on.kind === "region" && on !== body.whole)) {
      const hint = "name a body of the type beam or plate";
      context.fail("roll contact acts on a whole beam or plate", { key: "on", hint });
    }
    if (context.space === "spatial" && context.hasSteadyAnalysis) {
      context.fail("a stationary analysis finds the speeds of rolls only in a planar model", {
        hint: "set space = planar, or run up to speed in a dynamic analysis",
      });
    }
    const rolls = [...new Set(to)].map((place) => rollOf(place, context));
    (body.beam ? addBeamOnRolls : addPlateOnRolls)(body, rolls, given, context);
    return totalForce(context);
  },
});
