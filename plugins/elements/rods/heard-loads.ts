import {
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  type Motion,
  neg,
  parameter,
  rate,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { commonPart, rowAbout } from "../ancf/rows.ts";

type Resultants = ReturnType<NonNullable<Motion["resultants"]>>;

/** The force in a section, which loads make jump; or the moment, whose slope they make jump. */
export type Quantity = "force" | "moment";

/** Weight and inertia per length, at a point. */
export const bodyLoad = (mass: number, position: Vec3, body: BuildContext): Vec3 =>
  vec.scale(parameter(mass), vec.sub(vec.scale(body.level, body.gravity), rate(rate(position))));

const effectOn = (quantity: Quantity, load: Vec3, tangent: Vec3): Vec3 =>
  quantity === "force" ? vec.from(load.map(neg)) : vec.cross(tangent, load);

/** The loads on a mesh, as far as its section forces need them: its strains alone do not show how they are spread. */
export class HeardLoads {
  private readonly cells: readonly BeamCell[];
  private readonly ownLoad?: (cell: BeamCell) => Vec3;
  /** By station. */
  private readonly pointForces: { force: Vec3; tangent: Vec3 }[][];
  /** By cell, at its load points. */
  private readonly forces: Vec3[][];
  private readonly moments: { at: number; value: Vec3 }[][];

  /** `ownLoad` is the `bodyLoad` of a cell. With it, a mesh too short to show an even load takes that as applied. */
  constructor({ cells, stations }: BeamMesh, ownLoad?: (cell: BeamCell) => Vec3) {
    this.cells = cells;
    this.ownLoad = rowAbout(0, cells).length === 0 ? ownLoad : undefined;
    this.pointForces = stations.map(() => []);
    this.forces = cells.map(() => []);
    this.moments = cells.map(() => []);
  }

  /** The motion of a site that passes on what is applied to it. */
  listening(motion: Motion, { ends }: BeamCell, u: number): Motion {
    const receive = (force: Vec3): Vec3 => {
      this.forces[ends[0]].push(force);
      return motion.position;
    };
    const receivePoint = (force: Vec3): void =>
      void this.pointForces[ends[u]].push({ force, tangent: motion.tangent! });
    return {
      ...motion,
      ...(this.ownLoad && { receive }),
      ...(Number.isInteger(u) && { receivePoint }),
      receiveMoment: (value): void => void this.moments[ends[0]].push({ at: u, value }),
    };
  }

  /** The same, where the shear force comes from the slope of the moment, part of which a distributed moment makes. */
  listeningWithoutShear(motion: Motion, cell: BeamCell, u: number): Motion {
    const resultants = (): Resultants => {
      const { force, moment } = motion.resultants!();
      return { force: vec.add(force, vec.cross(motion.tangent!, this.momentPerLength(cell, u))), moment };
    };
    return { ...this.listening(motion, cell, u), resultants };
  }

  /** In world axes. */
  momentsOn({ ends }: BeamCell): readonly { at: number; value: Vec3 }[] {
    return this.moments[ends[0]];
  }

  /** On the line that fits the moments at the load points. */
  momentPerLength(cell: BeamCell, u: number): Vec3 {
    const share = (at: number): number => (1 + 12 * (at - 0.5) * (u - 0.5)) / cell.length;
    return vec.add(vec.ZERO, ...this.momentsOn(cell).map(({ at, value }) => vec.scale(share(at), value)));
  }

  /**
   * The slope of the force, or the second derivative of the moment, under the even load on a cell. `level` is the
   * force or the slope of the moment in a cell. Its steps between neighbours show that load, less the point forces.
   */
  evenPart(quantity: Quantity, cell: BeamCell, tangent: Vec3, level: (cell: BeamCell) => Vec3): Vec3 {
    if (this.ownLoad) {
      const applied = this.forces[cell.ends[0]].map((force) => vec.scale(1 / cell.length, force));
      return effectOn(quantity, vec.add(this.ownLoad(cell), ...applied), tangent);
    }
    const row = rowAbout(cell.ends[0], this.cells);
    const levels = row.map(level);
    const steps = row.slice(1).map((next, k) => {
      const jumps = this.pointForces[next.ends[0]].map((point) => effectOn(quantity, point.force, point.tangent));
      return vec.scale(2 / (row[k].length + next.length), vec.sub(levels[k + 1], vec.add(levels[k], ...jumps)));
    });
    return commonPart(steps);
  }
}
