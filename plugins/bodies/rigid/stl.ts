const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

/** The corners of an STL file's triangles, nine numbers each, or nothing if the file is no whole STL. */
export function readStl(bytes: Uint8Array): Float64Array | undefined {
  const corners = readBinary(bytes) ?? readText(new TextDecoder().decode(bytes));
  return corners && corners.length > 0 && corners.every(Number.isFinite) ? corners : undefined;
}

/** Binary files may start with "solid" too, so only their length tells them from text. */
function readBinary(bytes: Uint8Array): Float64Array | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = view.getUint32(HEADER_BYTES - 4, true);
  const padding = bytes.length - HEADER_BYTES - count * TRIANGLE_BYTES;
  if (padding < 0 || padding >= TRIANGLE_BYTES) return undefined;
  return Float64Array.from({ length: 9 * count }, (_, i) => {
    const afterNormal = HEADER_BYTES + Math.floor(i / 9) * TRIANGLE_BYTES + 12;
    return view.getFloat32(afterNormal + 4 * (i % 9), true);
  });
}

function readText(text: string): Float64Array | undefined {
  if (!/^\s*solid\b/i.test(text) || !/\bendsolid\b/i.test(text)) return undefined;
  const vertices = text.replace(/^\s*(end)?solid\b.*$/gim, "").matchAll(/\bvertex\s+(\S+)\s+(\S+)\s+(\S+)/gi);
  const corners = Float64Array.from([...vertices].flatMap((match) => match.slice(1).map(Number)));
  return corners.length % 9 === 0 ? corners : undefined;
}
