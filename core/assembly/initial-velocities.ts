import * as vec from "../expression/vector.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import { entryIndex, patternFromRows } from "../sparse/matrix.ts";
import { Role, type SparsePattern } from "../sparse/types.ts";
import type { Owner } from "../system/blueprint.ts";
import type { Gauges } from "../system/gauges.ts";
import type { System } from "../system/system.ts";
import { findMisfits, jointsBehind, largestWeighted, namesOf, refuse } from "./misfits.ts";
import { rigidVelocities } from "./rigid-motion.ts";
import { CONTRADICTS, formInertia, speedOf } from "./velocities.ts";

/** The velocities that are still open, as fewer unknowns: a body with a given motion has only its other rigid ones. */
interface Reduction {
  /** For each unknown of the system, the reduced ones that it is made of, and their factors. */
  readonly shares: (readonly [reduced: number, factor: number])[][];
  /** The row that stands for each held coordinate. */
  readonly heldRows: number[];
  readonly roles: number[];
}

/** Given velocities that miss by less than this share were only rounded. */
const ROUNDED = 2e-3;
const AXES = [vec.X, vec.Y, vec.Z];

/** Writes the given velocities into the state, and reduces the rest. */
function reduce(system: System, gauges: Gauges): Reduction {
  const { state, constraints, blueprint } = system;
  const roles: number[] = [];
  const shares: (Reduction["shares"][number] | undefined)[] = Array.from({ length: state.size }, () => undefined);
  const centers = gauges.gauge(blueprint.initialVelocities.flatMap(({ center }) => center)).read();
  blueprint.initialVelocities.forEach(({ nodes, velocity, angularVelocity }, g) => {
    const center = vec.from([...centers.subarray(3 * g, 3 * g + 3)]);
    const open = [
      ...(velocity ? [] : AXES.map((axis) => [axis, vec.ZERO])),
      ...(angularVelocity ? [] : AXES.map((axis) => [vec.ZERO, axis])),
    ];
    const isPlanar = nodes.some(({ kind, size }) => kind === "position" && size === 2);
    for (const node of nodes) {
      state.v.set(rigidVelocities(state, node, center, velocity ?? vec.ZERO, angularVelocity ?? vec.ZERO), node.index);
      for (let k = 0; k < node.size; k++) shares[node.index + k] = [];
    }
    for (const [slide, spin] of open) {
      if (isPlanar && (slide[2] !== 0 || spin[0] !== 0 || spin[1] !== 0)) continue;
      const factors = nodes.flatMap((node) =>
        rigidVelocities(state, node, center, slide, spin).map((factor, k) => [node.index + k, factor]),
      );
      const used = factors.filter(([, factor]) => factor !== 0);
      if (used.length > 0) roles.push(Role.Free);
      for (const [index, factor] of used) shares[index]!.push([roles.length - 1, factor]);
    }
  });
  const completed = shares.map((share, i): Reduction["shares"][number] => {
    if (i >= state.coordinates && constraints.roles[i] === Role.Held) return [];
    return share ?? [[roles.push(i < state.coordinates ? Role.Free : Role.Multiplier) - 1, 1]];
  });
  return { shares: completed, heldRows: constraints.held.map(() => roles.push(Role.Multiplier) - 1), roles };
}

function reduceMatrix(system: System, { shares, heldRows, roles }: Reduction): [SparsePattern, Float64Array] {
  const matrix = formInertia(system);
  const { rowStart, columns, size } = system.assembler.pattern;
  const forEachEntry = (visit: (row: number, column: number, value: number) => void): void => {
    for (let i = 0; i < size; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        for (const [row, a] of shares[i])
          for (const [column, b] of shares[columns[k]]) visit(row, column, a * b * matrix[k]);
      }
    }
    system.constraints.held.forEach(({ index }, h) => {
      for (const [column, factor] of shares[index]) {
        visit(heldRows[h], column, factor);
        visit(column, heldRows[h], factor);
      }
    });
  };
  const rows = roles.map((_, row) => new Set([row]));
  forEachEntry((row, column) => rows[row].add(column));
  const pattern = patternFromRows(rows);
  const values = system.arena.doubles(pattern.columns.length);
  forEachEntry((row, column, value) => (values[entryIndex(pattern, row, column)] += value));
  return [pattern, values];
}

/** The bodies with a given velocity that these joints hold. */
function givenBodiesAt(system: System, joints: readonly Owner[]): Owner[] {
  const { pattern } = system.assembler;
  const touched = new Set<number>();
  for (let i = 0; i < pattern.size; i++) {
    if (!joints.includes(system.constraints.ownerOf(i)!)) continue;
    touched.add(i);
    if (i >= system.state.coordinates)
      pattern.columns.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]).forEach((j) => touched.add(j));
  }
  const given = system.blueprint.initialVelocities;
  const held = given.filter(({ nodes }) =>
    nodes.some(({ index, size }) => [0, 1, 2].some((k) => k < size && touched.has(index + k))),
  );
  return (held.length > 0 ? held : given).map(({ owner }) => owner);
}

/**
 * Keeps the given velocities, and gives the others the least kinetic energy that the joints allow. Throws a `ModelError`
 * if they contradict the joints, and warns if they only nearly fit.
 */
export function applyInitialVelocities(system: System, gauges: Gauges, warn?: (warning: Diagnostic) => void): void {
  const { state, constraints, arena } = system;
  if (system.blueprint.initialVelocities.length === 0) return;
  const reduction = reduce(system, gauges);
  const { shares, heldRows, roles } = reduction;
  const [pattern, values] = reduceMatrix(system, reduction);
  const solver = system.services.linearSolver(arena, pattern, Uint8Array.from(roles));
  solver.factor(values);
  const errors = system.scratch(0);
  const reduced = arena.doubles(roles.length);
  const speed = Math.max(findMisfits(system, 1, errors), speedOf(system));
  // The open rigid motions are about the centre of mass, so they share no kinetic energy with the given ones.
  for (let pass = 0; pass < 3; pass++) {
    reduced.fill(0);
    for (const row of constraints.rows) reduced[shares[row][0][0]] = errors[row];
    constraints.held.forEach(({ index }, h) => (reduced[heldRows[h]] = errors[index]));
    solver.solve(reduced, reduced);
    for (let i = 0; i < state.coordinates; i++) for (const [k, factor] of shares[i]) state.v[i] -= factor * reduced[k];
    findMisfits(system, 1, errors);
  }
  state.commit();
  const misfit = largestWeighted(system, errors);
  if (misfit <= CONTRADICTS * speed) return;
  const joints = jointsBehind(system, errors);
  const bodies = givenBodiesAt(system, joints);
  const subject = `the initial velocity of ${namesOf(bodies)}`;
  const hint = "give only as many velocities as the joints leave free: the others are found for you";
  if (!(misfit <= ROUNDED * speed)) refuse(`${subject} contradicts ${namesOf(joints)}`, hint, bodies);
  const message = `${subject} misses ${namesOf(joints)} by ${((100 * misfit) / speed).toPrecision(2)} %, and was made to fit`;
  warn?.({ severity: "warning", message, hint, location: bodies.at(-1)?.location });
}
