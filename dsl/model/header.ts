import { field, type Model, vec, type Vector3 } from "../../core/index.ts";
import { ALREADY_REPORTED, errorAt, trial } from "../report/mistake.ts";
import type { StatementOf } from "../syntax/tree.ts";
import { matchKeys, scoped } from "./blocks.ts";
import type { Context } from "./context.ts";
import { readField } from "./fields.ts";
import type { Lazy } from "./scope.ts";

const KEYS = {
  space: field.word("whether the model lies in the x-y plane", ["planar", "spatial"]).spec,
  gravity: field.vector("the acceleration of gravity", "m/s^2").spec,
};

export type Header = Pick<Model, "title" | "space" | "gravity">;

/** Tells the context how to find the model's space, and returns a function that reads the whole `model` statement. */
export function openHeader(statements: readonly StatementOf<"model" | "broken">[], context: Context): () => Header {
  const [first, ...others] = statements.filter((statement) => statement.is === "model");
  const header: StatementOf<"model"> | undefined = first;
  const { report, root, sources } = context;
  for (const { location } of others) {
    const hint = `keep only the one on line ${first.location.line} of ${first.location.file}`;
    report.add([errorAt(location, 'a model has one "model" statement', hint)]);
  }
  const { given, mistake } = header
    ? matchKeys(
        { name: "model", location: header.location, args: scoped(header.properties, root), complete: header.complete },
        { keys: Object.keys(KEYS), positional: [], required: [], example: () => "" },
      )
    : { given: undefined, mistake: statements.length > 0 ? ALREADY_REPORTED : undefined };
  report.add(mistake?.diagnostics ?? []);

  const [space, gravity] = [given?.get("space")?.value, given?.get("gravity")?.value];
  const known: Lazy<{ planar: boolean }> = {};
  context.isPlanar = (): boolean => {
    if (!space && mistake) throw ALREADY_REPORTED;
    if (!space) return false;
    const read = (): { planar: boolean } => ({
      planar: readField(KEYS.space, "space", space, root, context) === "planar",
    });
    return context.once(known, "space", space.location, read).planar;
  };
  return () => ({
    title: header?.title?.text ?? sources.main.path.replace(/^.*[/\\]|\.mbs$/gi, ""),
    space: trial(context.isPlanar) === true ? "planar" : "spatial",
    gravity:
      (gravity && report.attempt(() => readField(KEYS.gravity, "gravity", gravity, root, context) as Vector3)) ??
      vec.ZERO,
  });
}
