import { type BuildContext, define, type DiscCell, field } from "../../../core/index.ts";
import { DAMPING_KEYS, dampedBody } from "../../materials/damping.ts";
import { VELOCITIES } from "../keys.ts";
import { Launch } from "../launch.ts";
import { DiscBody } from "./disc-body.ts";

/** Each band between two of the radii is divided evenly. */
function cellsOf(radii: readonly number[], divisions: readonly number[], context: BuildContext): DiscCell[] {
  const bands = radii.length - 1;
  if (radii[0] >= radii[bands]) {
    context.fail("the hole is as large as the disc", { key: "inner_radius", hint: "make it less than `radius`" });
  }
  if (radii.some((radius, i) => i > 0 && radius <= radii[i - 1])) {
    const hint = "write radii that rise, between `inner_radius` and `radius`";
    context.fail("the breaks do not divide the disc into bands", { key: "breaks", hint });
  }
  if (divisions.length !== bands) {
    context.fail(`the disc has ${bands === 1 ? "one band" : `${bands} bands`}, and each needs one count`, {
      key: "divisions",
      hint: "write one more count than there are `breaks`",
    });
  }
  const inner = divisions.flatMap((count, band) =>
    Array.from({ length: count }, (_, k) => radii[band] + ((radii[band + 1] - radii[band]) * k) / count),
  );
  return inner.map((radius, index) => ({ index, inner: radius, outer: inner[index + 1] ?? radii[bands] }));
}

export const disc = define("body", {
  name: "disc",
  summary: "A round plate about the z axis that deforms alike all round. Each of its sites stands for a whole circle.",
  keys: {
    element: field.reference("its formulation, material and thickness", "element"),
    radius: field.number("of its rim", "m").positive(),
    inner_radius: field.number("of its hole", "m").notNegative().default(0),
    divisions: field.list(field.integer("the number of elements along the radius, in each band").positive()),
    breaks: field.list(field.number("the radii at which bands of different elements meet", "m").positive()).optional(),
    velocity: VELOCITIES.velocity,
    ...DAMPING_KEYS,
  },
  places: {
    center: { summary: "Its middle.", keys: {} },
    rim: { summary: "Its outer edge, seen where it crosses the x axis.", keys: {} },
    inner_rim: { summary: "The edge of its hole, seen where it crosses the x axis.", keys: {} },
    at: {
      summary: "The circle through a point, on the mid-surface or off it.",
      keys: {
        where: field.either(
          "a fraction of the way from its middle or hole to its rim, or a point in world coordinates",
          field.number("the fraction").within({ min: 0, max: 1 }),
          field.vector("the point", "m"),
        ),
      },
      positional: ["where"],
    },
  },
  create({ element, radius, inner_radius: hole, divisions, breaks = [], velocity, damping }, context) {
    if (context.space === "planar") {
      context.fail("a disc bends along z, so it needs a spatial model", { hint: "remove `space = planar`" });
    }
    if (element.family !== "disc") {
      return context.fail("a disc needs a disc element", { key: "element", hint: "use dmfdm_disc or fem_disc" });
    }
    const cells = cellsOf([hole, ...breaks, radius], divisions, context);
    const launch = new Launch({ velocity, angular_velocity: undefined }, dampedBody({ damping }, context));
    const body = new DiscBody(element, cells, element.discretise(cells, launch.context), context);
    if (body.mass > 0 && (context.gravity[0] !== 0 || context.gravity[1] !== 0)) {
      context.warn("a disc deforms alike all round, so it feels only the part of gravity along z", {
        hint: "turn gravity along z, or use a plate",
      });
    }
    launch.start(body);
    return body;
  },
});
