import type { Arena } from "../wasm/arena.ts";
import { quickestOrder } from "./choice.ts";
import { entryIndex, mirrorEntries, rowsWithRole } from "./matrix.ts";
import { Role, type SparsePattern } from "./types.ts";

/** What all methods know of a family of matrices [A B; G 0]. */
export interface SaddlePoint {
  readonly arena: Arena;
  readonly pattern: SparsePattern;
  readonly roles: Uint8Array;
  readonly ignored: Uint8Array;
  readonly order: Int32Array;
  readonly free: Int32Array;
  readonly multipliers: Int32Array;
  /** Where each row's diagonal entry is stored, and each entry's transpose. */
  readonly diagonal: Int32Array;
  readonly mirror: Int32Array;
}

export function describeSaddlePoint(arena: Arena, pattern: SparsePattern, roles: Uint8Array): SaddlePoint {
  return {
    arena,
    pattern,
    roles,
    ignored: new Uint8Array(pattern.size),
    order: quickestOrder(pattern, roles),
    free: rowsWithRole(roles, Role.Free),
    multipliers: rowsWithRole(roles, Role.Multiplier),
    diagonal: new Int32Array(pattern.size).map((_, row) => entryIndex(pattern, row, row)),
    mirror: mirrorEntries(pattern),
  };
}
