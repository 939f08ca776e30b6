import type { Plugin } from "../../core/index.ts";
import { canonicalPath } from "../../library/files.ts";
import { originOf } from "../../library/loader.ts";
import { packageAround } from "../../library/packages.ts";
import type { FoundModel } from "../discovery.ts";
import { CommandError } from "../errors.ts";
import { printNote } from "../terminal.ts";

/** Leaves out, with a note, the models that a search found in a plugin package whose plugin was not given. */
export function withoutUnloaded(models: readonly FoundModel[], plugins: readonly Plugin[]): FoundModel[] {
  const given = new Set(plugins.map((plugin) => originOf(plugin)?.entry));
  const skipped = new Set<string>();
  const kept = models.filter(({ path, named }) => {
    const around = named ? undefined : packageAround(path);
    if (!around || given.has(around.entry)) return true;
    skipped.add(canonicalPath(around.folder));
    return false;
  });
  const remedy = (folder: string): string => `add --plugin ${folder} to verify its models`;
  const [first] = skipped;
  // To pass with nothing checked would mislead.
  if (kept.length === 0) throw new CommandError(`${first} is a plugin package`, remedy(first));
  for (const folder of skipped) printNote(`skipped the plugin package ${folder}; ${remedy(folder)}`);
  return kept;
}
