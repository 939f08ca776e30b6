import { decodeText } from "../text.ts";

type Encoder = (text: string) => Uint8Array;

const utf8: Encoder = (text) => new TextEncoder().encode(text);

const utf16 =
  (littleEndian: boolean): Encoder =>
  (text) => {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
    return new Uint8Array(view.buffer);
  };

const windows1252: Encoder = (text) => {
  const upperHalf = decodeText(Uint8Array.from({ length: 0x80 }, (_, i) => 0x80 + i));
  return Uint8Array.from(text, (letter) => (letter < "\x80" ? letter.charCodeAt(0) : 0x80 + upperHalf.indexOf(letter)));
};

const marked =
  (encode: Encoder): Encoder =>
  (text) =>
    encode(`\ufeff${text}`);

const UNICODE = [utf8, utf16(true), utf16(false)];

/** The way of writing text that gives these very bytes back, byte-order mark included. Damaged text has none. */
export function encoderOf(bytes: Uint8Array): Encoder | undefined {
  const text = decodeText(bytes);
  return [...UNICODE, ...UNICODE.map(marked), windows1252].find((encode) => {
    const written = encode(text);
    return written.length === bytes.length && written.every((byte, i) => byte === bytes[i]);
  });
}
