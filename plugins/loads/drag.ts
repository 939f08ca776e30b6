import {
  add,
  define,
  field,
  mul,
  parameter,
  type Physics,
  rate,
  type Scalar,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { materialVelocity } from "../common/kinematics.ts";
import { siteOrRegion } from "../common/places.ts";

export const drag = define("load", {
  name: "drag",
  summary: "The resistance of still air or water: a force per volume of -(linear + quadratic |v|) v.",
  source: "Langerholc, Slavič and Boltežar (2013)",
  keys: {
    on: field.place("a whole flexible body"),
    linear: field.number("per volume and speed", "kg/m^3/s").notNegative().default(0),
    quadratic: field.number("per volume and the square of the speed", "kg/m^4").notNegative().default(0),
  },
  create({ on, linear, quadratic }, context) {
    const region = siteOrRegion(on, context, "on");
    const { name, whole, beam } = region.body;
    if (!whole || region !== whole) {
      const hint = whole ? `write on = ${name}` : "use a bushing with `damping`";
      return context.fail("drag needs a whole flexible body", { key: "on", hint });
    }
    if (linear === 0 && quadratic === 0)
      context.fail("the load has no size", { hint: "add `linear`, `quadratic` or both" });
    const resisted = (position: Vec3, velocity: Vec3, volume: Scalar): Physics => {
      const factor = mul(-1, context.level, volume, add(linear, mul(quadratic, vec.safeNorm(velocity))));
      return { forces: [{ value: vec.scale(factor, velocity), along: rate(position) }] };
    };
    if (whole.integral) {
      return whole.integral.add(context, ({ position, volume = 1 }) => resisted(position, rate(position), volume));
    }
    for (const { site, weight } of whole.samples()) {
      const volume = weight * (beam?.section.at(site.station!.s).area ?? 1);
      context.addTerm(resisted(site.position, materialVelocity(site), parameter(volume)));
    }
  },
});
