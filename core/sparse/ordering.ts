import { dissect } from "./dissection.ts";
import { nodeGraph } from "./graph.ts";
import { positionsIn, rowsWithRole } from "./matrix.ts";
import { Role, type SparsePattern } from "./types.ts";

/** A row is dense if it is this many times longer than the mean. */
const DENSE_RATIO = 5;
/** An unknown is a hub if it takes part in more constraints than this. */
const HUB_CONSTRAINTS = 48;

/** Breadth-first searches over the rows that are not yet excluded. */
class LevelSearch {
  readonly parent: Int32Array;
  private readonly pattern: SparsePattern;
  private readonly excluded: Uint8Array;
  private readonly level: Int32Array;
  private readonly queue: Int32Array;

  constructor(pattern: SparsePattern, excluded: Uint8Array) {
    this.pattern = pattern;
    this.excluded = excluded;
    this.parent = new Int32Array(pattern.size);
    this.level = new Int32Array(pattern.size).fill(-1);
    this.queue = new Int32Array(pattern.size);
  }

  /** The component of `root`, nearest rows first, and its depth. */
  from(root: number): { rows: Int32Array; depth: number } {
    const { level, queue, parent, excluded } = this;
    const { rowStart, columns } = this.pattern;
    let count = 1;
    queue[0] = root;
    level[root] = 0;
    parent[root] = -1;
    for (let head = 0; head < count; head++) {
      const row = queue[head];
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const next = columns[k];
        if (excluded[next] || level[next] >= 0) continue;
        level[next] = level[row] + 1;
        parent[next] = row;
        queue[count++] = next;
      }
    }
    const depth = level[queue[count - 1]];
    for (let i = 0; i < count; i++) level[queue[i]] = -1;
    return { rows: queue.slice(0, count), depth };
  }
}

function countNeighbours({ rowStart, columns }: SparsePattern, roles: Uint8Array, row: number, role: number): number {
  let count = 0;
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (roles[columns[k]] === role) count++;
  return count;
}

export const isHub = (pattern: SparsePattern, roles: Uint8Array, row: number): boolean =>
  roles[row] === Role.Free &&
  pattern.rowStart[row + 1] - pattern.rowStart[row] > HUB_CONSTRAINTS &&
  countNeighbours(pattern, roles, row, Role.Multiplier) > HUB_CONSTRAINTS;

/**
 * A component by levels from one of its far ends (George and Liu 1979). The better supported end is the root, and so
 * is eliminated last: a cantilever then has no small pivot.
 */
function levelsFromEnd(search: LevelSearch, pattern: SparsePattern, roles: Uint8Array, seed: number): Int32Array {
  let near = search.from(seed);
  for (;;) {
    const far = search.from(near.rows[near.rows.length - 1]);
    if (far.depth <= near.depth) {
      const [atFar, atNear] = [far, near].map(({ rows }) => countNeighbours(pattern, roles, rows[0], Role.Held));
      return atFar >= atNear ? far.rows : search.from(near.rows[0]).rows;
    }
    near = far;
  }
}

/** The search forest with each subtree before its root and the largest subtree first, which suits branched systems. */
function subtreeOrder(byLevel: readonly number[], parent: Int32Array): number[] {
  const weight = new Int32Array(parent.length).fill(1);
  for (const row of byLevel.toReversed()) if (parent[row] >= 0) weight[parent[row]] += weight[row];
  const next = new Int32Array(parent.length);
  const order = Array<number>(byLevel.length).fill(0);
  let nextRoot = 0;
  for (const row of byLevel.toSorted((a, b) => weight[b] - weight[a])) {
    next[row] = parent[row] < 0 ? nextRoot : next[parent[row]];
    if (parent[row] < 0) nextRoot += weight[row];
    else next[parent[row]] += weight[row];
    order[next[row] + weight[row] - 1] = row;
  }
  return order;
}

/**
 * The rows around the root of a component, changed about so that those under constraint are eliminated first. Without
 * its last node a beam is held by that node; with it, it must already have met the multipliers of its clamp.
 */
function anchorRoot(pattern: SparsePattern, roles: Uint8Array, rows: number[], place: Int32Array, root: number): void {
  const around = Array.from(pattern.columns.subarray(pattern.rowStart[root], pattern.rowStart[root + 1]));
  const places = around.filter((row) => roles[row] === Role.Free && place[row] >= 0).map((row) => place[row]);
  places.sort((a, b) => a - b);
  const isLoose = (row: number): number => Number(countNeighbours(pattern, roles, row, Role.Multiplier) === 0);
  const sorted = places.map((at) => rows[at]).toSorted((a, b) => isLoose(a) - isLoose(b));
  sorted.forEach((row, i) => (rows[places[i]] = row));
}

/**
 * Puts each multiplier just after the last of its unknowns, where its pivot is no longer zero. It does not wait for a
 * hub among the `last` rows if it has other unknowns, since all the multipliers after a hub are coupled.
 */
function placeMultipliers(
  pattern: SparsePattern,
  roles: Uint8Array,
  rows: number[],
  last: readonly number[],
): Int32Array {
  const { size, rowStart, columns } = pattern;
  const hubs = new Set(last.filter((row) => isHub(pattern, roles, row)));
  const waiting = new Int32Array(size);
  const order: number[] = [];
  for (const row of rowsWithRole(roles, Role.Multiplier)) {
    let onHubs = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1] && hubs.size > 0; k++) if (hubs.has(columns[k])) onHubs++;
    waiting[row] = countNeighbours(pattern, roles, row, Role.Free) - onHubs || onHubs;
    if (waiting[row] === 0) order.push(row);
  }
  for (const row of rows.concat(
    last.filter((other) => !hubs.has(other)),
    [...hubs],
  )) {
    if (roles[row] !== Role.Free) continue;
    order.push(row);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (roles[columns[k]] === Role.Multiplier && --waiting[columns[k]] === 0) order.push(columns[k]);
    }
  }
  return new Int32Array(order);
}

/** For each place in an order, the earliest place that its row is coupled to. */
export function envelope({ size, rowStart, columns }: SparsePattern, order: Int32Array): Int32Array {
  const position = positionsIn(order, size);
  const first = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) {
    first[i] = i;
    for (let k = rowStart[order[i]]; k < rowStart[order[i] + 1]; k++) {
      const j = position[columns[k]];
      if (j >= 0 && j < first[i]) first[i] = j;
    }
  }
  return first;
}

function orderings(pattern: SparsePattern, roles: Uint8Array, last: readonly number[]): Int32Array[] {
  const excluded = roles.map((role) => Number(role === Role.Held));
  for (const row of last) excluded[row] = 1;
  const search = new LevelSearch(pattern, excluded);
  const byLevel: number[] = [];
  const ends: number[] = [];
  for (let seed = 0; seed < pattern.size; seed++) {
    if (excluded[seed]) continue;
    for (const row of levelsFromEnd(search, pattern, roles, seed)) {
      excluded[row] = 1;
      byLevel.push(row);
    }
    ends.push(byLevel.length);
  }
  return [byLevel.toReversed(), subtreeOrder(byLevel, search.parent)].map((rows) => {
    const place = positionsIn(new Int32Array(rows), pattern.size);
    for (let i = 0, component = 0; component < ends.length; component++) {
      let root = -1;
      for (; i < ends[component]; i++) {
        const row = byLevel[i];
        if (roles[row] === Role.Free && (root < 0 || place[row] > place[root])) root = row;
      }
      if (root >= 0) anchorRoot(pattern, roles, rows, place, root);
    }
    return placeMultipliers(pattern, roles, rows, last);
  });
}

function denseRows(pattern: SparsePattern, roles: Uint8Array): number[] {
  const { size, rowStart } = pattern;
  const dense: number[] = [];
  for (let row = 0; row < size; row++) {
    const isLong = rowStart[row + 1] - rowStart[row] > (DENSE_RATIO * rowStart[size]) / size;
    if (roles[row] !== Role.Held && (isLong || isHub(pattern, roles, row))) dense.push(row);
  }
  return dense;
}

/** The rows that are not held, in the order of nested dissection, with the dense rows last. */
export function dissectionOrder(pattern: SparsePattern, roles: Uint8Array): Int32Array {
  const dense = denseRows(pattern, roles);
  return placeMultipliers(pattern, roles, dissect(nodeGraph(pattern, roles, dense)), dense);
}

/**
 * The rows that are not held, in the order of elimination: reverse Cuthill-McKee or subtree by subtree, with or
 * without the dense rows last, whichever gives the smallest skyline.
 */
export function eliminationOrder(pattern: SparsePattern, roles: Uint8Array): Int32Array {
  const dense = denseRows(pattern, roles);
  const candidates = orderings(pattern, roles, []).concat(dense.length > 0 ? orderings(pattern, roles, dense) : []);
  const areas = candidates.map((order) => envelope(pattern, order).reduce((area, first, i) => area + i - first, 0));
  return candidates[areas.indexOf(Math.min(...areas))];
}
