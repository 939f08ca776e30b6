import { Host } from "../core/index.ts";
import { builtInPlugins } from "../plugins/index.ts";

/** The host that every command works with. */
export function createHost(): Host {
  return new Host({ plugins: builtInPlugins });
}
