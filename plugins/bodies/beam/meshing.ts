import {
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  type PathPiece,
  type Station,
  vec,
} from "../../../core/index.ts";
import { SAME_DIRECTION } from "../../common/geometry.ts";
import { sweepOf } from "../paths/pieces.ts";
import type { FramedPiece } from "./centreline.ts";

/** The number of cells of each piece. A single count is shared so that the longest cell is as short as can be. */
export function countCells(
  pieces: readonly PathPiece[],
  divisions: readonly number[],
  context: BuildContext,
): number[] {
  const key = "divisions";
  if (divisions.length !== 1 && divisions.length !== pieces.length) {
    const has = pieces.length === 1 ? "one piece" : `${pieces.length} pieces`;
    context.fail(`there are ${divisions.length} counts, but the path has ${has}`, {
      key,
      hint: "write one count for each piece, or one for the whole beam",
    });
  }
  const counts = divisions.length === pieces.length ? [...divisions] : share(pieces, divisions[0], context);
  const sweep = Math.max(...pieces.map((piece, i) => sweepOf(piece) / counts[i]));
  const bend = `one element bends through ${Math.round((sweep * 180) / Math.PI)} deg`;
  const detail = { key, hint: "use more divisions, for at most 90 deg each" };
  if (sweep > Math.PI + SAME_DIRECTION) context.fail(bend, detail);
  if (sweep > Math.PI / 2 + SAME_DIRECTION) context.warn(bend, detail);
  return counts;
}

function share(pieces: readonly PathPiece[], total: number, context: BuildContext): number[] {
  if (total < pieces.length) {
    const hint = `write at least ${pieces.length}`;
    context.fail(`each of the path's ${pieces.length} pieces needs an element`, { key: "divisions", hint });
  }
  const counts = pieces.map(() => 1);
  const cellLength = (i: number): number => pieces[i].length / counts[i];
  for (let left = total - pieces.length; left > 0; left--) {
    counts[counts.reduce((coarsest, _, i) => (cellLength(i) > cellLength(coarsest) * (1 + 1e-12) ? i : coarsest), 0)]++;
  }
  return counts;
}

/** Whether the cross-section at the end of one piece is that at the start of another. */
function runsOn(before: FramedPiece, after: FramedPiece): boolean {
  const [end, start] = [before.at(before.piece.length).axes, after.at(0).axes];
  return end.every((row, i) => vec.norm(vec.sub(row, start[i])) < SAME_DIRECTION);
}

interface Divided {
  readonly framed: FramedPiece;
  readonly count: number;
}

function meshOf(run: readonly Divided[], closed: boolean, straightAtRest: boolean): BeamMesh {
  const total = run.reduce((sum, { count }) => sum + count, 0);
  const cells: BeamCell[] = [];
  const pieces = run.map(({ framed, count }) => {
    const { length } = framed.piece;
    for (let k = 0; k < count; k++) {
      const next = cells.length + 1;
      const at = (fraction: number): Station => framed.at(((k + fraction) / count) * length);
      cells.push({ ends: [cells.length, closed && next === total ? 0 : next], length: length / count, at });
    }
    return { piece: framed.piece, cells: cells.slice(-count) };
  });
  const stations = cells.map((cell) => cell.at(0));
  if (!closed) stations.push(cells.at(-1)!.at(1));
  return { stations, cells, pieces, closed, straightAtRest };
}

/** One mesh for each stretch between kinks. A loop without any is one closed mesh. */
export function meshesOf(
  pieces: readonly FramedPiece[],
  counts: readonly number[],
  isLoop: boolean,
  straightAtRest: boolean,
): BeamMesh[] {
  const runs: Divided[][] = [];
  pieces.forEach((framed, i) => {
    if (i === 0 || !runsOn(pieces[i - 1], framed)) runs.push([]);
    runs.at(-1)!.push({ framed, count: counts[i] });
  });
  const closed = isLoop && runs.length === 1 && runsOn(pieces.at(-1)!, pieces[0]);
  return runs.map((run) => meshOf(run, closed, straightAtRest));
}
