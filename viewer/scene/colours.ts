import { DataTexture, NearestFilter, SRGBColorSpace } from "three";

/** From low to high. Blue to red through yellow reads with the common kinds of colour blindness. */
const RAMP = ["#2c3e9e", "#2f7fd0", "#4fc3d9", "#b9e4a8", "#fbe25b", "#f58a34", "#c9252b"];
const STATES = ["#8d99ab", "#2f7fd0", "#e8590c", "#0c8f68", "#b04fa0"];
const NO_VALUE = "#c3cad4";
const WIDTH = 256;

export const GRADIENT = `linear-gradient(to right, ${RAMP.join()})`;
export const colourOfState = (index: number): string => STATES[index % STATES.length];

function channel(colour: string, k: number): number {
  return Number.parseInt(colour.slice(1 + 2 * k, 3 + 2 * k), 16);
}

function onRamp(share: number, k: number): number {
  const place = share * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return channel(RAMP[below], k) * (below + 1 - place) + channel(RAMP[below + 1], k) * (place - below);
}

/** Its first row is the scale, and its second the colour of a point that has no value. */
export function scaleTexture(states?: number): DataTexture {
  const bytes = Uint8Array.from({ length: 8 * WIDTH }, (_, i) => {
    const [k, share] = [i % 4, (i >> 2) / (WIDTH - 1)];
    if (k === 3) return 255;
    if (share > 1) return channel(NO_VALUE, k);
    return states ? channel(colourOfState(Math.round(share * (states - 1))), k) : onRamp(share, k);
  });
  const texture = new DataTexture(bytes, WIDTH, 2);
  return Object.assign(texture, { colorSpace: SRGBColorSpace, magFilter: NearestFilter, needsUpdate: true });
}
