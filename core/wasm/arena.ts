const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

/** Thrown when a model needs more than the 4 GiB that WebAssembly can address. */
export class OutOfMemoryError extends Error {}

/** Hands out zeroed typed arrays in a WebAssembly memory. */
export interface Allocator {
  readonly memory: WebAssembly.Memory;
  doubles(length: number): Float64Array;
  integers(length: number): Int32Array;
}

/**
 * The WebAssembly memory of one simulation, handed out as zeroed typed arrays and never freed.
 * It is a shared memory because growing one leaves earlier views valid.
 */
export class Arena implements Allocator {
  readonly memory: WebAssembly.Memory = new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true });
  private top = 16;

  get bytesUsed(): number {
    return this.top;
  }

  doubles(length: number): Float64Array {
    const address = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.reserve(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  private reserve(bytes: number): number {
    const address = this.top;
    const end = address + 16 * Math.ceil(bytes / 16);
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed > MAX_PAGES) throw new OutOfMemoryError("the model needs more than 4 GiB of memory");
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    if (needed > pages) this.memory.grow(Math.min(MAX_PAGES, Math.max(needed, 2 * pages)) - pages);
    this.top = end;
    return address;
  }
}

/** Memory for a structure that is built again and again: after `recycle`, each array takes the place of its forerunner. */
export class Recycler implements Allocator {
  readonly memory: WebAssembly.Memory;
  private readonly arena: Arena;
  private readonly blocks: Float64Array[] = [];
  private used = 0;

  constructor(arena: Arena) {
    this.arena = arena;
    this.memory = arena.memory;
  }

  recycle(): void {
    this.used = 0;
  }

  doubles(length: number): Float64Array {
    const known = this.blocks.at(this.used);
    if (known && known.length >= length) known.fill(0, 0, length);
    else this.blocks[this.used] = this.arena.doubles(Math.max(length, Math.ceil(1.25 * (known?.length ?? 0))));
    return this.blocks[this.used++].subarray(0, length);
  }

  integers(length: number): Int32Array {
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2));
    return new Int32Array(buffer, byteOffset, length);
  }
}
