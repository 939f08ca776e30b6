import { type Census, ModelError } from "../../core/index.ts";
import { counted } from "../../dsl/report/suggest.ts";
import { EXIT } from "../errors.ts";
import { givenPlugins, type PluginOptions } from "../host.ts";
import { ModelFile, printDiagnostics } from "../model-file.ts";
import { aligned, printable, stdout } from "../terminal.ts";

export interface CheckOptions extends PluginOptions {
  readonly set?: Record<string, string>;
}

export function check(path: string, options: CheckOptions): number {
  const { compiled, diagnostics, simulation } = new ModelFile(path, givenPlugins(options)).load({
    overrides: options.set,
  });
  printDiagnostics(diagnostics, compiled);
  if (!simulation) return EXIT.mistake;

  let warnings = diagnostics.length;
  simulation.events.on("warning", (warning) => {
    warnings++;
    printDiagnostics([warning], compiled);
  });
  try {
    const census = simulation.census();
    stdout.line(`${printable(path)}: no mistakes${warnings > 0 ? `, ${counted(warnings, "warning")}` : ""}`);
    printCensus(census);
    return EXIT.done;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    printDiagnostics(error.diagnostics, compiled);
    return EXIT.mistake;
  }
}

function printCensus({ coordinates, constraints, redundantConstraints, freeMotions, redundantJoints }: Census): void {
  const among = redundantJoints.length > 0 ? `, in ${redundantJoints.join(", ")}, whose reactions are not unique` : "";
  const rows = [
    ["coordinates", `${coordinates}`],
    ["constraints", `${constraints}`],
    ["redundant constraints", `${redundantConstraints}${among}`],
    ["free motions", `${freeMotions}`],
  ];
  for (const line of aligned(rows, "  ")) stdout.line(line);
}
