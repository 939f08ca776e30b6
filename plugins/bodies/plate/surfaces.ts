import {
  type BuildContext,
  define,
  field,
  gaussLegendre,
  type PathPiece,
  type PlateCell,
  type PlateMesh,
  type PlateVertex,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { areParallel, formatPoint, SAME_DIRECTION, snap, turned } from "../../common/geometry.ts";
import { countCells } from "../beam/meshing.ts";
import { endOf, lengthOf, meets, startOf } from "../paths/pieces.ts";

/** A profile this near its axis, as a share of its length, lies on it. */
const ON_AXIS = 1e-6;

const count = (length: number): number[] => Array.from({ length }, (_, i) => i);

function twoCounts(divisions: readonly number[] | undefined, meaning: string, body: BuildContext): readonly number[] {
  if (divisions?.length === 2) return divisions;
  return body.fail("this surface needs two divisions", { key: "divisions", hint: `write divisions = [${meaning}]` });
}

/** Cells in rows, from the vertex at each crossing of a grid, and the point at fractions of the cell (i, j). */
function gridCells(
  [n1, n2]: readonly number[],
  vertex: (i: number, j: number) => number,
  at: (i: number, j: number, u: number, v: number) => ReturnType<PlateCell["at"]>,
): PlateCell[] {
  return count(n1 * n2).map((index) => {
    const [i, j] = [index % n1, Math.floor(index / n1)];
    const corners = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)] as const;
    return { index, corners, at: (u, v) => at(i, j, u, v) };
  });
}

export const patch = define("surface", {
  name: "patch",
  summary: "A flat rectangle or parallelogram. Its normal is the cross product of the first edge and the second.",
  keys: {
    corner: field.vector("where both edges start", "m"),
    edge1: field.vector("from there to the next corner", "m"),
    edge2: field.vector("from there to the other next corner", "m"),
  },
  positional: ["corner", "edge1", "edge2"],
  create({ corner, edge1, edge2 }, context) {
    if (vec.norm(edge1) === 0 || vec.norm(edge2) === 0 || areParallel(vec.unit(edge1), vec.unit(edge2))) {
      context.fail("the edges span no area", { key: "edge2", hint: "give two vectors in different directions" });
    }
    const directions = [snap(vec.unit(edge1)), snap(vec.unit(edge2))] as const;
    const normal = snap(vec.unit(vec.cross(edge1, edge2)));
    function mesh(divisions: readonly number[] | undefined, body: BuildContext): PlateMesh {
      const [n1, n2] = twoCounts(divisions, "along edge1, along edge2", body);
      const [du, dv] = [vec.scale(1 / n1, edge1), vec.scale(1 / n2, edge2)];
      const point = (i: number, j: number): Vector3 =>
        vec.add(corner, vec.scale(i / n1, edge1), vec.scale(j / n2, edge2));
      return {
        vertices: count(n2 + 1).flatMap((j) =>
          count(n1 + 1).map((i) => ({ position: point(i, j), directions, normal })),
        ),
        cells: gridCells(
          [n1, n2],
          (i, j) => i + j * (n1 + 1),
          (i, j, u, v) => ({ position: point(i + u, j + v), du, dv }),
        ),
      };
    }
    return { mesh };
  },
});

/** A profile and the turn that sweeps it. */
interface Sweep {
  readonly pieces: readonly PathPiece[];
  readonly center: Vector3;
  readonly axis: Vector3;
  /** The angle at which the first cells start, and that by which `u` turns in all. */
  readonly first: number;
  readonly turn: number;
  readonly isWhole: boolean;
}

/** Points along a profile, from the centre, each with the length that it stands for. */
function samplesOf(pieces: readonly PathPiece[], center: Vector3): { arm: Vector3; step: Vector3 }[] {
  return pieces.flatMap((piece) =>
    gaussLegendre(16).map(({ at, weight }) => {
      const { position, tangent } = piece.at(at * piece.length);
      return { arm: vec.sub(position, center), step: vec.scale(weight * piece.length, tangent) };
    }),
  );
}

function checkProfile(pieces: readonly PathPiece[], center: Vector3, axis: Vector3, context: BuildContext): void {
  const refuse = (message: string, hint: string): never => context.fail(message, { key: "profile", hint });
  const length = lengthOf(pieces);
  const slack = ON_AXIS * length;
  const spokeOf = (position: Vector3): Vector3 => vec.reject(vec.sub(position, center), axis);
  const ends = [startOf(pieces[0]), ...pieces.map(endOf)];
  const inner = samplesOf(pieces, center).map(({ arm }) => vec.reject(arm, axis));
  inner.push(...ends.slice(1, -1).map(({ position }) => spokeOf(position)));
  const outward = vec.unit(inner[0]);
  const spokes = [...inner, ...ends.map(({ position }) => spokeOf(position))];
  if (spokes.some((spoke, k) => !(vec.dot(spoke, outward) > (k < inner.length ? slack : -slack)))) {
    refuse("the profile meets or crosses the axis", "keep it to one side; only its ends may lie on the axis");
  }
  if (spokes.some((spoke) => vec.norm(vec.reject(spoke, outward)) > 100 * slack)) {
    refuse("the profile and the axis do not lie in one plane", "check `axis` and `center`");
  }
  for (const { position, tangent } of ends) {
    if (vec.norm(spokeOf(position)) > slack || Math.abs(vec.dot(tangent, axis)) < 100 * SAME_DIRECTION) continue;
    refuse(`the surface comes to a point at ${formatPoint(position, 3)}`, "leave a small hole there");
  }
  const joined = meets(pieces.at(-1)!, pieces[0], length) ? [...pieces, pieces[0]] : pieces;
  joined.slice(1).forEach((piece, i) => {
    const { position, tangent } = startOf(piece);
    if (vec.norm(vec.sub(tangent, endOf(joined[i]).tangent)) < 100 * SAME_DIRECTION) return;
    refuse(
      `the profile has a kink at ${formatPoint(position, 3)}`,
      "round it with an arc, or make two plates and join their rims with `fixed`",
    );
  });
}

/** Whether turning forwards makes a normal that points away from the axis or, on a flat surface, along it. */
function facesOut(pieces: readonly PathPiece[], center: Vector3, axis: Vector3): boolean {
  let [outwards, upwards] = [0, 0];
  for (const { arm, step } of samplesOf(pieces, center)) {
    const area = vec.cross(vec.cross(axis, arm), step);
    outwards += vec.dot(area, vec.unit(vec.reject(arm, axis)));
    upwards += vec.dot(area, axis);
  }
  return (Math.abs(outwards) > SAME_DIRECTION * Math.abs(upwards) ? outwards : upwards) > 0;
}

function sweptMesh(sweep: Sweep, divisions: readonly number[] | undefined, body: BuildContext): PlateMesh {
  const { pieces, center, axis, first, turn, isWhole } = sweep;
  const [around, along] = twoCounts(divisions, "around the axis, along the profile", body);
  const fewest = Math.ceil(Math.abs(turn) / (Math.PI / 2) - SAME_DIRECTION);
  if (around < fewest) {
    const hint = `write at least ${fewest} for the first`;
    body.fail("one element would turn through more than 90 deg", { key: "divisions", hint });
  }
  const spans = countCells(pieces, [along], body).flatMap((cells, p) =>
    count(cells).map((k) => ({ piece: pieces[p], k, length: pieces[p].length / cells })),
  );
  const at = (i: number, j: number, u: number, v: number): ReturnType<PlateCell["at"]> => {
    const { piece, k, length } = spans[j];
    const { position, tangent } = piece.at((k + v) * length);
    const angle = first + (turn * (i + u)) / around;
    const arm = turned(axis, angle, vec.sub(position, center));
    const du = vec.scale(turn / around, vec.cross(axis, arm));
    return { position: vec.add(center, arm), du, dv: vec.scale(length, turned(axis, angle, tangent)) };
  };
  const vertices: PlateVertex[] = [];
  const add = (position: Vector3, a: Vector3, b: Vector3): number => {
    const directions = [snap(vec.unit(a)), snap(vec.unit(b))] as const;
    return vertices.push({ position, directions, normal: snap(vec.unit(vec.cross(...directions))) }) - 1;
  };
  const rowAt = (j: number): number[] => {
    const [span, v] = j < along ? [j, 0] : [j - 1, 1];
    const start = at(0, span, 0, v);
    if (vec.norm(vec.reject(vec.sub(start.position, center), axis)) <= ON_AXIS * lengthOf(pieces)) {
      return Array<number>(around + 1).fill(add(start.position, at(0, span, 0, 0.5).du, vec.reject(start.dv, axis)));
    }
    const points = count(isWhole ? around : around + 1).map((i) => at(i, span, 0, v));
    const row = points.map(({ position, du, dv }) => add(position, du, dv));
    return isWhole ? [...row, row[0]] : row;
  };
  const isLoop = meets(pieces.at(-1)!, pieces[0], lengthOf(pieces));
  const rows = count(along).map(rowAt);
  rows.push(isLoop ? rows[0] : rowAt(along));
  return { vertices, cells: gridCells([around, along], (i, j) => rows[j][i], at), rims: [rows[0], rows[along]] };
}

export const revolved = define("surface", {
  name: "revolved",
  summary:
    "The surface that a smooth profile sweeps about an axis. Its normal points away from the axis, " +
    "or along it if the surface is flat. Its divisions count around the axis, then along the profile.",
  keys: {
    profile: field.reference("a path in one plane with the axis, which its ends may touch", "path"),
    axis: field.direction("the direction of the axis").default(vec.Z),
    center: field.vector("a point of the axis", "m").default(vec.ZERO),
    angle: field.number("how far it turns; a whole turn if left out", "rad").optional(),
  },
  positional: ["profile", "axis", "center", "angle"],
  create({ profile, axis, center, angle = 2 * Math.PI }, context) {
    const excess = Math.abs(angle) - 2 * Math.PI;
    if (angle === 0 || excess > 100 * SAME_DIRECTION) {
      const hint = "write an angle such as 90 deg, or leave it out";
      context.fail("the angle must be more than nothing, and at most a whole turn", { key: "angle", hint });
    }
    const pieces = profile.pieces(0);
    checkProfile(pieces, center, axis, context);
    const isWhole = excess > -100 * SAME_DIRECTION;
    const size = isWhole ? 2 * Math.PI : Math.abs(angle);
    const turn = facesOut(pieces, center, axis) ? size : -size;
    const first = isWhole || turn * angle > 0 ? 0 : angle;
    return { mesh: (divisions, body) => sweptMesh({ pieces, center, axis, first, turn, isWhole }, divisions, body) };
  },
});
