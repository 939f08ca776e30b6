import { statSync } from "node:fs";
import type { Plugin } from "../../core/index.ts";
import { counted } from "../../dsl/report/suggest.ts";
import { checkPlugin, type CheckResult } from "../../kit/index.ts";
import { hostWith } from "../../library/host.ts";
import { modelsUnder } from "../discovery.ts";
import { EXIT } from "../errors.ts";
import { givenPlugins, type PluginOptions } from "../host.ts";
import { scaffold } from "../plugins/scaffold.ts";
import { verdict } from "../summary.ts";
import { aligned, printable, stdout } from "../terminal.ts";
import { verify } from "./verify.ts";

export function create(name: string): void {
  const { folder, files } = scaffold(name);
  stdout.line(`Wrote ${folder}/: ${files.join(", ")}\nTest it with: mbs plugin test ${folder}`);
}

export async function test(path: string, options: PluginOptions): Promise<number> {
  const paths = [path, ...(options.plugin ?? [])];
  const [plugin, ...others] = givenPlugins({ plugin: paths });
  const conforms = runKit(plugin, others);
  const models = statSync(path).isDirectory() ? modelsUnder(path) : [];
  stdout.line(models.length > 0 ? `\n${stdout.paint("bold", "Models")}` : "\nThere are no models to verify.");
  const status = models.length > 0 ? await verify([path], { plugin: paths }) : EXIT.done;
  return status || (conforms ? EXIT.done : EXIT.expectFailed);
}

function runKit(plugin: Plugin, plugins: readonly Plugin[]): boolean {
  hostWith([...plugins, plugin]);
  const results = checkPlugin(plugin, { plugins });
  const titleOf = ({ element, variant, space }: CheckResult): string =>
    `${element}${variant && ` { ${variant} }`}, ${space}`;
  for (const title of new Set(results.map(titleOf))) {
    const rows = results
      .filter((result) => titleOf(result) === title)
      .map(({ status, check, detail }) => [
        status === "not claimed" ? stdout.paint("yellow", "skip") : verdict(status === "passed", stdout),
        check,
        printable(status === "not claimed" ? `not claimed: ${detail}` : detail),
      ]);
    stdout.line([stdout.paint("bold", printable(title)), ...aligned(rows, "  "), ""].join("\n"));
  }
  const count = (status: CheckResult["status"]): number => results.filter((result) => result.status === status).length;
  const tally = `${counted(count("passed"), "check")} passed, ${count("failed")} failed, ${count("not claimed")} not claimed`;
  stdout.line(results.length > 0 ? tally : "The plugin has no elements for the kit to check.");
  return count("failed") === 0;
}
