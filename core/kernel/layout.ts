import type { Template } from "../terms/template.ts";

/**
 * Where a batch keeps its numbers. Terms go through a kernel in pairs, one in each lane, and every table holds the
 * two lanes side by side: 8 bytes for two addresses, 16 for two numbers.
 */
export class Layout {
  readonly template: Template;
  readonly points: number;
  /** For each column, whether all terms have the same value there. The last column is the weight. */
  readonly shared: readonly boolean[];
  /** For each column, its place among the shared or among the own columns of a point. */
  readonly placeOfColumn: number[] = [];
  readonly sharedCount: number;
  readonly ownCount: number;
  /** For each group, the address entry of its first node. A rotation's next entry is that of its quaternion. */
  readonly firstAddress: number[] = [];
  readonly firstInputAddress: number;
  /** The entry that holds the address of the pair's own numbers, which pairs of like terms share. */
  readonly ownAddress: number;
  readonly addressCount: number;

  constructor(template: Template, points: number, shared: readonly boolean[]) {
    this.template = template;
    this.points = points;
    this.shared = shared;
    let [sharedCount, ownCount, addresses] = [0, 0, 0];
    for (const isShared of shared) this.placeOfColumn.push(isShared ? sharedCount++ : ownCount++);
    for (const { count, kind } of template.groups) {
      this.firstAddress.push(addresses);
      addresses += kind === "rotation" ? 2 : count;
    }
    this.sharedCount = sharedCount;
    this.ownCount = ownCount;
    this.firstInputAddress = addresses;
    this.ownAddress = addresses + template.slotCount;
    this.addressCount = this.ownAddress + 1;
  }

  get weightColumn(): number {
    return this.template.columnCount;
  }

  get key(): string {
    return `${this.points} ${this.shared.map(Number).join("")} ${this.template.key}`;
  }
}

/** The arguments of every kernel, all integers. Addresses are in bytes. */
export const Argument = {
  /** The number of terms. */
  Count: 0,
  Addresses: 1,
  Shared: 2,
  /** From a coordinate to its velocity, and from that to its acceleration. */
  Stride: 3,
  /** For a vector, from a coordinate to its entry; for a tangent, the table of entries; for reports, their table. */
  Target: 4,
  /** Four coefficients of the tangent, then room for one pair's matrix and for its work. */
  Scratch: 5,
} as const;

export const SCRATCH_HEADER_BYTES = 32;
