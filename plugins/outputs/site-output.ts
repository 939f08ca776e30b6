import {
  type BuildContext,
  define,
  type Definition,
  field,
  type Kinds,
  type ResultSpec,
  type Site,
} from "../../core/index.ts";
import { siteOf } from "../common/places.ts";

/** An output function of one site. */
export function siteOutput(
  name: string,
  summary: string,
  result: ResultSpec,
  measure: (site: Site, context: BuildContext) => Kinds["output"],
): Definition<"output"> {
  return define("output", {
    name,
    summary,
    keys: { site: field.place("where it is measured") },
    positional: ["site"],
    result,
    create: ({ site }, context) => measure(siteOf(site, context, "site"), context),
  });
}
