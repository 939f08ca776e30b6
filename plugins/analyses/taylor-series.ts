import { type Analysis, type AnalysisContext, define, field } from "../../core/index.ts";
import { type Flow, SAMPLED_KEYS, sampledRun } from "./sampled-run.ts";
import { publishedRecipe } from "./taylor-recipe.ts";
import { slabFlow } from "./taylor-slabs.ts";

export const taylorSeries = define("analysis", {
  name: "taylor_series",
  summary: "The motion of a small, linear, undamped model, as a power series in time.",
  source: "Bahsi, Tatar and Cevik (2025)",
  regime: "moving",
  keys: {
    ...SAMPLED_KEYS,
    recipe: field
      .word("a series in each short slab of time; or the paper's one polynomial, which is no vibration", [
        "collocation",
        "published",
      ])
      .default("collocation"),
    beam: field.reference("the beam that the published recipe solves", "body").optional(),
  },
  findings: { coefficient: { key: "coefficients", unit: "" } },
  create({ recipe, beam, ...sampling }, context): Analysis {
    const flowOf =
      recipe === "published"
        ? publishedRecipe(beam, context)
        : (run: AnalysisContext): Flow => slabFlow(run, sampling.duration);
    return {
      abscissa: "time",
      interval: sampling.record,
      start: (run) => sampledRun(run, sampling, () => flowOf(run)),
    };
  },
});
