import { API_VERSION, type Plugin } from "../../core/index.ts";
import { vtk } from "./vtk/vtk.ts";

export const formats: Plugin = { name: "limber/formats", apiVersion: API_VERSION, types: [vtk] };
