const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

/** Thrown when a model needs more than the 4 GiB that WebAssembly can address. */
export class OutOfMemoryError extends Error {}

/**
 * The WebAssembly memory of one simulation, handed out as zeroed typed arrays and never freed.
 * It is a shared memory because growing one leaves earlier views valid.
 */
export class Arena {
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
