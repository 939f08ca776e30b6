import { ModelError } from "../model/diagnostic.ts";
import type { Owner } from "../system/blueprint.ts";
import type { System } from "../system/system.ts";

const MAX_NAMED = 12;

/** Writes by how much the state misses the joints' conditions at a level, and gives the largest weighted miss. */
export function findMisfits(system: System, level: number, into: Float64Array): number {
  system.assembler.conditions(level, into);
  system.constraints.heldErrors(level, into);
  return largestWeighted(system, into);
}

export function largestWeighted({ scales: { weights } }: System, vector: Float64Array, end = vector.length): number {
  let largest = 0;
  for (let i = 0; i < end; i++) largest = Math.max(largest, Math.abs(vector[i]) * weights[i]);
  return largest;
}

export function namesOf(owners: readonly Owner[]): string {
  const names = owners
    .slice(0, MAX_NAMED)
    .map(({ name, location }) => `"${name}"${location ? ` (line ${location.line})` : ""}`);
  if (owners.length > MAX_NAMED) names.push(`${owners.length - MAX_NAMED} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** The joints of the entries of `vector` that count beside its largest, among the multipliers and held coordinates. */
export function jointsBehind(system: System, vector: Float64Array): Owner[] {
  const owned = [...vector.keys()].filter((i) => vector[i] !== 0 && system.constraints.ownerOf(i));
  const largest = owned.reduce((most, i) => Math.max(most, Math.abs(vector[i]) || 0), 0);
  const counted = owned.filter((i) => !(Math.abs(vector[i]) < 1e-6 * largest));
  return [...new Set(counted.map((i) => system.constraints.ownerOf(i)!))];
}

export function refuse(message: string, hint: string, culprits: readonly Owner[]): never {
  throw new ModelError([{ severity: "error", message, hint, location: culprits.at(-1)?.location }]);
}
