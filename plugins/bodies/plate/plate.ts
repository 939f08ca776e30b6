import { define, field } from "../../../core/index.ts";
import { DAMPING_KEYS, dampedBody } from "../../materials/damping.ts";
import { refuseGraded } from "../../materials/graded.ts";
import { GROUP_PLACE } from "../gmsh/groups.ts";
import { VELOCITIES } from "../keys.ts";
import { Launch } from "../launch.ts";
import { PlateBody } from "./plate-body.ts";

export const plate = define("body", {
  name: "plate",
  summary: "A plate, shell, sheet or web, free of stress as drawn.",
  keys: {
    element: field.reference("its formulation, material and thickness", "element"),
    surface: field.reference("its undeformed mid-surface", "surface"),
    divisions: field.list(field.integer("the number of elements each way").positive()).optional(),
    ...VELOCITIES,
    ...DAMPING_KEYS,
  },
  places: {
    at: {
      summary: "A point of it, on the mid-surface or off it.",
      keys: { point: field.vector("in world coordinates", "m") },
      positional: ["point"],
    },
    edge: {
      summary: "The line of its mesh between two nodes, along its boundary or inside it.",
      keys: { from: field.vector("one end", "m"), to: field.vector("the other end", "m") },
      positional: ["from", "to"],
    },
    rim: {
      summary: "The edge that an end of a revolved profile sweeps.",
      keys: { number: field.integer("1 for the start of the profile, 2 for its end").within({ min: 1, max: 2 }) },
      positional: ["number"],
    },
    boundary: { summary: "All of its free edges.", keys: {} },
    group: GROUP_PLACE,
  },
  create({ element, surface, divisions, damping, ...velocities }, context) {
    if (context.space === "planar") {
      context.fail("a plate needs a spatial model", { hint: "remove `space = planar`, or use a beam" });
    }
    if (element.family !== "plate") {
      const hint = "use ancf_thin_plate, ancf_plate or reissner_shell";
      return context.fail("a plate needs a plate element", { key: "element", hint });
    }
    refuseGraded(element.material, context);
    const mesh = surface.mesh(divisions, context);
    const launch = new Launch(velocities, dampedBody({ damping }, context));
    const body = new PlateBody(element, mesh, element.discretise(mesh, launch.context), context);
    launch.start(body);
    return body;
  },
});
