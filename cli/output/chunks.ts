export type Write = (text: string) => void;

/** Small, because text that outlives a garbage collection makes the heap grow. */
const CHUNK_LENGTH = 8192;

/** Gathers the many small pieces that `produce` writes into few large ones. */
export function inChunks(produce: (write: Write) => void, deliver: Write): void {
  let pending = "";
  produce((text) => {
    pending += text;
    if (pending.length < CHUNK_LENGTH) return;
    deliver(pending);
    pending = "";
  });
  deliver(pending);
}
