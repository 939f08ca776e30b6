import type { Space } from "../model/model.ts";

/** What an element promises, for the conformance kit to check. Every part may be left out. */
export interface Claims {
  /** The order at which the error of its displacements falls with the size of its cells; 2 by default. */
  readonly order?: number;
  /** The fewest cells that it can mesh, along each side; 1 by default. */
  readonly fewestCells?: number;
  /**
   * The reason for each thing that it does not claim. That is a check: `tangent`, `rigid_motion`, `orientation`,
   * `zero_energy_modes`, `mass`, `patch`, `convergence`, `locking`, `sites`, or for a beam `curved`. Or it is a trait
   * that the checks then do without: `rotary_inertia`, and for a beam `tension`, `bending`, `twist` or `uneven_cells`.
   */
  readonly notClaimed?: Readonly<Record<string, string>>;
}

/** A set of options to check. It inherits the element's claims, and its `notClaimed` adds to them. */
export interface Variant extends Claims {
  /** As a model would write them, such as `order = 1; integration = full`. */
  readonly options: string;
  readonly spaces?: readonly Space[];
}

export interface Conformance extends Claims {
  /** Values for keys that have no default, given to every variant. */
  readonly required?: string;
  /** Checked after the defaults. */
  readonly variants?: readonly Variant[];
}

/** What the definition of an element says beyond its keys. */
export interface ElementExtras {
  /** The kind of body that it meshes, such as `beam`. */
  readonly family: string;
  /** Where it works; by default wherever its family does. */
  readonly spaces?: readonly Space[];
  readonly conformance?: Conformance;
  /** Whether it follows the `inelastic` law of a material. If not, such a material is refused. */
  readonly inelastic?: boolean;
}
