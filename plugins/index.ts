import type { Plugin } from "../core/index.ts";
import { analyses } from "./analyses/index.ts";
import { bodies } from "./bodies/index.ts";
import { contacts } from "./contacts/index.ts";
import { ancf } from "./elements/ancf/index.ts";
import { dmfdm } from "./elements/dmfdm/index.ts";
import { eulerBernoulliBeams } from "./elements/euler-bernoulli/index.ts";
import { timoshenkoBeams } from "./elements/timoshenko/index.ts";
import { bars } from "./elements/bar/index.ts";
import { isogeometric } from "./elements/iga/index.ts";
import { formats } from "./formats/index.ts";
import { integrators } from "./integrators/index.ts";
import { joints } from "./joints/index.ts";
import { loads } from "./loads/index.ts";
import { materials } from "./materials/index.ts";
import { outputs } from "./outputs/index.ts";
import { sections } from "./sections/index.ts";

export const builtInPlugins: readonly Plugin[] = [
  materials,
  sections,
  ancf,
  bars,
  eulerBernoulliBeams,
  timoshenkoBeams,
  dmfdm,
  isogeometric,
  bodies,
  joints,
  contacts,
  loads,
  analyses,
  integrators,
  outputs,
  formats,
];
