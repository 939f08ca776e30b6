import { Container, type ServiceIdentifier } from "inversify";
import { KernelCompiler } from "./kernel/compiler.ts";
import type { Model } from "./model/model.ts";
import type { Plugin } from "./plugin/definition.ts";
import { Registry } from "./plugin/registry.ts";
import { buildModel, type BuildOptions } from "./run/build.ts";
import { Simulation } from "./run/simulation.ts";
import { createLinearSolver } from "./sparse/solver.ts";
import type { SystemServices } from "./system/system.ts";

/** The parts of the engine that a program may replace, one at a time. */
export type Services = SystemServices;

export interface HostOptions {
  readonly plugins: readonly Plugin[];
  readonly services?: Partial<Services>;
}

const PLUGIN: ServiceIdentifier<Plugin> = Symbol("plugin");
const DEFAULT_SERVICES: Services = { compiler: new KernelCompiler(), linearSolver: createLinearSolver };

/** The composition root: it joins plugins and services, and builds simulations from models. */
export class Host {
  /** The types of all plugins. */
  readonly registry: Registry;
  private readonly container = new Container();

  /** Throws a `PluginError` if two plugins claim one name, or if one is written for another API. */
  constructor({ plugins, services }: HostOptions) {
    const { container } = this;
    for (const plugin of plugins) container.bind(PLUGIN).toConstantValue(plugin);
    for (const [name, service] of Object.entries({ ...DEFAULT_SERVICES, ...services })) {
      container.bind(name).toConstantValue(service);
    }
    this.registry = new Registry(container.getAll(PLUGIN, { optional: true }));
  }

  /** Throws a `ModelError` with every mistake that it finds. */
  build(model: Model, options?: BuildOptions): Simulation {
    const services: Services = {
      compiler: this.container.get("compiler"),
      linearSolver: this.container.get("linearSolver"),
    };
    return new Simulation(buildModel(model, this.registry, services, options));
  }
}
