import {
  add,
  type BuildContext,
  type Expr,
  Graph,
  type Integral,
  type Node,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { asMoved, type SlopeCell } from "./beam-cell.ts";
import { commonPart, rowAbout } from "./rows.ts";

/** A force, and a moment about the point of the axis where it acts. */
interface Load {
  readonly force: Vec3;
  readonly moment: Vec3;
}

type AnyIntegral = Integral<string, Record<string, number | readonly number[]>, string>;
type AddCell = (cell: SlopeCell, body: BuildContext) => void;

/** The elastic and viscous force with which these integrals resist the motion of each node. */
function nodalForces(integrals: readonly AnyIntegral[]): (node: Node) => Vec3 {
  const points = integrals.flatMap(({ fields, points: table, physics }) =>
    table.map(({ weight, shapes, data }) => {
      const values = Object.entries(fields).map(([name, nodes]): [string, Vec3] => [
        name,
        vec.add(...nodes.map((node, a) => vec.scale(shapes[name][a], vec.from(node.displacement)))),
      ]);
      return { weight, ...physics(Object.fromEntries(values), data as never, {}) };
    }),
  );
  const weights = points.map(({ weight }) => weight);
  const [elastic, viscous] = (["strainEnergy", "dissipation"] as const).map((part) =>
    new Graph(points.map((point) => point[part] ?? 0)).reverse(weights),
  );
  const onComponent = (node: Node, k: number): Scalar =>
    add(elastic.get(node.displacement[k] as Expr) ?? 0, viscous.get(node.velocity[k] as Expr) ?? 0);
  return (node) => vec.from(node.displacement.map((_, k) => onComponent(node, k)));
}

const mix = (a: Vec3, b: Vec3, u: number): Vec3 => vec.add(vec.scale(1 - u, a), vec.scale(u, b));

/**
 * Section forces from the forces that cells put on their nodes. Unlike the stresses inside a cell, these balance the
 * loads on any mesh and with any energy.
 */
export class SectionForces {
  private readonly cells: readonly SlopeCell[];
  private readonly addCell: AddCell;
  private readonly body: BuildContext;
  private readonly loads = new Map<SlopeCell, Load[]>();

  constructor(cells: readonly SlopeCell[], addCell: AddCell, body: BuildContext) {
    this.cells = cells;
    this.addCell = addCell;
    this.body = body;
  }

  /** What the material further along applies to the section at a fraction of a cell. */
  at(cell: SlopeCell, u: number): Load {
    const spread = this.spreadLoad(cell);
    const [start, end] = [0, 1].map((side) => this.atEnd(cell, side, spread));
    const [first, here, last] = [0, u, 1].map((at) => asMoved(cell.axis(at, 0)));
    const offChord = vec.sub(here, mix(first, last, u));
    const force = mix(start.force, end.force, u);
    const sag = vec.scale((cell.length * u * (u - 1)) / 2, vec.cross(vec.sub(last, first), spread.force));
    return { force, moment: vec.add(mix(start.moment, end.moment, u), vec.cross(force, offChord), sag) };
  }

  /** An end node carries its share of the load along the cell as well as the section's force. */
  private atEnd(cell: SlopeCell, side: number, spread: Load): Load {
    const { force, moment } = this.loadsOf(cell).at(-side)!;
    const sign = 2 * side - 1;
    const share = cell.length / (cell.degree === 2 ? 6 : 2);
    const fixedEnd = cell.hasAxialSlopes
      ? vec.scale(cell.length ** 2 / 12, vec.cross(asMoved(cell.axis(side, 1)), spread.force))
      : vec.ZERO;
    return {
      force: vec.scale(sign, vec.sub(force, vec.scale(share, spread.force))),
      moment: vec.add(vec.scale(sign, vec.sub(moment, vec.scale(share, spread.moment))), fixedEnd),
    };
  }

  /** The load per length, inertia included. A middle node shows it, and otherwise the nodes about the cell do. */
  private spreadLoad(cell: SlopeCell): Load {
    const row = rowAbout(cell.drawn.ends[0], this.cells);
    const part = (name: keyof Load): Vec3 => {
      if (cell.degree === 2) return vec.scale(1.5 / cell.length, this.loadsOf(cell)[1][name]);
      const atNodes = row.slice(1).map((next, k) => {
        const total = vec.add(this.loadsOf(row[k])[1][name], this.loadsOf(next)[0][name]);
        return vec.scale(2 / (row[k].length + next.length), total);
      });
      return commonPart(atNodes);
    };
    return { force: part("force"), moment: part("moment") };
  }

  /** What each of a cell's nodes must be given to hold the cell as it is. */
  private loadsOf(cell: SlopeCell): Load[] {
    const known = this.loads.get(cell);
    if (known) return known;
    const integrals: AnyIntegral[] = [];
    const addIntegral = (integral: unknown): void => void integrals.push(integral as AnyIntegral);
    this.addCell(cell, { ...this.body, addIntegral });
    const forceOn = nodalForces(integrals);
    const [positions, axialSlopes] = ["position", "direction"].map((kind) =>
      cell.axisNodes.filter((node) => node.kind === kind),
    );
    const loads = positions.map((position, a) => {
      const slopes = [axialSlopes, ...cell.directorNodes].flatMap((nodes) => nodes[a] ?? []);
      return {
        force: forceOn(position),
        moment: vec.add(...slopes.map((node) => vec.cross(node.current, forceOn(node)))),
      };
    });
    this.loads.set(cell, loads);
    return loads;
  }
}
