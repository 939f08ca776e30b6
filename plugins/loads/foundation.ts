import {
  along,
  type BuildContext,
  define,
  equal,
  field,
  mat,
  mul,
  parameter,
  rate,
  type Sample,
  type Scalar,
  select,
  type Site,
  undeformed,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { separation, undeformedTangent } from "../common/kinematics.ts";
import { siteOrRegion } from "../common/places.ts";

/** The part of a site's displacement that is across a beam, or along the normal of a surface, as they were drawn. */
function sinking(site: Site): Vec3 {
  const move = separation(site.position, site.reference);
  const direction = vec.from((site.lamina ? mat.column(site.lamina.axes, 2) : undeformedTangent(site)).map(parameter));
  const alongIt = vec.scale(vec.dot(move, direction), direction);
  return site.lamina ? alongIt : vec.sub(move, alongIt);
}

function bed({ site, weight }: Sample, stiffness: Scalar, context: BuildContext): void {
  const force = vec.scale(mul(parameter(-weight), stiffness), sinking(site));
  // Like a spring it is not brought up in steps, but an element must not hear of it while it does not act.
  const bearing = site.receive?.(vec.scale(select(equal(context.level, 0), 0, 1), force));
  const point = bearing ?? site.position;
  const potential = mul(-0.5, vec.dot(force, separation(point, vec.from(undeformed(point)))));
  context.addTerm(
    bearing ? { forces: [{ value: force, along: rate(bearing) }], reports: { potential } } : { potential },
  );
}

export const foundation = define("load", {
  name: "foundation",
  summary: "A bed of springs, after Winkler, across a beam or under a disc or plate. It pulls as well as pushes.",
  keys: {
    on: field.place("a whole beam, disc or plate"),
    stiffness: field.number("of a beam: the force per length and deflection", "N/m^2").varying("s").optional(),
    modulus: field.number("the pressure per deflection; a beam rests on its width", "N/m^3").notNegative().optional(),
  },
  create({ on, stiffness, modulus }, context) {
    const region = siteOrRegion(on, context, "on");
    const { name, beam, whole } = region.body;
    const samples = region === whole ? whole.samples() : [];
    if (!(samples[0]?.site.lamina ?? samples[0]?.site.station)) {
      const hint = whole && region !== whole ? `write on = ${name}` : "use a spring or a bushing";
      context.fail("a foundation needs a whole beam, disc or plate", { key: "on", hint });
    }
    const hint = beam ? "give `stiffness` in N/m^2 or `modulus` in N/m^3" : "give `modulus`, in N/m^3";
    if (stiffness !== undefined && !beam)
      context.fail("`stiffness` is per length of a beam", { key: "stiffness", hint });
    if ((stiffness === undefined) === (modulus === undefined)) context.fail("the foundation needs one size", { hint });
    for (const sample of samples) {
      const s = sample.site.station?.s ?? 0;
      const here = stiffness === undefined ? modulus! * (beam?.section.at(s).width ?? 1) : along(stiffness, s);
      if (typeof here === "number" && here < 0) {
        context.fail("a foundation cannot have a negative stiffness", { key: "stiffness", hint: "write it positive" });
      }
      bed(sample, here, context);
    }
  },
});
