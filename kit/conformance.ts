import { API_VERSION, type Definition, Host, type Plugin, type Space, type Variant } from "../core/index.ts";
import { builtInPlugins } from "../plugins/index.ts";
import { FAMILIES } from "./families/index.ts";
import type { Check, Family, Verdict } from "./family.ts";
import { Subject } from "./subject.ts";
import { verdict } from "./verdict.ts";

export interface CheckOptions {
  /** Other plugins that the element needs. The built-in ones are always there. */
  readonly plugins?: readonly Plugin[];
}

export interface CheckResult extends Verdict {
  readonly element: string;
  /** Its options as a model would write them; empty for the defaults. */
  readonly variant: string;
  readonly space: Space;
  readonly check: string;
}

/** The two functions of vitest, or of a like runner, that `testPlugin` needs. */
export interface TestApi {
  readonly describe: (name: string, body: () => void) => unknown;
  readonly test: (name: string, body: () => void) => unknown;
}

type ElementDefinition = Definition<"element">;

/** One variant in one space, with checks that have yet to run. */
interface Trial extends Pick<CheckResult, "element" | "variant" | "space"> {
  readonly checks: readonly (readonly [name: string, run: () => Verdict])[];
}

function attempt(check: Check, subject: Subject): Verdict {
  try {
    return check(subject);
  } catch (error) {
    return verdict(false, error instanceof Error ? error.message : String(error));
  }
}

function checksOf(family: Family, subject: Subject): Trial["checks"] {
  const { notClaimed } = subject.claims;
  const known = [...Object.keys(family.checks), ...family.traits];
  return [...new Set([...Object.keys(family.checks), ...Object.keys(notClaimed)])].map((name) => [
    name,
    (): Verdict => {
      if (!known.includes(name)) return verdict(false, `notClaimed has no "${name}": choose from ${known.join(", ")}`);
      if (!(name in notClaimed)) return attempt(family.checks[name], subject);
      const reason = notClaimed[name];
      return reason ? { status: "not claimed", detail: reason } : verdict(false, "notClaimed needs a reason");
    },
  ]);
}

function trialsOf(definition: ElementDefinition, plugins: readonly Plugin[]): Trial[] {
  const { name: element, conformance = {} } = definition;
  const family = FAMILIES.get(definition.family);
  if (!family) {
    const known = [...FAMILIES.keys()].join(", ");
    const detail = `the kit has no specimens for the family "${definition.family}", only for ${known}`;
    const space = definition.spaces?.[0] ?? "spatial";
    return [{ element, variant: "", space, checks: [["family", () => verdict(false, detail)]] }];
  }
  const variants: Variant[] = [{ options: "" }, ...(conformance.variants ?? [])];
  return variants.flatMap((variant) => {
    const notClaimed = { ...conformance.notClaimed, ...variant.notClaimed };
    const claims = { order: 2, fewestCells: 1, ...conformance, ...variant, notClaimed };
    const options = [conformance.required, variant.options].filter(Boolean).join("; ");
    return (variant.spaces ?? definition.spaces ?? family.spaces).map((space) => {
      const subject = new Subject({ type: element, options, space, claims }, plugins);
      return { element, variant: variant.options, space, checks: checksOf(family, subject) };
    });
  });
}

/** Throws a `PluginError` if the plugins do not go together. */
function trialsOfPlugin(plugin: Plugin, { plugins = [] }: CheckOptions): Trial[] {
  const all = new Host({ plugins: [...new Set([...builtInPlugins, ...plugins, plugin])] }).registry.plugins;
  return plugin.types.flatMap((type) => (type.kind === "element" ? trialsOf(type, all) : []));
}

const resultsOf = ({ checks, ...trial }: Trial): CheckResult[] =>
  checks.map(([check, run]) => ({ ...trial, check, ...run() }));

/** Runs every check on each variant of an element, in each of its spaces. */
export function checkElement(definition: ElementDefinition, { plugins = [] }: CheckOptions = {}): CheckResult[] {
  const known = [...new Set([...builtInPlugins, ...plugins])];
  const isProvided = known.some(({ types }) => types.includes(definition));
  const own = isProvided ? [] : [{ name: definition.name, apiVersion: API_VERSION, types: [definition] }];
  return trialsOf(definition, [...known, ...own]).flatMap(resultsOf);
}

/** Checks each element of a plugin. */
export function checkPlugin(plugin: Plugin, options: CheckOptions = {}): CheckResult[] {
  return trialsOfPlugin(plugin, options).flatMap(resultsOf);
}

/** Registers a test for each check of each element of a plugin. */
export function testPlugin(plugin: Plugin, { describe, test, ...options }: TestApi & CheckOptions): void {
  for (const { element, variant, space, checks } of trialsOfPlugin(plugin, options)) {
    describe(`${element}${variant && ` { ${variant} }`}, ${space}`, () => {
      for (const [name, run] of checks) {
        test(name, () => {
          const { status, detail } = run();
          if (status === "failed") throw new Error(detail);
        });
      }
    });
  }
}
