/**
 * Where a supernodal factor lies. Each supernode is a panel of strips, padded to whole tiles; a strip is four rows,
 * stored column by column. The transpose of U has the same form, a fixed distance away.
 */
import type { Allocator } from "../wasm/arena.ts";
import { mirrorEntries, positionsIn } from "./matrix.ts";
import { type Supernode, TILE, tilesFor, WIDEST } from "./supernodes.ts";
import type { SparsePattern } from "./types.ts";

export const COLUMN_BYTES = 8 * TILE;
export const TILE_BYTES = TILE * COLUMN_BYTES;

/** Byte offsets in the record of an entry below the diagonal. */
export const Move = {
  /** Its byte offset among the values, and that of its transpose. */
  lower: 0,
  upper: 4,
  address: 8,
  /** The byte offset of its row's slot. */
  slot: 12,
  bytes: 16,
} as const;

/** A run is the part of a strip's update that goes to one later panel: four row addresses, and where its columns end. */
export const Run = { end: 16, bytes: 20 } as const;

export interface Panel extends Supernode {
  readonly address: number;
  /** The tiles in a strip, and the strips; the first `tiles` of those hold its own pivots. */
  readonly tiles: number;
  readonly strips: number;
  /** The slot of its first column. Vectors have a slot for each column, padding included. */
  readonly slot: number;
  /** The address of a list with the byte offset of each row's slot. */
  readonly slots: number;
  /** The address of a list with the byte offset that each row below has as a column of its own panel. */
  readonly columns: number;
}

const rowAddress = ({ address, tiles }: Panel, index: number): number =>
  address + (index >> 2) * tiles * TILE_BYTES + 8 * (index & 3);

export class PanelLayout {
  readonly panels: readonly Panel[];
  /** L, and after it a strip that takes the updates that have no place. */
  readonly lower: Float64Array;
  /** The padding below the panels shares one slot after these. */
  readonly slotCount: number;
  readonly slotOf: Int32Array;
  /** The index in `lower` of each place's diagonal entry. */
  readonly diagonal: Int32Array;
  /** The runs of all strips, in the order of their use. */
  readonly runs: Int32Array;
  /** The moves, column by column, and the address at which those of each column start. */
  readonly moveStart: Int32Array;
  private readonly panelOf: Int32Array;

  constructor(memory: Allocator, pattern: SparsePattern, order: Int32Array, supernodes: readonly Supernode[]) {
    const sum = (size: (supernode: Supernode) => number): number => supernodes.reduce((all, s) => all + size(s), 0);
    const stripsOf = ({ width, below }: Supernode): number => tilesFor(width) + tilesFor(below.length);
    this.lower = memory.doubles(sum((s) => stripsOf(s) * tilesFor(s.width) * TILE * TILE) + TILE * WIDEST);
    this.slotCount = TILE * sum(({ width }) => tilesFor(width));
    const lists = memory.integers(sum((s) => TILE * stripsOf(s) + s.below.length));
    let [address, slot, slots] = [this.lower.byteOffset, 0, lists.byteOffset];
    this.panels = supernodes.map((supernode) => {
      const { first, width, below } = supernode;
      const [tiles, strips] = [tilesFor(width), stripsOf(supernode)];
      const panel = { first, width, below, address, tiles, strips, slot, slots, columns: slots + 4 * TILE * strips };
      address += strips * tiles * TILE_BYTES;
      slot += TILE * tiles;
      slots = panel.columns + 4 * below.length;
      return panel;
    });
    [this.slotOf, this.panelOf, this.diagonal] = [order.slice(), order.slice(), order.slice()];
    this.panels.forEach((panel, index) => this.placeColumns(panel, index));
    for (const panel of this.panels) this.listRows(panel, lists.subarray((panel.slots - lists.byteOffset) / 4));
    const runs: number[] = [];
    for (const panel of this.panels) this.planRuns(panel, runs);
    this.runs = memory.integers(runs.length);
    this.runs.set(runs);
    this.moveStart = this.planMoves(memory, pattern, order);
  }

  private placeColumns(panel: Panel, index: number): void {
    for (let i = 0; i < panel.width; i++) {
      this.panelOf[panel.first + i] = index;
      this.slotOf[panel.first + i] = panel.slot + i;
      this.diagonal[panel.first + i] = (rowAddress(panel, i) + i * COLUMN_BYTES - this.lower.byteOffset) / 8;
    }
  }

  private listRows({ tiles, strips, slot, below }: Panel, list: Int32Array): void {
    list.fill(8 * this.slotCount, 0, TILE * strips);
    for (let i = 0; i < TILE * tiles; i++) list[i] = 8 * (slot + i);
    for (let i = 0; i < below.length; i++) {
      list[TILE * tiles + i] = 8 * this.slotOf[below[i]];
      list[TILE * strips + i] = COLUMN_BYTES * (below[i] - this.panels[this.panelOf[below[i]]].first);
    }
  }

  private planRuns({ below, columns }: Panel, runs: number[]): void {
    const targets: { start: number; end: number; addresses: Int32Array }[] = [];
    for (let start = 0, end = 0; start < below.length; start = end) {
      while (end < below.length && this.panelOf[below[end]] === this.panelOf[below[start]]) end++;
      targets.push({ start, end, addresses: this.addressesIn(this.panels[this.panelOf[below[start]]], below, start) });
    }
    for (let row = 0; row < below.length; row += TILE) {
      for (const { start, end, addresses } of targets) {
        if (start >= row + TILE) break;
        for (let i = 0; i < TILE; i++) runs.push(addresses[row + i]);
        runs.push((columns + 4 * Math.min(end, row + TILE)) | 0);
      }
    }
  }

  /** The address in a panel of each of these rows from `start` on. The others go to the spare strip. */
  private addressesIn(target: Panel, rows: Int32Array, start: number): Int32Array {
    const spare = this.lower.byteOffset + this.lower.byteLength - WIDEST * COLUMN_BYTES;
    const addresses = new Int32Array(TILE * tilesFor(rows.length)).fill(spare);
    for (let i = start, at = 0; i < rows.length; i++) {
      const isOwn = rows[i] < target.first + target.width;
      if (!isOwn) while (target.below[at] < rows[i]) at++;
      addresses[i] = rowAddress(target, isOwn ? rows[i] - target.first : TILE * target.tiles + at);
    }
    return addresses;
  }

  private planMoves(memory: Allocator, pattern: SparsePattern, order: Int32Array): Int32Array {
    const { size, rowStart, columns } = pattern;
    const [position, mirror] = [positionsIn(order, size), mirrorEntries(pattern)];
    const moves = memory.integers((((rowStart[size] - size) / 2) * Move.bytes) / 4);
    const start = new Int32Array(order.length + 1).fill(moves.byteOffset);
    const addresses = new Int32Array(order.length);
    let count = 0;
    for (const panel of this.panels) {
      const { first, width, below, tiles } = panel;
      for (let i = 0; i < width; i++) addresses[first + i] = rowAddress(panel, i);
      for (let i = 0; i < below.length; i++) addresses[below[i]] = rowAddress(panel, TILE * tiles + i);
      for (let place = first; place < first + width; place++) {
        for (let k = rowStart[order[place]]; k < rowStart[order[place] + 1]; k++) {
          const other = position[columns[k]];
          if (other <= place) continue;
          moves[count++] = 8 * mirror[k];
          moves[count++] = 8 * k;
          moves[count++] = addresses[other] + (place - first) * COLUMN_BYTES;
          moves[count++] = 8 * this.slotOf[other];
        }
        start[place + 1] = moves.byteOffset + 4 * count;
      }
    }
    return start;
  }
}
