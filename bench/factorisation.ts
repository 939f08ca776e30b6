/** Races Eigen's SparseLU on the matrices of meshes with 12 unknowns a node. */
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { multiply } from "../core/sparse/matrix.ts";
import { createLinearSolver } from "../core/sparse/solver.ts";
import { Role, type SparsePattern } from "../core/sparse/types.ts";
import { Arena } from "../core/wasm/arena.ts";
import { formatSeconds } from "../viewer/format.ts";
import { outputOf } from "./contestants.ts";
import { meshPattern, meshValues } from "./factorisation-matrix.ts";
import type { Measurement } from "./measurements.ts";

const CACHE = "node_modules/.cache/limber";
const PROGRAM = `${CACHE}/factorisation`;
const MATRIX = `${CACHE}/factorisation.bin`;
const EIGEN = process.env.EIGEN_INCLUDE ?? "/usr/include/eigen3";
const UNKNOWNS = 12;
const TOLERANCE = 1e-10;

const MESHES = [
  { name: "30 x 30 plate", elements: [30, 30], skew: 0 },
  { name: "the same, not symmetric", elements: [30, 30], skew: 0.1 },
  { name: "8 x 8 x 8 solid", elements: [8, 8, 8], skew: 0 },
];

interface Timing {
  readonly factor: number;
  readonly solve: number;
  readonly error: number;
}

function compileEigen(): boolean {
  mkdirSync(CACHE, { recursive: true });
  const flags = ["-O3", "-march=native", "-DNDEBUG", `-I${EIGEN}`];
  return spawnSync("g++", [...flags, "bench/factorisation.cpp", "-o", PROGRAM]).status === 0;
}

function timeEigen({ size, rowStart, columns }: SparsePattern, values: Float64Array, rounds: number): Timing {
  const arrays = [Int32Array.of(size), rowStart, columns, values];
  writeFileSync(MATRIX, Buffer.concat(arrays.map((array) => new Uint8Array(array.slice().buffer))));
  const [factor, solve, error] = outputOf(PROGRAM, [MATRIX, String(rounds)])
    .split(" ")
    .map(Number);
  return { factor, solve, error };
}

function bestSeconds(rounds: number, work: () => unknown): number {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / 1e6);
  }
  return best;
}

function timeOurs(arena: Arena, pattern: SparsePattern, values: Float64Array, rounds: number): Timing {
  const solver = createLinearSolver(arena, pattern, new Uint8Array(pattern.size).fill(Role.Free));
  const [forces, solution] = [arena.doubles(pattern.size), arena.doubles(pattern.size)];
  multiply(pattern, values, new Float64Array(pattern.size).fill(1), forces);
  const factor = bestSeconds(rounds, () => solver.factor(values));
  const solve = bestSeconds(rounds, () => solver.solve(forces, solution));
  return { factor, solve, error: solution.reduce((worst, value) => Math.max(worst, Math.abs(value - 1)), 0) };
}

function lineOf(side: string, { factor, solve, error }: Timing): string[] {
  return [
    `  ${side}`,
    `factorise ${formatSeconds(factor)}`,
    `solve ${formatSeconds(solve)}`,
    `error ${error.toExponential(0)}`,
  ];
}

/** The times are CPU times, after the analysis of the pattern. Two more rounds warm each side up. */
export function factorisation(rounds: number): Measurement {
  const withEigen = compileEigen();
  const lines = withEigen ? [] : [["Only our side runs. Eigen needs g++, and libeigen3-dev or EIGEN_INCLUDE."]];
  let sound = true;
  for (const { name, elements, skew } of MESHES) {
    const arena = new Arena();
    const pattern = meshPattern(elements, UNKNOWNS);
    const values = meshValues(arena, pattern, skew);
    const ours = timeOurs(arena, pattern, values, rounds + 2);
    const theirs = withEigen ? timeEigen(pattern, values, rounds + 2) : undefined;
    lines.push([name, `n = ${pattern.size}`, "CPU time"], lineOf("Limber", ours));
    if (theirs) {
      const ratios = [theirs.factor / ours.factor, theirs.solve / ours.solve].map((ratio) => ratio.toFixed(2));
      lines.push(lineOf("Eigen SparseLU", theirs), ["  ratio", ...ratios]);
    }
    sound &&= ours.error < TOLERANCE && (theirs?.error ?? 0) < TOLERANCE;
  }
  return { lines, sound };
}
