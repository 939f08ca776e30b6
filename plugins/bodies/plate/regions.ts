import {
  type Body,
  gaussLegendre,
  interpolateReference,
  type Physics,
  type PlateGeometry,
  type Region,
  type RegionIntegral,
  type Scalar,
  type Site,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { areParallel, snap } from "../../common/geometry.ts";
import { endsOf, type Side, type Spot, spotOn, type Topology } from "./topology.ts";

type PlateLike = Body & { readonly plate: PlateGeometry };
/** The weight is a share of the cell's fractions; `along` is set on an edge, to the derivative that runs along it. */
type Point = Spot & { readonly weight: number; readonly along?: "du" | "dv" };

type Name = "value" | "du" | "dv";

interface Measured {
  readonly weight: number;
  readonly shapes: Record<Name, readonly number[]>;
  readonly data: Record<Name, readonly number[]> & { perSize: number };
}

/** Exact for an even load on a flat cell, and nearly so for a pressure on a bent one. */
const RULE = gaussLegendre(3);

/** The undeformed geometry at a point, as the element has it. */
function measured(plate: PlateGeometry, { cell, u, v, weight, along }: Point): Measured {
  const surface = plate.midSurface(cell);
  const shapes = surface.shapes(u, v);
  const [value, du, dv] = [shapes.value, shapes.du, shapes.dv].map((of) =>
    vec.from(interpolateReference(surface.nodes, of)),
  );
  const size = vec.norm(along ? { du, dv }[along] : vec.cross(du, dv));
  return { weight: weight * size, shapes, data: { value, du, dv, perSize: 1 / size } };
}

function integralOver(plate: PlateGeometry, groups: () => Point[][], isWhole: boolean): RegionIntegral {
  let total: number | undefined;
  return {
    measure: () =>
      (total ??= groups()
        .flat()
        .reduce((sum, point) => sum + measured(plate, point).weight, 0)),
    add(context, pointwise) {
      const physics = (
        fields: Record<Name, Vec3>,
        data: Record<Name, readonly Scalar[]> & { perSize: Scalar },
      ): Physics => {
        const [position, du, dv] = (["value", "du", "dv"] as const).map((name) =>
          vec.add(vec.from(data[name]), fields[name]),
        );
        if (!isWhole) return pointwise({ position });
        return pointwise({ position, area: vec.scale(data.perSize, vec.cross(du, dv)), volume: plate.thickness });
      };
      for (const group of groups()) {
        const { nodes } = plate.midSurface(group[0].cell);
        const points = group.map((point) => measured(plate, point));
        context.addIntegral({ fields: { value: nodes, du: nodes, dv: nodes }, points, physics });
      }
    },
  };
}

/** `groups` has the points of each cell or side, and `tangents` the directions in which it runs from each vertex. */
function regionOf(
  body: PlateLike,
  topology: Topology,
  groups: () => Point[][],
  tangents: ReadonlyMap<number, readonly Vector3[]>,
  isWhole: boolean,
): Region {
  const { plate } = body;
  const siteAt = ({ cell, u, v }: Spot): Site => plate.siteAt(cell, u, v);
  let bySite: Map<Site, readonly Vector3[]> | undefined;
  const held = (): Map<Site, readonly Vector3[]> =>
    (bySite ??= new Map([...tangents].map(([vertex, lines]) => [siteAt(topology.spotsOf(vertex)[0]), lines])));
  return {
    kind: "region",
    body,
    samples: () =>
      groups()
        .flat()
        .map((point) => ({ site: siteAt(point), weight: measured(plate, point).weight })),
    nodes: () => [...held().keys()],
    tangentsAt: (node) => [...held().get(node)!],
    integral: integralOver(plate, groups, isWhole),
  };
}

/** All of a plate, or some of its cells. */
export function wholeOf(body: PlateLike, topology: Topology, cells = body.plate.cells): Region {
  const held = [...new Set(cells.flatMap(({ corners }) => corners))].sort((a, b) => a - b);
  const groups = (): Point[][] =>
    cells.map((cell) =>
      RULE.flatMap((a) => RULE.map((b) => ({ cell, u: a.at, v: b.at, weight: a.weight * b.weight }))),
    );
  return regionOf(body, topology, groups, new Map(held.map((k) => [k, body.plate.vertices[k].directions])), true);
}

export function edgeOf(body: PlateLike, topology: Topology, sides: readonly Side[]): Region {
  const alongOf = ({ corner }: Side): "du" | "dv" => (corner % 2 === 0 ? "du" : "dv");
  const tangents = new Map<number, Vector3[]>();
  for (const side of sides) {
    endsOf(side).forEach((vertex, end) => {
      const { u, v } = spotOn(side, end);
      const tangent = snap(vec.unit(side.cell.at(u, v)[alongOf(side)]));
      const known = tangents.get(vertex) ?? [];
      if (!known.some((other) => areParallel(other, tangent))) tangents.set(vertex, [...known, tangent]);
    });
  }
  const groups = (): Point[][] =>
    sides.map((side) => RULE.map(({ at, weight }) => ({ ...spotOn(side, at), weight, along: alongOf(side) })));
  return regionOf(body, topology, groups, tangents, false);
}
