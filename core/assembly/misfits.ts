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

const inOrder = (owners: readonly Owner[]): Owner[] =>
  owners.toSorted((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0));

export function namesOf(owners: readonly Owner[]): string {
  const names = inOrder(owners)
    .slice(0, MAX_NAMED)
    .map(({ name, location }) => `"${name}"${location ? ` (line ${location.line})` : ""}`);
  if (owners.length > MAX_NAMED) names.push(`${owners.length - MAX_NAMED} more`);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** The multipliers and held coordinates whose entries count beside the largest of them. */
function conditionsBehind({ constraints }: System, vector: Float64Array): number[] {
  const owned = [...vector.keys()].filter((i) => vector[i] !== 0 && constraints.ownerOf(i));
  const largest = owned.reduce((most, i) => Math.max(most, Math.abs(vector[i]) || 0), 0);
  return owned.filter((i) => !(Math.abs(vector[i]) < 1e-6 * largest));
}

export const jointsOf = ({ constraints }: System, conditions: Iterable<number>): Owner[] => [
  ...new Set(Array.from(conditions, (index) => constraints.ownerOf(index)!)),
];

export const jointsBehind = (system: System, vector: Float64Array): Owner[] =>
  jointsOf(system, conditionsBehind(system, vector));

/** The joints that have these misfits, and those that they share a redundancy with. It overwrites the matrix. */
export function jointsAtOdds(system: System, misfits: Float64Array): Owner[] {
  const weighted = misfits.map((value, i) => value * system.scales.weights[i]);
  const unmet = conditionsBehind(system, weighted);
  return jointsOf(system, [...system.redundancy.partnersOf(unmet), ...unmet]);
}

export function refuse(message: string, hint: string, culprits: readonly Owner[]): never {
  throw new ModelError([{ severity: "error", message, hint, location: inOrder(culprits).at(-1)?.location }]);
}
