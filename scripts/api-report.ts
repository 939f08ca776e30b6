import { posix } from "node:path";

/** Reads a declaration file, by its path from the root of the emitted types. */
type Read = (path: string) => string;

interface Link {
  readonly path: string;
  /** `*` for the whole module. */
  readonly name: string;
}

/** A declaration file, which the compiler writes with each statement at the start of a line. */
class Module {
  /** By name, with overloads together. */
  readonly declarations = new Map<string, string>();
  readonly imports = new Map<string, Link>();
  readonly exports = new Map<string, Link>();
  readonly stars: string[] = [];
  /** Names that are exported for their type alone. */
  readonly typeOnly = new Set<string>();

  constructor(path: string, text: string) {
    const bare = text.replace(/^ *\/\*\*[^]*?\*\/\n/gm, "").replace(/^ +private (?!constructor).*\n/gm, "");
    for (const statement of bare.split(/^(?=[a-z])/m)) this.take(statement.trim(), path);
  }

  private take(statement: string, path: string): void {
    const declared = /^(export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const) (\w+)/.exec(
      statement,
    );
    if (declared) {
      const [, isExported, name] = declared;
      const text = statement.replace(/^(export )?(declare )?/, "").replace(/import\("[^"]+"\)\./g, "");
      this.declarations.set(name, [this.declarations.get(name), text].filter(Boolean).join("\n"));
      if (isExported) this.exports.set(name, { path, name });
      for (const [, from, used] of statement.matchAll(/import\("(\.[^"]+)"\)\.(\w+)/g)) {
        this.imports.set(used, { path: resolve(from, path), name: used });
      }
      return;
    }
    const [, verb, onlyTypes, clause, from] =
      /^(import|export) (type )?([^]+) from "(\.[^"]+)";$/.exec(statement) ?? [];
    if (!from) return;
    const target = resolve(from, path);
    const links = verb === "import" ? this.imports : this.exports;
    if (clause === "*") this.stars.push(target);
    for (const [, isType, name, alias = name] of clause.matchAll(/(type )?(\w+|\*(?= as))(?: as (\w+))?/g)) {
      links.set(alias, { path: target, name });
      if (verb === "export" && (onlyTypes || isType)) this.typeOnly.add(alias);
    }
  }
}

const resolve = (from: string, path: string): string => posix.join(posix.dirname(path), from).replace(/\.[jt]s$/, "");
const keyOf = ({ path, name }: Link): string => `${name} ${path}`;

class Declarations {
  private readonly read: Read;
  private readonly modules = new Map<string, Module>();

  constructor(read: Read) {
    this.read = read;
  }

  module(path: string): Module {
    if (!this.modules.has(path)) this.modules.set(path, new Module(path, this.read(`${path}.d.ts`)));
    return this.modules.get(path)!;
  }

  exportsOf(path: string): string[] {
    const { exports, stars } = this.module(path);
    return [...exports.keys(), ...stars.flatMap((star) => this.exportsOf(star))].toSorted();
  }

  /** Where an export is declared. */
  follow({ path, name }: Link): Link {
    if (name === "*") return { path, name };
    const { exports, stars } = this.module(path);
    const link = exports.get(name);
    if (link) return link.path === path ? link : this.follow(link);
    const star = stars.find((other) => this.exportsOf(other).includes(name));
    if (star === undefined) throw new Error(`${path} does not export ${name}`);
    return this.follow({ path: star, name });
  }

  membersOf(link: Link): Link[] {
    return link.name === "*" ? this.exportsOf(link.path).map((name) => this.follow({ path: link.path, name })) : [link];
  }

  textOf({ path, name }: Link): string {
    return this.module(path).declarations.get(name)!;
  }

  /** The declarations that one refers to. Names before a colon or a bracket are its own members and parameters. */
  usedBy(link: Link): Link[] {
    const { declarations, imports } = this.module(link.path);
    const words = this.textOf(link)
      .replace(/"[^"\n]*"/g, "")
      .match(/(?<![\w.])[A-Z]\w*\b(?!\??[:(])|(?<=typeof )\w+/g);
    return (words ?? []).flatMap((name) => {
      if (declarations.has(name)) return [{ path: link.path, name }];
      return imports.has(name) ? this.membersOf(this.follow(imports.get(name)!)) : [];
    });
  }
}

const section = (title: string, texts: readonly string[]): string =>
  `## ${title}\n\n\`\`\`ts\n${texts.join("\n\n")}\n\`\`\``;

/** Every export of these entries, by the name that users import, and then every type that those expose. */
export function apiReport(entries: Readonly<Record<string, string>>, read: Read): string {
  const all = new Declarations(read);
  const reached = new Map<string, Link>();
  const sections = Object.entries(entries).map(([title, path]) => {
    const texts = all.exportsOf(path).map((name) => {
      const link = all.follow({ path, name });
      const members = all.membersOf(link);
      for (const member of members) reached.set(keyOf(member), member);
      const text = members.map((member) => all.textOf(member)).join("\n");
      if (link.name === "*") return `namespace ${name} {\n${text.replace(/^/gm, "    ")}\n}`;
      const isHidden = all.module(path).typeOnly.has(name) && text.startsWith("class");
      return `${isHidden ? "// Only as a type.\n" : ""}${link.name === name ? "" : `// As ${name}.\n`}${text}`;
    });
    return section(`\`${title}\``, texts);
  });
  const exported = reached.size;
  for (const link of reached.values()) for (const used of all.usedBy(link)) reached.set(keyOf(used), used);
  const exposed = [...reached].slice(exported).toSorted(([a], [b]) => (a < b ? -1 : 1));
  const rest = section(
    "Not exported, but exposed by the above",
    exposed.map(([, link]) => all.textOf(link)),
  );
  return `${[...sections, rest].join("\n\n")}\n`;
}
