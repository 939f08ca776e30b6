import type { Family } from "../family.ts";
import { beam } from "./beam/index.ts";
import { disc } from "./disc/index.ts";
import { plate } from "./plate/index.ts";
import { solid } from "./solid/index.ts";

/** By the `family` of an element's definition. */
export const FAMILIES: ReadonlyMap<string, Family> = new Map([
  ["beam", beam],
  ["disc", disc],
  ["plate", plate],
  ["solid", solid],
]);
