import type { FileAccess } from "../../core/index.ts";
import { compileModel } from "../compile.ts";
import { isA } from "../syntax/layout.ts";
import { parseModel } from "../syntax/parse.ts";
import { Name } from "../syntax/tokens.ts";
import { Meanings } from "./meanings.ts";
import { type Entity, Outline } from "./outline.ts";
import { type Reference, referencesOf } from "./references.ts";
import type { Renaming, ServiceOptions, TextEdit } from "./types.ts";

export function applyEdits(text: string, edits: readonly Omit<TextEdit, "file">[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);
}

/** The words that must change together: one may mean several entities, as a member of either of two templates does. */
function editsFor(chosen: Reference, references: readonly Reference[], text: string): TextEdit[] {
  const entities = new Set<Entity>(chosen.entities);
  const edits = new Map<string, TextEdit>();
  const placeOf = ({ word }: Reference): string => `${word.start} ${word.location.file}`;
  const namesakes = references.filter(({ word }) => word.text === chosen.word.text);
  for (let known = -1; known < entities.size + edits.size;) {
    known = entities.size + edits.size;
    for (const reference of namesakes) {
      if (!edits.has(placeOf(reference)) && !reference.entities.some((entity) => entities.has(entity))) continue;
      const { start, end, location } = reference.word;
      edits.set(placeOf(reference), { file: location.file, start, end, text });
      for (const entity of reference.entities) entities.add(entity);
    }
  }
  return [...edits.values()];
}

/** Which words mean which declarations, whatever they are called. */
function linksOf(references: readonly Reference[], { entities }: Outline): string[] {
  const numbers = new Map(entities.map((entity, i) => [entity, i]));
  return references.map((reference) => reference.entities.map((entity) => numbers.get(entity)).join());
}

/** Why the edited model would not mean the same, if it would not. */
function harmOf(
  edits: readonly TextEdit[],
  before: readonly Reference[],
  outline: Outline,
  options: ServiceOptions,
): string | undefined {
  const { texts } = outline.sources;
  const edited = (path: string): string =>
    applyEdits(
      texts.get(path)!,
      edits.filter(({ file }) => file === path),
    );
  const { files: disk } = options;
  const files: FileAccess | undefined = disk && {
    resolve: (name, from) => disk.resolve(name, from),
    read: (path) => (texts.has(path) ? new TextEncoder().encode(edited(path)) : disk.read(path)),
  };
  const [text, changed] = [edited(options.file), { ...options, files }];
  const renamed = new Outline(text, changed);
  const after = referencesOf(new Meanings(renamed, options.registry));
  const links = linksOf(before, outline);
  if (renamed.entities.length !== outline.entities.length) return "that name is taken";
  const moved = linksOf(after, renamed).findIndex((link, i) => link !== links[i]);
  if (moved >= 0) {
    const { line, file } = after[moved].word.location;
    return `it would change what "${after[moved].word.text}" means on line ${line} of ${file}`;
  }
  const errorsIn = (source: string, where: ServiceOptions): string[] =>
    compileModel(source, where).diagnostics.flatMap(({ severity, message }) => (severity === "error" ? message : []));
  const [old, now] = [errorsIn(texts.get(options.file)!, options), errorsIn(text, changed)];
  return now.length > old.length ? now.find((message) => !old.includes(message)) : undefined;
}

export function renaming(
  chosen: Reference,
  name: string,
  references: readonly Reference[],
  outline: Outline,
  options: ServiceOptions,
): Renaming {
  const [token] = parseModel(name, "").tokens;
  if (!isA(token, Name) || token.image !== name) {
    return { refusal: `"${name}" is not a name: start with a letter, and go on with letters, digits or _` };
  }
  if (!outline.isWhole)
    return { refusal: "mend the syntax errors and includes first, since they may hide uses of the name" };
  const edits = editsFor(chosen, references, name);
  const harm = harmOf(edits, references, outline, options);
  return harm ? { refusal: `cannot rename "${chosen.word.text}" to "${name}": ${harm}` } : { edits };
}
