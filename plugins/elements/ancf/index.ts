import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { ancfCable } from "./cable.ts";

export const ancf: Plugin = { name: "limber/ancf", apiVersion: API_VERSION, types: [ancfCable] };
