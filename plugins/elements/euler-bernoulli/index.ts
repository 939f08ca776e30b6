import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { dqBeam } from "./dq.ts";
import { eulerBernoulli } from "./euler-bernoulli.ts";
import { taylorBeam } from "./taylor.ts";
import { fdBeam } from "./fd-beam.ts";

export const eulerBernoulliBeams: Plugin = {
  name: "limber/euler-bernoulli",
  apiVersion: API_VERSION,
  types: [eulerBernoulli, dqBeam, taylorBeam, fdBeam],
};
