import {
  type AnyDefinition,
  type FieldSpec,
  Host,
  isBuiltIn,
  type Plugin,
  PluginError,
  type Services,
} from "../core/index.ts";
import { Report } from "../dsl/report/mistake.ts";
import { parseUnit } from "../dsl/units/parse.ts";
import { builtInPlugins } from "../plugins/index.ts";

/** The built-in plugins and these. Throws a `PluginError` if one is malformed, or claims the name of another's type. */
export function hostWith(plugins: readonly Plugin[], services?: Partial<Services>): Host {
  const host = new Host({ plugins: [...builtInPlugins, ...new Set(plugins)], services });
  for (const plugin of plugins) {
    if (isBuiltIn(plugin)) throw new PluginError(`plugin "${plugin.name}": names that start with limber/ are reserved`);
    for (const type of plugin.types) {
      for (const [place, unit] of unitsOf(type)) {
        const fault = faultOfUnit(unit);
        if (fault)
          throw new PluginError(`plugin "${plugin.name}": in ${place} of the ${type.kind} "${type.name}", ${fault}`);
      }
    }
  }
  return host;
}

function unitsOf(type: AnyDefinition): (readonly [place: string, unit: string])[] {
  const signatures = [type, ...(type.kind === "body" ? Object.values(type.places) : [])];
  const ofKeys = signatures
    .flatMap(({ keys }) => Object.entries(keys))
    .flatMap(([key, { spec }]) => unitsIn(spec).map((unit) => [`the key "${key}"`, unit] as const));
  if (type.kind === "function") return [...ofKeys, ["the result", type.unit]];
  if (type.kind === "output") return [...ofKeys, ["the result", type.result.unit]];
  const findings = Object.entries(type.kind === "analysis" ? (type.findings ?? {}) : {});
  return [...ofKeys, ...findings.map(([name, { unit }]) => [`the finding "${name}"`, unit] as const)];
}

function unitsIn(spec: FieldSpec): string[] {
  if (spec.type === "list") return unitsIn(spec.of);
  if (spec.type === "either") return spec.options.flatMap(unitsIn);
  return "unit" in spec ? [spec.unit] : [];
}

function faultOfUnit(text: string): string | undefined {
  if (typeof text !== "string") return 'a unit must be given as text, which is "" for a pure number';
  const report = new Report();
  const unit = report.attempt(() => parseUnit(text, { file: "", line: 1, column: 1, length: 0 }));
  if (!unit) return report.sorted([]).map(({ message, hint }) => `${message}; ${hint}`)[0];
  return Math.abs(unit.factor - 1) < 1e-12
    ? undefined
    : `"${text}" is not SI; write the SI unit, since values arrive in that`;
}
