/** Numbers as 16-bit steps from the lowest to the highest, little-endian and in base64. */
export interface Packed {
  /** Both are null if no number is finite. */
  readonly low: number | null;
  readonly high: number | null;
  readonly steps: string;
}

const MISSING = 0xffff;
const STEPS = MISSING - 1;
const CHUNK = 8192;
/** What a number takes in a page. */
export const BYTES_PER_NUMBER = 8 / 3;

export function pack(values: Float64Array): Packed {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return { low: null, high: null, steps: "" };
  const bytes = new Uint8Array(2 * values.length);
  for (let k = 0; k < values.length; k++) {
    const step = Number.isFinite(values[k]) ? Math.round((STEPS * (values[k] - low)) / (high - low || 1)) : MISSING;
    bytes[2 * k] = step & 0xff;
    bytes[2 * k + 1] = step >> 8;
  }
  let text = "";
  for (let k = 0; k < bytes.length; k += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(k, k + CHUNK)) as string;
  }
  return { low, high, steps: btoa(text) };
}

/** What was not finite comes back as NaN. */
export function unpack({ low, high, steps }: Packed, count: number): Float64Array {
  const values = new Float64Array(count).fill(NaN);
  if (low === null || high === null) return values;
  const text = atob(steps);
  for (let k = 0; k < count; k++) {
    const step = text.charCodeAt(2 * k) | (text.charCodeAt(2 * k + 1) << 8);
    if (step !== MISSING) values[k] = low + ((high - low) * step) / STEPS;
  }
  return values;
}

/** Three numbers a point. */
export function unpackVectors(components: readonly Packed[], count: number): Float64Array {
  const vectors = new Float64Array(3 * count);
  components.forEach((packed, axis) => unpack(packed, count).forEach((value, k) => (vectors[3 * k + axis] = value)));
  return vectors;
}
