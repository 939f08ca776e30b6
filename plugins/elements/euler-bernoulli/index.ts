import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { eulerBernoulli } from "./euler-bernoulli.ts";

export const eulerBernoulliBeams: Plugin = {
  name: "limber/euler-bernoulli",
  apiVersion: API_VERSION,
  types: [eulerBernoulli],
};
