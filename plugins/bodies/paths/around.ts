import { type Body, type BuildContext, define, field, mat, vec, type Vector3 } from "../../../core/index.ts";
import { type Cylinder, cylinderOf } from "../../common/cylinder.ts";
import { areParallel, distanceBetween, SAME_DIRECTION, snap } from "../../common/geometry.ts";
import { loopAround } from "./loop.ts";
import { screw, straight } from "./pieces.ts";

const key = "pulleys";

type Pulley = Cylinder & { readonly name: string };

function pulleyOf(body: Body, context: BuildContext): Pulley {
  const hint = "make it a rigid body with shape = cylinder(radius, length, axis)";
  return { name: body.name, ...(cylinderOf(body) ?? context.fail(`"${body.name}" is no pulley`, { key, hint })) };
}

function checkLayout(pulleys: readonly Pulley[], normal: Vector3, context: BuildContext): void {
  pulleys.forEach(({ name, center, axis, radius }, i) => {
    const reach = vec.sub(center, pulleys[0].center);
    if (!areParallel(axis, normal) || Math.abs(vec.dot(reach, normal)) > SAME_DIRECTION * vec.norm(reach)) {
      const hint = "give all pulleys the same axis, z when planar, and put their centres in one plane across it";
      context.fail(`"${name}" does not lie in the plane of the belt`, { key, hint });
    }
    for (const other of pulleys.slice(0, i)) {
      if (other.name === name) context.fail(`"${name}" is listed twice`, { key, hint: "the loop closes by itself" });
      if (distanceBetween(center, other.center) >= radius + other.radius) continue;
      context.fail(`the pulleys "${other.name}" and "${name}" overlap`, { key, hint: "move them apart" });
    }
  });
}

export const around = define("path", {
  name: "around",
  summary:
    "A closed loop that lies against pulleys, counter-clockwise about the axis of the first: the arc on that one, " +
    "a span, the arc on the next, and so on. A pulley that can only be touched from outside is wrapped backwards.",
  keys: { pulleys: field.list(field.reference("rigid cylinders, in the order that the loop meets them", "body")) },
  positional: ["pulleys"],
  create(props, context) {
    const pulleys = props.pulleys.map((body) => pulleyOf(body, context));
    if (pulleys.length < 2) context.fail("a loop needs at least two pulleys", { key, hint: "for a ring, use an arc" });
    const normal = context.space === "planar" ? vec.Z : pulleys[0].axis;
    checkLayout(pulleys, normal, context);

    const origin = pulleys[0].center;
    const plane = [...vec.normalsOf(normal), vec.ZERO] as const;
    const inWorld = (point: Vector3): Vector3 =>
      vec.add(origin, snap(mat.apply(mat.transpose(plane), point), vec.norm(point)));
    return {
      straightAtRest: true,
      pieces(thickness) {
        const circles = pulleys.map(({ center, radius }) => ({
          center: mat.apply(plane, vec.sub(center, origin)),
          radius: radius + thickness / 2,
        }));
        const legs =
          loopAround(circles) ??
          context.fail("no belt can run counter-clockwise around the pulleys in this order without a collision", {
            key,
            hint: "list them counter-clockwise, and leave room for the belt between them",
          });
        return legs.flatMap(({ wrap, from, to }, i) => {
          const span = straight(inWorld(from), inWorld(to));
          return wrap === 0 ? [span] : [screw(pulleys[i].center, inWorld(legs.at(i - 1)!.to), normal, wrap), span];
        });
      },
    };
  },
});
