import { remembered } from "../../dsl/cache.ts";
import type { Renaming, TextEdit } from "../../dsl/service/index.ts";
import type { OpenModel, Workspace } from "./workspace.ts";

const placeOf = ({ file, start }: Pick<TextEdit, "file" | "start">): string => `${start} ${file}`;

/** Renames in every model that shares an edited file, since each of them would break otherwise. */
export function renameEverywhere(workspace: Workspace, file: string, offset: number, name: string): Renaming {
  const readers = new Map<string, OpenModel[]>();
  const readersOf = (path: string): OpenModel[] =>
    remembered(readers, path, () =>
      [path, ...workspace.includersOf(path, workspace.folders)].map((each) => workspace.model(each)),
    );
  const edits = new Map<string, TextEdit>();
  const done = new Set<string>();
  const places = [{ file, start: offset }];
  for (const place of places) {
    for (const { path, service } of readersOf(place.file)) {
      if (done.has(`${path}\n${placeOf(place)}`) || !service.nameAt(place.start, place.file)) continue;
      const result = service.rename(place.start, name, place.file);
      if ("refusal" in result) return path === file ? result : { refusal: `in ${path}: ${result.refusal}` };
      for (const edit of result.edits) {
        done.add(`${path}\n${placeOf(edit)}`);
        if (!edits.has(placeOf(edit))) places.push(edit);
        edits.set(placeOf(edit), edit);
      }
    }
  }
  return edits.size > 0 ? { edits: [...edits.values()] } : readersOf(file)[0].service.rename(offset, name);
}
