import { Role, type SparsePattern } from "./types.ts";

/** A longer constraint row would fill too much of the matrix if all its unknowns were coupled. */
export const LONGEST_ROW = 200;

/** The free unknowns, gathered into nodes of rows that have the same neighbours. */
export interface NodeGraph {
  readonly rows: readonly (readonly number[])[];
  readonly neighbours: readonly Int32Array[];
}

function haveSameNeighbours({ rowStart, columns }: SparsePattern, isIn: Uint8Array, a: number, b: number): boolean {
  for (let i = rowStart[a], j = rowStart[b]; ; i++, j++) {
    while (i < rowStart[a + 1] && !isIn[columns[i]]) i++;
    while (j < rowStart[b + 1] && !isIn[columns[j]]) j++;
    if (i === rowStart[a + 1] || j === rowStart[b + 1]) return i === rowStart[a + 1] && j === rowStart[b + 1];
    if (columns[i] !== columns[j]) return false;
  }
}

/** Nodes are neighbours if the matrix couples them or they share a constraint. The rows of `without` are left out. */
export function nodeGraph(pattern: SparsePattern, roles: Uint8Array, without: readonly number[]): NodeGraph {
  const { size, rowStart, columns } = pattern;
  const isIn = roles.map((role) => Number(role === Role.Free));
  for (const row of without) isIn[row] = 0;
  const nodeOf = new Int32Array(size).fill(-1);
  const rows: number[][] = [];
  for (let row = 0; row < size; row++) {
    if (!isIn[row]) continue;
    if (rows.length === 0 || !haveSameNeighbours(pattern, isIn, rows[rows.length - 1][0], row)) rows.push([]);
    rows[(nodeOf[row] = rows.length - 1)].push(row);
  }
  const neighbours = rows.map(() => new Set<number>());
  const nodesIn = (row: number): number[] => {
    const nodes: number[] = [];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const node = nodeOf[columns[k]];
      if (node >= 0 && node !== nodes[nodes.length - 1]) nodes.push(node);
    }
    return nodes;
  };
  rows.forEach(([row], node) => nodesIn(row).forEach((other) => neighbours[node].add(other)));
  for (let row = 0; row < size; row++) {
    if (roles[row] !== Role.Multiplier || rowStart[row + 1] - rowStart[row] > LONGEST_ROW) continue;
    const joined = nodesIn(row);
    for (const node of joined) for (const other of joined) neighbours[node].add(other);
  }
  return { rows, neighbours: neighbours.map((nodes) => Int32Array.from(nodes)) };
}
