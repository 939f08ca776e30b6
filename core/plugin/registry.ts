import { PluginError } from "./blame.ts";
import type { Definition, FunctionDefinition, Plugin } from "./definition.ts";
import type { Kinds } from "./kinds.ts";
import { validatePlugin } from "./validation.ts";

export type AnyDefinition = Definition | FunctionDefinition;

/** The types of all plugins, by kind and name. */
export class Registry {
  readonly plugins: readonly Plugin[];
  private readonly byName = new Map<string, AnyDefinition>();
  private readonly providers = new Map<AnyDefinition, Plugin>();

  constructor(plugins: readonly Plugin[]) {
    this.plugins = plugins;
    for (const plugin of plugins) {
      validatePlugin(plugin);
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
      if (this.providerOf(rival) === plugin)
        throw new PluginError(`plugin "${first}" defines the ${kind} "${name}" twice`);
      throw new PluginError(`plugins "${first}" and "${plugin.name}" both define the ${kind} "${name}"`);
    }
    this.byName.set(`${kind} ${name.toLowerCase()}`, definition);
    this.providers.set(definition, plugin);
  }
}
