/** The choice between a skyline and supernodes, by the time in nanoseconds that a factorisation and a few solves take. */
import type { Allocator } from "../wasm/arena.ts";
import type { StaticFactors } from "./factorisation.ts";
import { dissectionOrder, eliminationOrder, envelope } from "./ordering.ts";
import { Skyline } from "./skyline.ts";
import { Supernodal } from "./supernodal.ts";
import { findSupernodes, type Supernode, TILE, tilesFor } from "./supernodes.ts";
import type { SparsePattern } from "./types.ts";

/** The time for a product within a triangle, for a stored entry, and for a strip. */
const SKYLINE = { product: 0.4, entry: 3 };
const SUPERNODAL = { product: 0.13, entry: 3, update: 0.6, strip: 100 };
/** A skyline that takes less than this for each row, or in all, leaves too little to gain for a second analysis. */
const CHEAP_ROW = 400;
const CHEAP = 30_000;

function skylineTime(first: Int32Array): number {
  const area = new Float64Array(first.length + 1);
  let products = 0;
  for (let i = 0; i < first.length; i++) {
    const length = i - first[i];
    area[i + 1] = area[i] + length;
    products += Math.min((length * length) / 2, area[i] - area[first[i]]);
  }
  return SKYLINE.product * products + SKYLINE.entry * area[first.length];
}

function supernodalTime(supernodes: readonly Supernode[]): number {
  const { product, entry, update, strip } = SUPERNODAL;
  let time = 0;
  for (const { width, below } of supernodes) {
    const [own, later] = [TILE * tilesFor(width), TILE * tilesFor(below.length)];
    const updates = (later * (later + TILE)) / 2;
    time += product * own * (updates + (own * later) / 2 + (own * own) / 6) + update * updates;
    time += (entry * own + strip / TILE) * (own + later);
  }
  return time;
}

const isCheap = (time: number, order: Int32Array): boolean => time <= Math.max(CHEAP, CHEAP_ROW * order.length);

/** The order for a skyline, or that of nested dissection if it is the quicker. */
export function quickestOrder(pattern: SparsePattern, roles: Uint8Array): Int32Array {
  const narrow = eliminationOrder(pattern, roles);
  const time = skylineTime(envelope(pattern, narrow));
  if (isCheap(time, narrow)) return narrow;
  const dissected = dissectionOrder(pattern, roles);
  return supernodalTime(findSupernodes(pattern, dissected)) < time ? dissected : narrow;
}

export function quickestFactors(memory: Allocator, pattern: SparsePattern, order: Int32Array): StaticFactors {
  const first = envelope(pattern, order);
  const time = skylineTime(first);
  const supernodes = isCheap(time, order) ? undefined : findSupernodes(pattern, order);
  return supernodes && supernodalTime(supernodes) < time
    ? new Supernodal(memory, pattern, order, supernodes)
    : new Skyline(memory, pattern, order, first);
}
