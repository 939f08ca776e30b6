import { type Body, define, field, parameter, type Site, type Vector3 } from "../../core/index.ts";
import { DAMPING_KEYS, dampedRigidBody } from "../materials/damping.ts";
import { distanceBetween, formatPoint } from "../common/geometry.ts";
import { RIGID_PLACES, VELOCITIES } from "./keys.ts";

export const particle = define("body", {
  name: "particle",
  summary: "A point mass.",
  keys: {
    center: field.vector("where it starts", "m"),
    mass: field.number("its mass", "kg").notNegative(),
    velocity: VELOCITIES.velocity,
    ...DAMPING_KEYS,
  },
  places: RIGID_PLACES,
  create({ center: reference, mass, velocity, damping }, context) {
    const node = context.node("position", reference);
    const position = node.current;
    if (mass > 0) dampedRigidBody({ damping }, context).addTerm({ masses: [{ mass: parameter(mass), position }] });
    if (velocity) context.giveVelocity({ nodes: [node], center: position, velocity });

    const { name } = context;
    const siteAt = (point: Vector3): Site => {
      if (distanceBetween(point, reference) === 0) return center;
      const [asked, own] = [point, reference].map((where) => formatPoint(where, context.dimension));
      return context.fail(`the particle "${name}" is at ${own}, and has no point at ${asked}`, {
        hint: `write ${name}.center, or use a rigid body`,
      });
    };
    const body: Body = {
      kind: "body",
      name,
      mass,
      siteAt,
      place: (place, { point }) => (place === "at" ? siteAt(point as Vector3) : center),
      get center(): Site {
        return center;
      },
    };
    const center: Site = { kind: "site", body, reference, position };
    return body;
  },
});
