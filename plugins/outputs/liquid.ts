import { type BuildContext, type Contact, define, field, mat, mul, vec } from "../../core/index.ts";
import type { Container } from "../contacts/container.ts";
import { formatPoint } from "../common/geometry.ts";
import { separation } from "../common/kinematics.ts";
import { siteOutput } from "./site-output.ts";

const OF_CONTAINER = { contact: field.reference("a `container` contact", "contact") };

const containerOf = (contact: Contact, context: BuildContext): Container =>
  "pushOn" in contact
    ? (contact as Container)
    : context.fail("this needs a container", { key: "contact", hint: "name a contact of the type `container`" });

export const liquidOutputs = [
  siteOutput(
    "pressure",
    "Minus the mean normal stress.",
    { shape: "number", unit: "Pa" },
    ({ stress, body }, context) =>
      stress
        ? mul(-1 / 3, mat.trace(stress()))
        : context.fail(`"${body.name}" has no pressure`, { key: "site", hint: "name a point of a solid or a liquid" }),
  ),
  siteOutput(
    "surface_height",
    "The height of a point of a liquid's free surface above the floor of the tank that it fills, in that tank's axes.",
    { shape: "number", unit: "m" },
    ({ body, position, reference }, context: BuildContext) => {
      const { tank, up, depth, surfacePoint } =
        body.solid?.fill ??
        context.fail(`"${body.name}" fills no tank`, {
          key: "site",
          hint: "write volume = fill(tank, depth), or use position(…)",
        });
      if (Math.abs(vec.dot(vec.sub(reference, surfacePoint), up)) > 1e-3 * depth) {
        const hint = `name a point at the level of ${formatPoint(surfacePoint, 3)}`;
        context.fail("this point is not on the free surface", { key: "site", hint });
      }
      const floor = tank.siteAt(vec.sub(surfacePoint, vec.scale(depth, up)));
      return vec.dot(separation(position, floor.position), mat.apply(floor.rotation!, up));
    },
  ),
  define("output", {
    name: "contact_moment",
    summary: "The moment of a container on what it holds, about the tank's centre. The tank feels the opposite.",
    keys: OF_CONTAINER,
    positional: ["contact"],
    result: { shape: "axial", unit: "N*m" },
    create: ({ contact }, context) => containerOf(contact, context).moment(),
  }),
  define("output", {
    name: "wall_force",
    summary: "The push on one flat wall of a container.",
    keys: { ...OF_CONTAINER, wall: field.direction("the way that the wall looks as drawn, outwards, such as -x") },
    positional: ["contact", "wall"],
    result: { shape: "number", unit: "N" },
    create: ({ contact, wall }, context) =>
      containerOf(contact, context).pushOn(wall) ??
      context.fail("no flat wall of the container looks that way", {
        key: "wall",
        hint: "give the outward normal of a side or of the floor",
      }),
  }),
];
