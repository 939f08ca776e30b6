import type { Allocator } from "../wasm/arena.ts";
import { type Exported, instantiate } from "../wasm/module.ts";
import type { StaticFactors } from "./factorisation.ts";
import { entryIndex } from "./matrix.ts";
import { COLUMN_BYTES, type Panel, PanelLayout, TILE_BYTES } from "./panels.ts";
import { pivotField, Pivots, PivotTable } from "./pivots.ts";
import { supernodalModule } from "./supernodal-kernels.ts";
import { type Supernode, TILE, WIDEST } from "./supernodes.ts";
import type { SparsePattern } from "./types.ts";

const STRIP_BYTES = WIDEST * COLUMN_BYTES;

/**
 * Factors in dense panels, for meshes: L D Lᵀ if the values are symmetric, and otherwise L D U. Each strip is finished
 * in turn, and its update goes straight to the later panels, so there is no stack of fronts.
 */
export class Supernodal implements StaticFactors {
  readonly order: Int32Array;
  readonly pivots: PivotTable;
  private readonly memory: Allocator;
  private readonly size: number;
  private readonly kernels: Record<string, Exported>;
  private readonly layout: PanelLayout;
  /** Where each place's diagonal entry is among the values. */
  private readonly diagonal: Int32Array;
  /** By slot. A reciprocal is zero for a row that is left out. */
  private readonly reciprocals: Float64Array;
  private readonly magnitudes: Float64Array;
  private readonly vector: Float64Array;
  /** The addresses of the current strip of L D, followed by that of D U, and of the update that one of them makes. */
  private readonly work: number;
  private readonly update: number;
  /** The transpose of U, which is L itself for symmetric values, and how many bytes after L it lies. */
  private upper: Float64Array;
  private toUpper = 0;
  private ownUpper: Float64Array | undefined;

  constructor(memory: Allocator, pattern: SparsePattern, order: Int32Array, supernodes: readonly Supernode[]) {
    const layout = (this.layout = new PanelLayout(memory, pattern, order, supernodes));
    this.order = order;
    this.memory = memory;
    this.size = pattern.size;
    this.kernels = instantiate(supernodalModule(), memory);
    this.pivots = new PivotTable(memory, order.length);
    this.diagonal = order.map((row) => entryIndex(pattern, row, row));
    [this.reciprocals, this.magnitudes, this.vector] = [0, 1, 2].map(() => memory.doubles(layout.slotCount + 1));
    const tallest = layout.panels.reduce((most, { strips }) => Math.max(most, strips), 0);
    this.work = memory.doubles((2 * STRIP_BYTES) / 8).byteOffset;
    this.update = memory.doubles((tallest * TILE_BYTES) / 8).byteOffset;
    this.upper = layout.lower;
  }

  get isSymmetric(): boolean {
    return this.toUpper === 0;
  }

  factor(values: Float64Array): void {
    const { panels, runs } = this.layout;
    this.scatter(values);
    let run = runs.byteOffset | 0;
    for (let p = 0; p < panels.length; p++) {
      const panel = panels[p];
      for (let strip = 0; strip < panel.strips; strip++) {
        this.divide(panel, strip);
        if (strip < panel.tiles) this.finishTile(panel, strip);
        else run = this.passOn(panel, strip, run);
      }
    }
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    const { order, vector, reciprocals } = this;
    const { panels, slotOf } = this.layout;
    vector.fill(0);
    for (let i = 0; i < order.length; i++)
      if (reciprocals[slotOf[i]] !== 0) vector[slotOf[i]] = rightHandSide[order[i]];
    for (let p = 0; p < panels.length; p++) this.substitute(this.kernels.forward, panels[p], 0);
    for (let slot = 0; slot < vector.length; slot++) vector[slot] *= reciprocals[slot];
    this.substituteBack(this.toUpper);
    if (order.length < this.size) solution.fill(0, 0, this.size);
    for (let i = 0; i < order.length; i++) solution[order[i]] = vector[slotOf[i]];
  }

  nullVector(place: number, side: "left" | "right"): Float64Array {
    const { slotOf } = this.layout;
    this.vector.fill(0)[slotOf[place]] = 1;
    this.substituteBack(side === "left" ? 0 : this.toUpper);
    return new Float64Array(place + 1).map((_, i) => this.vector[slotOf[i]]);
  }

  private substituteBack(shift: number): void {
    const { panels } = this.layout;
    for (let p = panels.length - 1; p >= 0; p--) {
      this.substitute(this.kernels.backward, panels[p], shift + panels[p].tiles * panels[p].tiles * TILE_BYTES);
    }
  }

  private substitute(kernel: Exported, { address, tiles, slot, slots, columns }: Panel, shift: number): void {
    const vector = this.vector.byteOffset;
    const own = vector + 8 * slot;
    kernel(
      address + shift,
      tiles * TILE_BYTES,
      own,
      own + tiles * COLUMN_BYTES,
      slots + 4 * TILE * tiles,
      columns,
      vector,
    );
  }

  private scatter(values: Float64Array): void {
    const { kernels, magnitudes, vector: scales, diagonal } = this;
    const { lower, slotOf, moveStart } = this.layout;
    const count = diagonal.length;
    this.clear(lower);
    magnitudes.fill(0);
    for (let i = 0; i < count; i++) {
      lower[this.layout.diagonal[i]] = values[diagonal[i]];
      scales[slotOf[i]] = Math.sqrt((magnitudes[slotOf[i]] = Math.abs(values[diagonal[i]])));
    }
    let differs = 0;
    for (let i = 0, at = scales.byteOffset; i < count && differs === 0; i++) {
      differs = kernels.scatterMeans(moveStart[i], moveStart[i + 1], values.byteOffset, at, at + 8 * slotOf[i]);
    }
    this.upper = differs ? (this.ownUpper ??= this.memory.doubles(lower.length)) : lower;
    this.toUpper = (this.upper.byteOffset - lower.byteOffset) | 0;
    if (!differs) return;
    this.clear(this.upper);
    for (let i = 0; i < count; i++)
      kernels.scatterBoth(moveStart[i], moveStart[i + 1], values.byteOffset, this.toUpper);
  }

  private clear(triangle: Float64Array): void {
    this.kernels.clear(triangle.byteOffset, triangle.byteOffset + triangle.byteLength);
  }

  /** Finishes the tiles of a strip that lie before the diagonal, and reduces the one on it, if it has one. */
  private divide({ address, tiles, slot, slots }: Panel, strip: number): void {
    const { kernels, work, toUpper } = this;
    const stride = tiles * TILE_BYTES;
    const length = Math.min(strip, tiles) * TILE_BYTES;
    const lower = address + strip * stride;
    const upper = lower + toUpper;
    const upperWork = work + STRIP_BYTES;
    const reciprocals = this.reciprocals.byteOffset + 8 * slot;
    kernels.divide(lower, lower + length, address + toUpper, stride, work, reciprocals);
    if (toUpper !== 0) kernels.divide(upper, upper + length, address, stride, upperWork, reciprocals);
    kernels.measure(work, work + length, upper, slots + 4 * TILE * strip, this.magnitudes.byteOffset);
    if (strip >= tiles) return;
    kernels.reduce(work, work + length, upper, lower + length);
    if (toUpper !== 0) kernels.reduce(upperWork, upperWork + length, lower, upper + length);
  }

  /** Factorises a tile on the diagonal, and leaves zeros on and above its own diagonal. */
  private finishTile({ first, width, slot, tiles }: Panel, strip: number): void {
    const { upper, magnitudes, reciprocals } = this;
    const { lower, diagonal } = this.layout;
    const { records } = this.pivots;
    const tile = diagonal[first] + strip * (tiles + 1) * TILE * TILE;
    const own = slot + TILE * strip;
    for (let j = 0; j < TILE; j++) {
      const column = tile + TILE * j;
      const place = first + TILE * strip + j;
      let reciprocal = 0;
      if (place < first + width) {
        const pivot = (records[pivotField(place, Pivots.value)] = lower[column + j]);
        const magnitude = (records[pivotField(place, Pivots.magnitude)] = magnitudes[own + j]);
        if (magnitude * records[pivotField(place, Pivots.cutoff)] < Math.abs(pivot)) reciprocal = 1 / pivot;
      }
      reciprocals[own + j] = reciprocal;
      for (let i = 0; i <= j; i++) lower[column + i] = upper[column + i] = 0;
      for (let i = TILE - 1; i > j; i--) {
        const left = lower[column + i] * reciprocal;
        const right = upper[column + i] * reciprocal;
        magnitudes[own + i] += Math.abs(left * upper[column + i]);
        for (let c = j + 1; c <= i; c++) {
          lower[tile + TILE * c + i] -= left * upper[column + c];
          if (upper !== lower) upper[tile + TILE * c + i] -= right * lower[column + c];
        }
        lower[column + i] = left;
        upper[column + i] = right;
      }
    }
  }

  /** Subtracts from the later panels the products of a strip with those above it. Returns the next run. */
  private passOn({ address, tiles, columns, below }: Panel, strip: number, run: number): number {
    const { kernels, work, update, toUpper } = this;
    const stride = tiles * TILE_BYTES;
    const others = address + tiles * stride;
    const updateEnd = update + (strip - tiles + 1) * TILE_BYTES;
    const columnsEnd = columns + 4 * Math.min(below.length, TILE * (strip - tiles + 1));
    if (toUpper !== 0) {
      kernels.multiply(work + STRIP_BYTES, work + STRIP_BYTES + stride, others, stride, update, updateEnd);
      kernels.spread(run, update, columns, columnsEnd, toUpper);
    }
    kernels.multiply(work, work + stride, others + toUpper, stride, update, updateEnd);
    return kernels.spread(run, update, columns, columnsEnd, 0);
  }
}
