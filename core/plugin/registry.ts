import { API_VERSION, type Definition, type FunctionDefinition, type Plugin } from "./definition.ts";
import type { Kinds } from "./kinds.ts";

export type AnyDefinition = Definition | FunctionDefinition;

/** A plugin cannot be used. The message names it. */
export class PluginError extends Error {}

/** The types of all plugins, by kind and name. */
export class Registry {
  readonly plugins: readonly Plugin[];
  private readonly byName = new Map<string, AnyDefinition>();
  private readonly providers = new Map<AnyDefinition, Plugin>();

  constructor(plugins: readonly Plugin[]) {
    this.plugins = plugins;
    for (const plugin of plugins) {
      if (plugin.apiVersion !== API_VERSION) {
        throw new PluginError(
          `plugin "${plugin.name}" is written for API version ${plugin.apiVersion}, but this Limber has ${API_VERSION}`,
        );
      }
      for (const definition of plugin.types) this.register(definition, plugin);
    }
  }

  /** Names ignore letter case. */
  find<K extends keyof Kinds>(kind: K, name: string): Definition<K> | undefined;
  find(kind: "function", name: string): FunctionDefinition | undefined;
  find(kind: string, name: string): AnyDefinition | undefined;
  find(kind: string, name: string): AnyDefinition | undefined {
    return this.byName.get(`${kind} ${name.toLowerCase()}`);
  }

  /** Every type, or those of one kind, in the order of their plugins. */
  list(kind?: string): AnyDefinition[] {
    return [...this.byName.values()].filter((definition) => kind === undefined || definition.kind === kind);
  }

  providerOf(definition: AnyDefinition): Plugin {
    return this.providers.get(definition)!;
  }

  private register(definition: AnyDefinition, plugin: Plugin): void {
    const { kind, name } = definition;
    const rival = this.find(kind, name);
    if (rival) {
      const first = this.providerOf(rival).name;
      throw new PluginError(`plugins "${first}" and "${plugin.name}" both define the ${kind} "${name}"`);
    }
    this.byName.set(`${kind} ${name.toLowerCase()}`, definition);
    this.providers.set(definition, plugin);
  }
}
