export const CHECKPOINT_FORMAT = 1;

const MAGIC = Uint8Array.from("LIMBERCP", (letter) => letter.charCodeAt(0));
/** The magic, then the format and the length of the text, as 32-bit integers. */
const [FORMAT_AT, TEXT_LENGTH_AT, TEXT_AT] = [8, 12, 16];
const CHECKSUM_BYTES = 4;

/** A checkpoint cannot be used. The message says why. */
export class CheckpointError extends Error {
  override readonly name = "CheckpointError";
}

/** How the text refers to an array among the doubles that follow it. */
interface Span {
  readonly $doubles: readonly [start: number, length: number];
}

const isSpan = (value: unknown): value is Span => typeof value === "object" && value !== null && "$doubles" in value;

/** FNV-1a, of 32 bits. */
export function checksum(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash >>> 0;
}

/** Takes what JSON can hold, and `Float64Array`s, whose every bit is kept. */
export function encode(contents: object): Uint8Array {
  const arrays: Float64Array[] = [];
  let doubles = 0;
  const json = JSON.stringify(contents, (_, value: unknown) => {
    if (!(value instanceof Float64Array)) return value;
    arrays.push(value);
    doubles += value.length;
    return { $doubles: [doubles - value.length, value.length] } satisfies Span;
  });
  const text = new TextEncoder().encode(json);
  let at = TEXT_AT + text.length;
  const bytes = new Uint8Array(at + 8 * doubles + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(FORMAT_AT, CHECKPOINT_FORMAT, true);
  view.setUint32(TEXT_LENGTH_AT, text.length, true);
  bytes.set(text, TEXT_AT);
  for (const array of arrays) for (let i = 0; i < array.length; i++, at += 8) view.setFloat64(at, array[i], true);
  view.setUint32(at, checksum(bytes.subarray(0, at)), true);
  return bytes;
}

export function decode(bytes: Uint8Array): unknown {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - CHECKSUM_BYTES;
  const isMarked = end >= TEXT_AT && MAGIC.every((byte, i) => bytes[i] === byte);
  const format = isMarked ? view.getUint32(FORMAT_AT, true) : 0;
  if (format > CHECKPOINT_FORMAT) {
    throw new CheckpointError(
      `the checkpoint has format ${format}, from a later release; this one reads up to format ${CHECKPOINT_FORMAT}`,
    );
  }
  if (format === 0 || view.getUint32(end, true) !== checksum(bytes.subarray(0, end))) {
    throw new CheckpointError("the checkpoint is damaged");
  }
  const doublesAt = TEXT_AT + view.getUint32(TEXT_LENGTH_AT, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(TEXT_AT, doublesAt)), (_, value: unknown) => {
    if (!isSpan(value)) return value;
    const [start, length] = value.$doubles;
    return new Float64Array(length).map((_zero, i) => view.getFloat64(doublesAt + 8 * (start + i), true));
  });
}
