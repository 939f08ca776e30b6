import {
  abs,
  add,
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  defineBeam,
  field,
  less,
  mat,
  max,
  type Motion,
  mul,
  neg,
  type NodeUse,
  parameter,
  planarMotion,
  type Scalar,
  square,
  type UsesOf,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { SAME_DIRECTION } from "../../common/geometry.ts";
import { HeardLoads } from "../rods/heard-loads.ts";
import { central, highOrder } from "./fd-central.ts";
import { compact } from "./fd-compact.ts";
import { type AtPoints, type End, type EndUse, Grid, type Scheme } from "./fd-grid.ts";
import { ninePoint } from "./fd-nine-point.ts";
import { combine, range, type Stencil } from "./fd-stencil.ts";

const SCHEMES = { compact, central, high_order: highOrder, nine_point: ninePoint };

/** In degrees, as for the linear kinematics of other beams. */
const LARGEST_TURN = 10;
const WATCHED_CELLS = 8;

function checkMesh({ cells, stations }: BeamMesh, name: keyof typeof SCHEMES, body: BuildContext): void {
  const tangent = mat.column(stations[0].axes, 0);
  const turns = (cell: BeamCell): boolean =>
    [0.5, 1].some((u) => vec.norm(vec.sub(mat.column(cell.at(u).axes, 0), tangent)) > SAME_DIRECTION);
  if (cells.some(turns)) body.fail("fd_beam cannot follow a curved path", { key: "path", hint: "use euler_bernoulli" });
  if (cells.some(({ length }) => Math.abs(length / cells[0].length - 1) > 1e-9)) {
    const hint = "draw each straight stretch as one line";
    body.fail("fd_beam needs evenly spaced points along a straight stretch", { key: "divisions", hint });
  }
  const { fewestCells } = SCHEMES[name];
  if (cells.length >= fewestCells) return;
  const message = `the ${name} scheme needs at least ${fewestCells} divisions in each straight stretch`;
  body.fail(message, { key: "divisions", hint: "use more" });
}

function useOf(grid: Grid, end: End, usesOf: UsesOf): EndUse {
  const holds = (uses: readonly NodeUse[], component: number): boolean =>
    uses.some(({ holds: held }) => held === component);
  const [shifts, turns] = [usesOf(grid.nodes[end.index(0)]), usesOf(end.angle)];
  return {
    isHeld: grid.normal.every((part, k) => Math.abs(part) < SAME_DIRECTION || holds(shifts, k)),
    isClamped: holds(turns, 0),
    turnedBy: turns[0]?.name,
  };
}

const tensionIn = (grid: Grid, cell: number): Scalar =>
  mul(parameter(grid.dataAt(cell, 0.5).EA), grid.axialValueOf(grid.slope(cell)));

/** Between the middles of the two nearest cells. */
function tensionAt(grid: Grid, cell: number, u: number): Scalar {
  const first = Math.max(0, Math.min(u < 0.5 ? cell - 1 : cell, grid.n - 2));
  const share = cell + u - first - 0.5;
  return add(mul(1 - share, tensionIn(grid, first)), mul(share, tensionIn(grid, first + 1)));
}

function addMassAndStretch(grid: Grid, scheme: Scheme): void {
  const { body, h } = grid;
  grid.nodes.forEach((node, i) => {
    body.addTerm({ masses: [{ mass: parameter(grid.rhoA[i] * scheme.lengthOf(grid, i)), position: node.current }] });
  });
  for (const cell of range(0, grid.n - 1)) {
    const stretch = grid.axialValueOf(grid.slope(cell));
    body.addTerm({ strainEnergy: mul(parameter((h * grid.dataAt(cell, 0.5).EA) / 2), square(stretch)) });
  }
}

function watchSlopes(grid: Grid): void {
  const cells = range(0, WATCHED_CELLS).map((k) => Math.round((k * (grid.n - 1)) / WATCHED_CELLS));
  const steepest = cells.map((cell) => abs(grid.valueOf(grid.slope(cell)))).reduce((a, b) => max(a, b));
  const message = `"${grid.body.name}" turns by more than ${LARGEST_TURN} deg, which is too far for fd_beam`;
  grid.body.warnIf(less((LARGEST_TURN * Math.PI) / 180, steepest), message, "use euler_bernoulli");
}

function angleAt(grid: Grid, { blindCells = 0 }: Scheme, cell: number, u: number): Scalar {
  const end = grid.ends.find((candidate) => candidate.index(0) === cell + u);
  if (end) return end.angle.displacement[0];
  const slope = grid.valueOf(grid.deflection(cell, u, 1));
  // Whatever acts on such an angle then counts as acting on the tip's, and is refused with it.
  return cell < grid.n - blindCells ? slope : add(slope, mul(parameter(0), grid.ends[1].angle.displacement[0]));
}

function motionOf(grid: Grid, scheme: Scheme, moments: AtPoints, cell: BeamCell, u: number): Motion {
  const [i] = cell.ends;
  const station = cell.at(u);
  const axial = combine([1 - u, u], grid.w.slice(i, i + 2));
  const moved = (deflection: Stencil): Vec3 =>
    vec.add(vec.from(station.position.slice(0, 2).map(parameter)), grid.displacement(axial, deflection));
  const position = Number.isInteger(u) ? grid.nodes[i + u].current : moved(grid.deflection(i, u));
  const pose = planarMotion(station, position, angleAt(grid, scheme, i, u));
  const tension = (): Scalar => tensionAt(grid, i, u);
  const resultants = (): { force: Vec3; moment: Vec3 } => {
    const [moment, change] = [0, 1].map((order) => grid.valueOf(grid.between(moments, i, u, order)));
    const force = vec.add(vec.scale(tension(), pose.tangent!), vec.scale(neg(change), vec.perp(pose.tangent!)));
    return { force, moment: [0, 0, moment] };
  };
  return { ...pose, tension, resultants, receive: () => moved(scheme.bearing(grid, i, u)) };
}

export const fdBeam = defineBeam({
  name: "fd_beam",
  summary: "A straight planar beam in small deflection, by finite differences on evenly spaced points.",
  source: "Ansari, Gholami and Hosseini (2011); Challamel et al. (2015); Fleischmann and Konozsy (2021)",
  spaces: ["planar"],
  conformance: {
    fewestCells: 5,
    notClaimed: {
      rigid_motion: "its rotations are small",
      mass: "it is lumped at the points, which overstates the rotary inertia of a coarse grid",
      uneven_cells: "its points are evenly spaced",
    },
  },
  keys: {
    scheme: field
      .word("the differences; nine_point is for a cantilever", ["compact", "central", "high_order", "nine_point"])
      .default("compact"),
    ends: field
      .word("the points beyond a pin of compact, or the root of nine_point; mirror is closer", ["published", "mirror"])
      .default("published"),
    spin: field.number("of a blade about an axis along its deflection, which stiffens it", "rad/s").default(0),
    hub_radius: field.number("from that axis to the start of the beam", "m").notNegative().default(0),
  },
  discretise(mesh, body, props) {
    checkMesh(mesh, props.scheme, body);
    if (props.spin !== 0 && mesh.stations[0].s > 0) {
      body.fail("a blade with `spin` must be one straight line", { key: "path", hint: "use euler_bernoulli in space" });
    }
    if (props.scheme === "nine_point" && props.ends === "published") {
      body.warn("the published root of nine_point holds two points, which makes the beam too short and too stiff", {
        key: "element",
        hint: "add ends = mirror, or use scheme = compact",
      });
    }
    const [grid, scheme] = [new Grid(props, mesh, body), SCHEMES[props.scheme]];
    let moments: AtPoints;
    addMassAndStretch(grid, scheme);
    watchSlopes(grid);
    body.whenConnected((usesOf) => {
      const uses = grid.ends.map((end) => useOf(grid, end, usesOf));
      moments = scheme.addBending(grid, uses, props.ends === "mirror");
    });
    const loads = new HeardLoads(mesh);
    const momentAt: AtPoints = (i) => moments(i);
    return (cell, u) => loads.listeningWithoutShear(motionOf(grid, scheme, momentAt, cell, u), cell, u);
  },
});
