import * as fs from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, parse, relative } from "node:path";
import { didYouMean } from "../../dsl/report/suggest.ts";
import manifest from "../../package.json" with { type: "json" };
import { CommandError, reason } from "../errors.ts";
import { ModelFile } from "../model-file.ts";
import { aligned, printable, stdout } from "../terminal.ts";

const isModel = (name: string): boolean => /\.mbs$/i.test(name);
const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** The models directly in examples/, and each folder there that holds one model with its data. */
function examples(): Map<string, string> {
  const root = join(dirname(createRequire(import.meta.url).resolve(`${manifest.name}/package.json`)), "examples");
  const found = new Map<string, string>();
  if (!exists(root)) throw new CommandError(`the examples are missing from ${root}`, "install the package again");
  for (const name of fs.readdirSync(root).toSorted()) {
    const path = join(root, name);
    const models = fs.statSync(path).isDirectory() ? fs.readdirSync(path).filter(isModel) : [];
    if (isModel(name)) found.set(parse(name).name, path);
    else if (models.length === 1) found.set(name, join(path, models[0]));
  }
  return found;
}

function list(all: ReadonlyMap<string, string>): void {
  const titleOf = (path: string): string => /^model\s+"(.*?)"/m.exec(fs.readFileSync(path, "utf8"))?.[1] ?? "";
  stdout.line("Start from one of these with: mbs init EXAMPLE [FILE]");
  for (const line of aligned(
    [...all].map(([name, path]) => [name, titleOf(path)]),
    "  ",
  ))
    stdout.line(line);
}

/** The files that a model reads, and those of its own stem, such as the source of its mesh. From its folder. */
function companionsOf(path: string): string[] {
  const model = new ModelFile(path, []);
  model.compile();
  const folder = fs.realpathSync(dirname(path));
  const read = [...model.inputs.keys()].map((file) => relative(folder, file));
  const namesakes = fs
    .readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && parse(entry.name).name === parse(path).name);
  return [...new Set([...read, ...namesakes.map(({ name }) => name)])].filter((name) => name !== basename(path));
}

function copy(source: string, target: string): string[] {
  const companions = companionsOf(source)
    .map((name) => ({ to: join(dirname(target), name), bytes: fs.readFileSync(join(dirname(source), name)) }))
    .filter(({ to, bytes }) => !(exists(to) && fs.readFileSync(to).equals(bytes)));
  const copies = [{ to: target, bytes: fs.readFileSync(source) }, ...companions];
  const taken = copies.find(({ to }) => exists(to));
  if (taken) {
    const hint = taken.to === target ? "name another file after the example" : "name a file in another folder";
    throw new CommandError(`${taken.to} exists already, so nothing was written`, hint);
  }
  for (const { to, bytes } of copies) {
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.writeFileSync(to, bytes, { flag: "wx" });
  }
  return copies.map(({ to }) => to);
}

function targetOf(file: string, name: string): string {
  const isFolder = file === "" || /[/\\]$/.test(file) || fs.statSync(file, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? join(file, `${name}.mbs`) : isModel(file) ? file : `${file}.mbs`;
}

export function init(example: string | undefined, file = ""): void {
  const all = examples();
  if (example === undefined) return list(all);
  const name = example.replace(/\.mbs$/i, "");
  const source = all.get(name);
  if (!source) {
    const hint = didYouMean(name, [...all.keys()]) ?? '"mbs init" lists them; the name of your file comes second';
    throw new CommandError(`there is no example "${name}"`, hint);
  }
  let written: string[];
  try {
    written = copy(source, targetOf(file, name));
  } catch (error) {
    throw error instanceof CommandError ? error : new CommandError(`cannot write ${file || name}: ${reason(error)}`);
  }
  const shown = printable(written[0]);
  stdout.line(
    `Wrote ${printable(written.join(", "))}. Run it with: mbs run ${/\s/.test(shown) ? `"${shown}"` : shown}`,
  );
}
