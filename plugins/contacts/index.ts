import { API_VERSION, type Plugin } from "../../core/index.ts";
import { container } from "./container.ts";
import { plane } from "./plane.ts";
import { roll } from "./roll.ts";

export const contacts: Plugin = { name: "limber/contacts", apiVersion: API_VERSION, types: [roll, plane, container] };
