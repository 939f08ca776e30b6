import { type LiquidState, type Material, type Node, vec, type Vector3, type WaveBand } from "../../../core/index.ts";
import type { LiquidConstants } from "./law.ts";

const EARTH_GRAVITY = 9.81;
/** Moduli, in units of the pressure at the floor. The first loses 0.1 % of the volume there. */
const BULK = 1000;
const SOFT = 10;
/** Between exact walls the split penalty is stable at rest from (rho g)^2 over its soft modulus. Walls that give need more. */
const WARP_MARGIN = 2.4;
/** In units of the density times the rate of a wave as long as the liquid is deep. */
const WARP_DAMPING = 0.1;
/** The damping ratio of the lowest mode of sound. */
const SOUND_DAMPING = 0.7;
/** Above this Reynolds number of a wave, viscosity takes less than 1 % of its height in a period. */
const THIN = 1e4;
/** A shallow liquid that tilts has the pressures of one this share of its length deep. */
const SHALLOW = 0.1;

const extentOf = (points: readonly Vector3[], axis: Vector3): [low: number, high: number] =>
  points.reduce<[number, number]>(
    ([low, high], point) => [Math.min(low, vec.dot(point, axis)), Math.max(high, vec.dot(point, axis))],
    [Infinity, -Infinity],
  );

/** A body of liquid as a whole: the constants that its size calls for, and its state at the start. */
export class Pool implements LiquidState {
  readonly depth: number;
  readonly bulkModulus: number;
  private readonly up: Vector3;
  /** In Hz, an estimate from below. */
  private readonly lowestSound: number;
  private readonly material: Material;
  private readonly floor: number;
  private readonly surface: number;
  /** Per volume: that which the pressure bears at the start, and that which sets the constants. */
  private readonly borneWeight: number;
  private readonly weight: number;
  private readonly displacements = new Map<Node, Vector3>();

  constructor(material: Material, points: readonly Vector3[], gravity: Vector3, isHydrostatic: boolean) {
    const g = vec.norm(gravity);
    this.material = material;
    this.up = g > 0 ? vec.scale(-1 / g, gravity) : vec.Z;
    [this.floor, this.surface] = extentOf(points, this.up);
    const spans = vec.normalsOf(this.up).map((axis) => extentOf(points, axis));
    const length = Math.max(...spans.map(([low, high]) => high - low));
    this.depth = Math.max(this.surface - this.floor, SHALLOW * length);
    this.weight = material.density * (g || EARTH_GRAVITY);
    this.borneWeight = isHydrostatic ? material.density * g : 0;
    this.bulkModulus = material.fluid!.bulkModulus ?? BULK * this.floorPressure;
    this.lowestSound = Math.sqrt(this.bulkModulus / material.density) / (4 * this.depth);
  }

  get isThin(): boolean {
    const { density, viscosity = 0 } = this.material;
    return viscosity * THIN < this.depth * Math.sqrt(density * this.floorPressure);
  }

  get waves(): WaveBand {
    const rate = Math.sqrt((Math.PI * this.weight) / (this.material.density * this.depth));
    return { typical: rate / (2 * Math.PI), highest: this.lowestSound / 2 };
  }

  private get floorPressure(): number {
    return this.weight * this.depth;
  }

  constants(isSplit: boolean, cellSize: number): LiquidConstants {
    const { bulkModulus, weight, depth, floorPressure } = this;
    const { density, viscosity = 0, fluid } = this.material;
    if (!isSplit) return { bulkModulus, viscosity, bulkViscosity: fluid!.bulkViscosity ?? 0 };
    const softModulus = Math.min(SOFT * floorPressure, bulkModulus / 2);
    return {
      bulkModulus,
      viscosity,
      bulkViscosity: fluid!.bulkViscosity ?? (SOUND_DAMPING * bulkModulus) / (Math.PI * this.lowestSound),
      split: {
        softModulus,
        inertia: 0.01 * density * cellSize ** 2,
        warpStiffness: (WARP_MARGIN * weight ** 2) / softModulus,
        warpDamping: WARP_DAMPING * Math.sqrt((density * weight) / depth),
      },
    };
  }

  pressureAt(point: Vector3): number {
    return this.borneWeight * (this.surface - vec.dot(point, this.up));
  }

  displacementOf(node: Node): Vector3 {
    return this.displacements.get(node) ?? vec.ZERO;
  }

  /** Sinks each position, and the slopes that follow it in the list, by the compression of the liquid below. */
  sink(nodes: readonly Node[]): void {
    let point = vec.ZERO;
    for (const node of nodes) {
      if (node.kind === "position") point = node.reference;
      const pressure = this.pressureAt(point);
      const height = vec.dot(point, this.up) - this.floor;
      const load =
        node.kind === "position"
          ? height * (pressure + (this.borneWeight * height) / 2)
          : pressure * vec.dot(node.reference, this.up);
      this.displacements.set(node, vec.scale(-load / this.bulkModulus, this.up));
    }
  }
}
