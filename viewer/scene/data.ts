/** What a scene is fed with. All of it survives JSON, and so a file, a checkpoint or a message from a worker. */
import type { Packed } from "./packing.ts";

export type Finish = "rigid" | "flexible" | "liquid" | "glass";

/** The bodies of one finish, as numbers of points. */
export interface Surface {
  readonly finish: Finish;
  readonly triangles: number[];
  readonly edges: number[];
  readonly dots: number[];
}

/** A joint or load at a point. */
export interface Glyph {
  readonly kind: "hinge" | "clamp" | "force" | "moment" | "link";
  readonly point: number;
  /** The other end of a link. */
  readonly to?: number;
  /** The analyses in which it acts, if not all. */
  readonly during?: readonly string[];
}

export interface Field {
  readonly name: string;
  readonly unit: string;
  /** If given, the values are indices into these. */
  readonly states?: readonly string[];
}

export interface SceneMesh {
  readonly isPlanar: boolean;
  readonly up: readonly [number, number, number];
  /** The undeformed points, three numbers each. */
  readonly reference: readonly number[];
  readonly surfaces: readonly Surface[];
  readonly glyphs: readonly Glyph[];
  /** The first is shown at the start. */
  readonly fields: readonly Field[];
}

/** The x, y and z of a vector at each point. */
export type PackedVectors = readonly Packed[];

export interface SceneFrame {
  /** Its time or load factor. */
  readonly at: number;
  readonly displacement: PackedVectors;
  /** One for each field of the mesh. */
  readonly fields: readonly Packed[];
  /** Three numbers for each glyph: the value of a force or moment. */
  readonly loads: readonly number[];
}

export interface SceneMode {
  readonly label: string;
  /** The displacement that it swings about. */
  readonly about: PackedVectors;
  readonly real: PackedVectors;
  readonly imaginary?: PackedVectors;
}

/** What one analysis did. With no frames and no modes, it shows the undeformed model. */
export interface Clip {
  readonly analysis: string;
  readonly abscissa?: "time" | "loadFactor";
  readonly frames: readonly SceneFrame[];
  readonly modes: readonly SceneMode[];
}

export const UNDEFORMED: Clip = { analysis: "", frames: [], modes: [] };
