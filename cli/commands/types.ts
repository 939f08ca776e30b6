import { didYouMean } from "../../dsl/report/suggest.ts";
import { CommandError } from "../errors.ts";
import { createHost, type PluginOptions } from "../host.ts";
import { describeType, kindsOf } from "../reference/description.ts";
import { descriptionText } from "../reference/text.ts";
import { aligned, stdout } from "../terminal.ts";

export function list(only: string | undefined, options: PluginOptions): void {
  const { registry } = createHost(options);
  const all = kindsOf(registry);
  const kinds = all.filter((kind) => only === undefined || kind === only.toLowerCase());
  if (kinds.length === 0) throw new CommandError(`there is no kind "${only}"`, `the kinds are ${all.join(", ")}`);
  for (const kind of kinds) {
    const rows = registry.list(kind).map(({ name, summary }) => [name, summary]);
    stdout.line([stdout.paint("bold", kind), ...aligned(rows, "  "), ""].join("\n"));
  }
  stdout.line("For the keys of a type: mbs describe TYPE");
}

/** A name may stand for types of several kinds, as `pressure` does for a load and an output. */
export function describe(name: string, options: PluginOptions): void {
  const { registry } = createHost(options);
  const kinds = kindsOf(registry);
  const found = kinds.flatMap((kind) => registry.find(kind, name) ?? []);
  if (found.length > 0) {
    stdout.line(found.map((definition) => descriptionText(describeType(definition, registry))).join("\n\n\n"));
  } else if (kinds.includes(name.toLowerCase())) {
    list(name, options);
  } else {
    const names = registry.list().map((definition) => definition.name);
    throw new CommandError(`there is no type "${name}"`, didYouMean(name, names) ?? "mbs list shows them all");
  }
}
