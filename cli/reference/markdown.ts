import type { Registry } from "../../core/index.ts";
import { type Description, describeType, kindsOf } from "./description.ts";

const NOTICE = "<!-- Written by `npm run docs` from the schemas. Change those, not this page. -->";

/** The reference, by file name: an index, and a page for each kind. */
export function referencePages(registry: Registry): Map<string, string> {
  const pages = new Map<string, string>();
  const index: string[][] = [];
  for (const kind of kindsOf(registry)) {
    const types = registry.list(kind).map((definition) => describeType(definition, registry));
    pages.set(`${kind}.md`, page(`Types of ${kind}`, types.flatMap(section)));
    index.push([`[${kind}](${kind}.md)`, types.map(({ name }) => `[${code(name)}](${kind}.md#${name})`).join(", ")]);
  }
  const introduction = "Every built-in type, with its keys, units and defaults. `mbs describe TYPE` prints the same.";
  return pages.set("README.md", page("Reference", [introduction, table(["kind", "types"], index)]));
}

function page(title: string, blocks: readonly string[]): string {
  return `${[NOTICE, `# ${title}`, ...blocks].filter(Boolean).join("\n\n")}\n`;
}

function section({ name, summary, usage, keys, members, facts }: Description): string[] {
  const keyRows = keys.map((key) => [code(key.name), key.takes, key.unit && code(key.unit), key.fallback, key.summary]);
  const memberRows = members.map((member) => [code(member.usage), member.summary]);
  return [
    `## ${name}`,
    summary,
    `    ${usage}`,
    table(["key", "takes", "unit", "default", "meaning"], keyRows),
    table(["member", "meaning"], memberRows),
    facts.map(([label, text]) => `- ${label}: ${text}`).join("\n"),
  ];
}

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [headings, headings.map(() => "---"), ...rows].map(line).join("\n");
}

function code(text: string): string {
  return `\`${text}\``;
}
