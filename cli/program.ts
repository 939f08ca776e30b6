import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../package.json" with { type: "json" };
import type { CheckOptions } from "./commands/check.ts";
import type { ConvergeOptions } from "./commands/converge.ts";
import type { FormatOptions } from "./commands/fmt.ts";
import type { RunOptions } from "./commands/run.ts";
import type { StudioOptions } from "./commands/studio.ts";
import type { VerifyOptions } from "./commands/verify.ts";
import type { PluginOptions } from "./host.ts";
import { stderr, stdout } from "./terminal.ts";

const CHECKPOINT_SECONDS = 10;
const EXIT_HELP = `
Exit status: 0 done; 1 an expect failed; 2 a mistake in the model or the command line;
3 the solver gave up (the results so far are on disk); 130 stopped with Ctrl-C.`;

/** The command line. Each command's code is loaded only when it is called, and hands its exit status to `finish`. */
export function program(finish: (status: number) => void): Command {
  const mbs = new Command("mbs")
    .description("Limber: flexible multibody dynamics from a short model file.")
    .version(manifest.version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) })
    .showHelpAfterError("(add --help to see the usage)")
    .addHelpText("after", EXIT_HELP);

  mbs
    .command("run")
    .description("run a model, and write a CSV for each analysis, result.json and report.html")
    .argument("<model>", "the .mbs file")
    .addOption(setOption())
    .addOption(pluginOption())
    .option("--out <dir>", "the folder to write into (default: results/<file stem>)", notEmpty)
    .option("--json", "print only the result, as JSON; write no files unless --out is given")
    .option("--format <name>", "also write the results in this file format; may be repeated", collect)
    .option("--vtk", "also write files for ParaView; the same as --format vtk")
    .option("--resume", "go on with the run that was stopped or killed in that folder")
    .option("--checkpoint <seconds>", "the wall time between checkpoints", seconds, CHECKPOINT_SECONDS)
    .action(async (file: string, options: RunOptions) => {
      const { run } = await import("./commands/run.ts");
      finish(await run(file, options, `Limber ${manifest.version}`));
    });

  mbs
    .command("check")
    .description("report every mistake in a model, and its size, without solving")
    .argument("<model>", "the .mbs file")
    .addOption(setOption())
    .addOption(pluginOption())
    .action(async (file: string, options: CheckOptions) => {
      finish((await import("./commands/check.ts")).check(file, options));
    });

  mbs
    .command("verify")
    .description("run every case and expect in these files or folders")
    .argument("<paths...>", ".mbs files, or folders to search for them")
    .addOption(pluginOption())
    .option("--json", "print only the checks, as JSON")
    .action(async (paths: string[], options: VerifyOptions) => {
      finish(await (await import("./commands/verify.ts")).verify(paths, options));
    });

  mbs
    .command("converge")
    .description("rerun a model under refinement, and report each result's order, limit and error")
    .argument("<model>", "the .mbs file")
    .requiredOption("--param <name>", "the param to refine: a count is doubled, and anything else halved")
    .addOption(new Option("--levels <count>", "the number of runs (default: 4)").conflicts("values"))
    .option("--values <list>", "the param's values in SI, from coarse to fine, as in 4,8,16")
    .addOption(setOption())
    .addOption(pluginOption())
    .option("--json", "print only the estimates, as JSON")
    .action(async (file: string, options: ConvergeOptions) => {
      finish(await (await import("./commands/converge.ts")).converge(file, options));
    });

  mbs
    .command("list")
    .description("list the installed types")
    .argument("[kind]", "only those of one kind, such as joint")
    .addOption(pluginOption())
    .action(async (kind: string | undefined, options: PluginOptions) =>
      (await import("./commands/types.ts")).list(kind, options),
    );

  mbs
    .command("describe")
    .description("show a type's keys, units, defaults and source")
    .argument("<type>", "a name from mbs list, such as revolute")
    .addOption(pluginOption())
    .action(async (type: string, options: PluginOptions) =>
      (await import("./commands/types.ts")).describe(type, options),
    );

  addEditingCommands(mbs, finish);
  addPluginCommands(mbs.command("plugin").description("write and test a plugin"), finish);
  return mbs;
}

function addEditingCommands(mbs: Command, finish: (status: number) => void): void {
  mbs
    .command("init")
    .description("start a model from an example, or list the examples")
    .argument("[example]", "a name from the list, such as cable-pendulum")
    .argument("[file]", "the file or folder to write (default: <example>.mbs)")
    .action(async (example?: string, file?: string) => (await import("./commands/init.ts")).init(example, file));

  mbs
    .command("studio")
    .description("edit, run and watch a model in the browser")
    .argument("[model]", "the .mbs file, which need not exist yet, or a folder of them (default: this folder)")
    .option("--port <number>", "the port on 127.0.0.1 (default: 4627, or any that is free)")
    .addOption(new Option("--build <dir>", "write a page that needs no server into this folder").conflicts("port"))
    .action(async (model: string | undefined, options: StudioOptions) =>
      (await import("./commands/studio.ts")).studio(model, options),
    );

  mbs
    .command("fmt")
    .description("even out the spaces and indentation of models, in place")
    .argument("<paths...>", ".mbs files, or folders to search for them")
    .option("--check", "write nothing, and exit with 1 if a file would change")
    .action(async (paths: string[], options: FormatOptions) => {
      finish((await import("./commands/fmt.ts")).fmt(paths, options));
    });

  mbs
    .command("lsp")
    .description("serve an editor by the Language Server Protocol, on standard input and output")
    .addOption(pluginOption())
    // Editors pass these by convention.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async (options: PluginOptions) => (await import("./commands/lsp.ts")).lsp(options));
}

function addPluginCommands(plugin: Command, finish: (status: number) => void): void {
  plugin
    .command("new")
    .description("write a package with an element, a model and a test")
    .argument("<name>", "the name of the package, and of its new folder")
    .action(async (name: string) => (await import("./commands/plugin.ts")).create(name));

  plugin
    .command("test")
    .description("run the conformance kit on a plugin's elements, and verify its models")
    .argument("<dir>", "the folder of the package")
    .addOption(pluginOption())
    .action(async (folder: string, options: PluginOptions) => {
      finish(await (await import("./commands/plugin.ts")).test(folder, options));
    });
}

function pluginOption(): Option {
  return new Option("--plugin <path>", "load a plugin from a file or a package folder; may be repeated").argParser(
    collect,
  );
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function setOption(): Option {
  return new Option("--set <name=value>", "replace a param with an expression; may be repeated").argParser(addOverride);
}

function addOverride(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=]*[^=\s])\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write a name and a value, as in --set n=64 or --set "L=2 m".');
  return { ...earlier, [name]: value };
}

function seconds(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("Write a number of seconds, as in --checkpoint 60.");
}

function notEmpty(text: string): string {
  if (text === "") throw new InvalidArgumentError("Name a folder, or write . for this one.");
  return text;
}
