import {
  type AnalysisContext,
  API_VERSION,
  type Body,
  define,
  type Definition,
  field,
  mat,
  mul,
  type Plugin,
  type Regime,
  type Site,
  vec,
  type Vec3,
} from "../core/index.ts";

/** What the probes have seen of the model that was built last. */
export interface Sightings {
  body?: Body;
  context?: AnalysisContext;
}

/** Outputs that any site can answer: with zero, where its element says nothing. */
const SITE_PROBES: Record<string, [shape: "vector" | "axial", read: (site: Site) => Vec3 | undefined]> = {
  kit_tangent: ["vector", ({ tangent }) => tangent],
  kit_turned_y: ["vector", ({ rotation }) => rotation && mat.column(rotation, 1)],
  kit_angle: ["axial", ({ angle }) => angle && [0, 0, angle()]],
  kit_force: ["vector", ({ resultants }) => resultants?.().force],
  kit_moment: ["axial", ({ resultants }) => resultants?.().moment],
};

const siteProbes = Object.entries(SITE_PROBES).map(([name, [shape, read]]) =>
  define("output", {
    name,
    summary: "A part of the motion of a site.",
    keys: { site: field.place("where it is measured") },
    positional: ["site"],
    result: { shape, unit: "" },
    create: ({ site }) => read(site as Site) ?? vec.ZERO,
  }),
);

const guide = define("load", {
  name: "kit_guide",
  summary: "Springs across a beam that has no stiffness of its own that way.",
  keys: { on: field.reference("the beam", "body"), stiffness: field.number("per length", "N/m^2") },
  create({ on, stiffness }, context) {
    for (const { site, weight } of on.whole!.samples()) {
      const across = vec.reject(vec.sub(site.position, site.reference), mat.column(site.station!.axes, 0));
      context.addTerm({ potential: mul((stiffness * weight) / 2, vec.dot(across, across)) });
    }
  },
});

/** The types through which the kit looks into a model. */
export function probesFor(seen: Sightings): Plugin {
  const pause = (regime: Regime): Definition<"analysis"> =>
    define("analysis", {
      name: `kit_${regime}`,
      summary: "Hands the system to the kit.",
      regime,
      keys: {},
      create: () => ({
        start(context) {
          seen.context = context;
          return { advance: () => false };
        },
      }),
    });
  const mass = define("output", {
    name: "kit_mass",
    summary: "The mass that gravity acts on. It also hands the body to the kit.",
    keys: { body: field.reference("the body", "body") },
    positional: ["body"],
    result: { shape: "number", unit: "kg" },
    create({ body }, context) {
      seen.body = body;
      return context.total("mass", body.name);
    },
  });
  const types = [...siteProbes, guide, mass, pause("static"), pause("moving")];
  return { name: "limber/kit", apiVersion: API_VERSION, types };
}
