import { remembered } from "../cache.ts";
import { fail } from "../report/mistake.ts";
import { type Body, childrenOf, type Statement, type Word } from "../syntax/tree.ts";
import { describeBinding } from "../values/value.ts";
import { type Binding, holdsValue, type Scope } from "./scope.ts";

const isPlainValue = (binding: Binding): boolean => holdsValue(binding) && binding.category !== "output";

function add<K>(table: Map<K, Binding[]>, key: K, binding: Binding): void {
  const others = table.get(key);
  const rival = others?.find(
    (each) => each.category === binding.category || (isPlainValue(each) && isPlainValue(binding)),
  );
  if (!rival) return void table.set(key, [...(others ?? []), binding]);
  const { file, line } = rival.location;
  if (rival.location === binding.location) {
    const hint = "in a loop, give it an index that differs on each turn, as in name[i]";
    fail(binding.location, `${describeBinding(binding)} is declared more than once`, hint);
  }
  const place = file === binding.location.file ? `line ${line}` : `line ${line} of ${file}`;
  fail(binding.location, `${describeBinding(rival)} is already declared, on ${place}`, "rename or remove one of them");
}

function familyIn<K>(
  table: Map<K, Binding[]>,
  key: K,
  name: string,
  { location, scope }: Binding,
): Map<number, Binding[]> {
  const existing = table.get(key)?.find(({ members }) => members);
  if (existing) return existing.members!;
  const members = new Map<number, Binding[]>();
  add(table, key, { category: "family", name, location, scope, members });
  return members;
}

export const wholeName = (home: Scope, name: string, indices: readonly number[]): string =>
  home.prefix + name + indices.map((index) => `[${index}]`).join("");

/** Enters a binding under its name and indices. */
export function enter(home: Scope, name: string, indices: readonly number[], binding: Binding): void {
  if (indices.length === 0) return add(home.names, name, binding);
  let members = familyIn(home.names, name, home.prefix + name, binding);
  for (let i = 1; i < indices.length; i++) {
    members = familyIn(members, indices[i - 1], wholeName(home, name, indices.slice(0, i)), binding);
  }
  add(members, indices.at(-1)!, binding);
}

/** Marks a name whose declaration has a mistake, so that its uses raise no more. */
export function spoil(home: Scope, { text, location }: Pick<Word, "text" | "location">): void {
  if (home.names.get(text)?.some(({ category }) => category === "broken")) return;
  add(home.names, text, { category: "broken", name: text, location, scope: home });
}

const declaredNames = new WeakMap<Statement, readonly string[]>();

function namesInBody(body: Body, inLoop: boolean): string[] {
  return body.flatMap((statement): string[] => {
    if (statement.is === "broken") return [...statement.names];
    if (statement.is === "if" || statement.is === "for") {
      return namesInBody(childrenOf(statement), inLoop || statement.is === "for");
    }
    if (statement.is === "template" || statement.is === "assignment") return [statement.name.text];
    if (!("indices" in statement)) return [];
    const isLocal = inLoop && statement.is === "value" && statement.role === "let" && statement.indices.length === 0;
    return isLocal ? [] : [statement.name.text];
  });
}

/** The names that a statement may declare in the scope around it. */
export function namesOf(statement: Statement): readonly string[] {
  return remembered(declaredNames, statement, () => [...new Set(namesInBody([statement], false))]);
}

export function holdsInclude(statement: Statement): boolean {
  return statement.is === "include" || childrenOf(statement).some(holdsInclude);
}
