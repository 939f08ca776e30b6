import { createHash } from "node:crypto";
import { dirname, relative, resolve, sep } from "node:path";
import { type CompiledModel, parseModel } from "../../dsl/index.ts";
import { canonicalPath } from "../../library/files.ts";
import type { ModelFile } from "../model-file.ts";

/** What a run's numbers come from. It is stored, so that a hash must be worked out in the same way ever after. */
export interface Identity {
  /** The hash of the model's own text. */
  readonly model: string;
  /** The hash of each other file that it reads, by its path from the model's folder. */
  readonly files: Readonly<Record<string, string>>;
  readonly set: Readonly<Record<string, string>>;
  /** The formats whose files a checkpoint keeps, if there are any. */
  readonly formats?: readonly string[];
}

const sha256 = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");

/** The words and signs of a model, without its comments, spaces and blank lines. */
function wordsOf(text: string): string {
  const words = parseModel(text, "").tokens.map(({ image }) => (/^[;\r\n]/.test(image) ? "\n" : `${image} `));
  return words
    .join("")
    .replace(/\n+/g, "\n")
    .replace(/(?<=[{[(,] )\n|\n(?=[}\])])/g, "")
    .trim();
}

export function identify(file: ModelFile, { sources }: CompiledModel, set: Identity["set"] = {}): Identity {
  const texts = new Map([...sources].map(([path, text]) => [canonicalPath(path), text]));
  const main = canonicalPath(file.path);
  const hashOf = (path: string): string => sha256(texts.has(path) ? wordsOf(texts.get(path)!) : file.inputs.get(path)!);
  const nameOf = (path: string): string => relative(dirname(resolve(main)), path).replaceAll(sep, "/");
  const others = [...file.inputs.keys()].filter((path) => path !== main);
  return { model: hashOf(main), files: Object.fromEntries(others.map((path) => [nameOf(path), hashOf(path)])), set };
}

/** In words, how a model differs from what it was. Empty if it does not. */
export function changesBetween(then: Identity, now: Identity, modelPath: string): string[] {
  const [oldSet, newSet] = [then, now].map(({ set }) => new Map(Object.entries(set)));
  const settings = [...new Set([...oldSet.keys(), ...newSet.keys()])].flatMap((name) => {
    const [before, after] = [oldSet.get(name), newSet.get(name)];
    if (wordsOf(before ?? "") === wordsOf(after ?? "")) return [];
    return [`--set ${name} was ${before ?? "not given"} and is now ${after ?? "not given"}`];
  });
  const edits = then.model === now.model ? [] : [`${modelPath} has changed`];
  const files = [...new Set([...Object.keys(then.files), ...Object.keys(now.files)])].flatMap((name) => {
    if (then.files[name] === now.files[name]) return [];
    if (!Object.hasOwn(now.files, name)) return [`${name} is no longer read`];
    return [Object.hasOwn(then.files, name) ? `${name} has changed` : `${name} was not read before`];
  });
  const [wrote, writes] = [then, now].map(({ formats }) => formats?.join(", ") ?? "not given");
  const formats = wrote === writes ? [] : [`--format was ${wrote} and is now ${writes}`];
  return [...edits, ...files, ...settings, ...formats];
}

/** One hash, for a result that is the same only if the model and the release are. */
export function fingerprint({ model, files, set, formats = [] }: Identity, version: string): string {
  const settings = Object.entries(set).map(([name, value]) => `${name}=${wordsOf(value)}`);
  return sha256(JSON.stringify([model, files, settings.toSorted(), version, ...formats]));
}
