import { define, field } from "../../../core/index.ts";
import { DAMPING_KEYS, dampedBody } from "../../materials/damping.ts";
import { refuseGraded } from "../../materials/graded.ts";
import { GROUP_PLACE } from "../gmsh/groups.ts";
import { VELOCITIES } from "../keys.ts";
import { Launch } from "../launch.ts";
import { SolidBody } from "./solid-body.ts";

export const solid = define("body", {
  name: "solid",
  summary: "A solid or a liquid, meshed with bricks or tetrahedra, and free of stress as drawn.",
  keys: {
    element: field.reference("its formulation and material", "element"),
    volume: field.reference("the space that it takes up", "volume"),
    divisions: field.list(field.integer("the number of cells along x, y and z").positive()).optional(),
    initial: field.word("how a liquid starts; by default hydrostatic", ["hydrostatic", "unstressed"]).optional(),
    ...VELOCITIES,
    ...DAMPING_KEYS,
  },
  places: {
    at: {
      summary: "A point of it, inside or on its surface.",
      keys: { point: field.vector("in world coordinates", "m") },
      positional: ["point"],
    },
    face: {
      summary: "The outermost flat part of its surface that looks one way.",
      keys: { normal: field.direction("outwards, such as -x") },
      positional: ["normal"],
    },
    boundary: { summary: "All of its surface.", keys: {} },
    group: GROUP_PLACE,
  },
  create({ element, volume, divisions, initial, damping, ...velocities }, context) {
    if (context.space === "planar") {
      context.fail("a solid needs a spatial model", { hint: "remove `space = planar`, or use a beam" });
    }
    if (element.family !== "solid") {
      return context.fail("a solid needs a solid element", { key: "element", hint: "use ancf_brick or ancf_tet" });
    }
    refuseGraded(element.material, context);
    if (initial === "hydrostatic" && !element.material.fluid) {
      context.fail("only a liquid starts hydrostatic", { key: "initial", hint: "put a static analysis first" });
    }
    const mesh = volume.mesh(divisions, element.shape, context);
    const launch = new Launch(velocities, dampedBody({ damping }, context));
    const body = new SolidBody(
      element,
      mesh,
      element.discretise(mesh, launch.context, initial === "unstressed"),
      context,
    );
    launch.start(body);
    return body;
  },
});
