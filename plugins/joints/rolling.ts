import { type BuildContext, define, field, mat, rate, sub, vec, type Vector3 } from "../../core/index.ts";
import { cylinderOf } from "../common/cylinder.ts";
import { areParallel, isZero, snap } from "../common/geometry.ts";
import { requireInPlane, requireTurnAxis } from "../common/keys.ts";
import { refuseWithoutAxes, separation, spinOf } from "../common/kinematics.ts";
import { endsOf } from "../common/places.ts";

function upwards(context: BuildContext): Vector3 {
  if (!isZero(context.gravity)) return vec.unit(vec.neg(context.gravity));
  return context.fail("without gravity, the plane needs a `normal`", { hint: "add normal = …, towards the disc" });
}

export const rolling = define("joint", {
  name: "rolling",
  summary: "A thin disc that rolls on a plane, and neither slips nor lifts off.",
  keys: {
    on: field.place("the centre of the disc"),
    to: field.place("the body that carries the plane; by default the ground").optional(),
    radius: field
      .number("of the disc; by default its height over `point`, or its cylinder's", "m")
      .positive()
      .optional(),
    axis: field.direction("of the disc; by default its cylinder's, or z").optional(),
    point: field.vector("a point of the plane; by default the plane touches the disc as drawn", "m").optional(),
    normal: field.direction("of the plane, towards the disc; by default against gravity").optional(),
  },
  create(props, context) {
    const [on, to] = endsOf(props, context);
    const disc = on.rotation ?? refuseWithoutAxes(on, context, "roll", "on");
    const floor = to.rotation ?? refuseWithoutAxes(to, context, "carry a plane", "to");
    const shape = cylinderOf(on.body);
    const axis = props.axis ?? shape?.axis ?? vec.Z;
    const normal = props.normal ?? upwards(context);
    requireTurnAxis(axis, context);
    requireInPlane(normal, context, "normal");
    if (areParallel(axis, normal)) {
      context.fail("the disc lies flat on the plane", { key: "axis", hint: "set `axis` to the direction of its axle" });
    }
    const upright = vec.norm(vec.reject(normal, axis));
    const height = props.point && vec.dot(vec.sub(on.reference, props.point), normal);
    if (height !== undefined && height <= 0) {
      context.fail("the centre of the disc is not above the plane", { key: "point", hint: "check it, and `normal`" });
    }
    const radius =
      props.radius ??
      (height === undefined ? shape?.radius : height / upright) ??
      context.fail("the disc needs a radius", { hint: "add `radius`, or a `point` of the plane" });

    const [up, ...across] = [normal, ...vec.normalsOf(normal)].map((direction) => mat.apply(floor, snap(direction)));
    const spoke = vec.scale(-radius, vec.unit(vec.reject(up, mat.apply(disc, axis))));
    const contact = vec.add(separation(on.position, to.position), spoke);
    const level = vec.dot(vec.sub(on.reference, to.reference), normal) - (height ?? radius * upright);
    const slip = vec.sub(
      vec.add(rate(on.position), vec.cross(spinOf(on)!, spoke)),
      vec.add(rate(to.position), vec.cross(spinOf(to)!, contact)),
    );
    const multipliers = context.constrain({
      lengths: [sub(vec.dot(contact, up), level)],
      speeds: across.map((direction) => vec.dot(slip, direction)),
    });
    const force = vec.neg(vec.add(...[up, ...across].map((direction, k) => vec.scale(multipliers[k], direction))));
    return { reaction: () => ({ force, moment: vec.cross(spoke, force) }) };
  },
});
