import type { Host, Plugin } from "../core/index.ts";
import { hostWith } from "../library/host.ts";
import { loadPlugin } from "../library/loader.ts";

/** Enough to reach from deep in the core back to the line of a plugin. */
const STACK_FRAMES = 50;

export interface PluginOptions {
  /** The paths given with `--plugin`. */
  readonly plugin?: readonly string[];
}

export function givenPlugins({ plugin: paths = [] }: PluginOptions): Plugin[] {
  Error.stackTraceLimit = STACK_FRAMES;
  return paths.map(loadPlugin);
}

/** The host of a command that reads no model. */
export function createHost(options: PluginOptions = {}): Host {
  return hostWith(givenPlugins(options));
}
