import { aligned } from "../terminal.ts";
import type { Description, KeyDescription } from "./description.ts";

/** A description for a terminal. Each key takes two short lines, so that none needs a wide window. */
export function descriptionText({ kind, name, summary, usage, keys, members, facts }: Description): string {
  const keyRows = keys.flatMap((key) => [
    [key.name, key.summary],
    ["", detailsOf(key)],
  ]);
  const memberRows = members.map((member) => [member.usage, member.summary]);
  const blocks = [
    [`${kind} ${name}: ${summary}`],
    [`  ${usage}`],
    keys.length > 0 ? ["Keys", ...aligned(keyRows, "  ")] : [],
    members.length > 0 ? ["Members", ...aligned(memberRows, "  ")] : [],
    facts.map(([label, text]) => `${label}: ${text}`),
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function detailsOf({ takes, unit, fallback }: KeyDescription): string {
  const absent = fallback === "required" || fallback === "optional" ? fallback : `default ${fallback}`;
  return [takes, unit && `in ${unit}`, absent].filter(Boolean).join("; ");
}
