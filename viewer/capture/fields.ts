/** The fields that a scene can be coloured by, out of those of a drawing. */
import type { Drawing, Frame } from "../../core/index.ts";
import type { Field, Finish } from "../scene/data.ts";
import type { Probe } from "./marks.ts";
import type { Look } from "./surfaces.ts";

export interface Reading {
  readonly field: Field;
  /** The name of the drawing's field that it reads. */
  readonly source: string;
  /** For each point of the scene, the point of the drawing to read, or -1. */
  readonly points: readonly number[];
  readonly value: (values: Float64Array, point: number) => number;
}

const itself = (values: Float64Array, point: number): number => values[point];
const pressure = (stress: Float64Array, k: number): number =>
  -(stress[6 * k] + stress[6 * k + 1] + stress[6 * k + 2]) / 3;

export function valuesOf({ fields }: Frame, name: string): Float64Array | undefined {
  return fields.find((field) => field.name === name)?.values;
}

function nearest(reference: Float64Array, point: number, probes: readonly Probe[]): number {
  let [best, least] = [-1, Infinity];
  for (const { point: other } of probes) {
    let distance = 0;
    for (let k = 0; k < 3; k++) distance += (reference[3 * point + k] - reference[3 * other + k]) ** 2;
    if (distance < least) [best, least] = [other, distance];
  }
  return best;
}

/** Those that the model has, with the most telling first. `kept` are the points of the scene, `frame` is any frame. */
export function readingsOf(
  { cells, bodies, reference }: Drawing,
  frame: Frame,
  kept: readonly number[],
  looks: readonly Look[],
  probes: readonly Probe[],
): Reading[] {
  const owners = new Int32Array(reference.length / 3).fill(-1);
  cells.bodies.forEach((body, k) => {
    for (let i = cells.ends[k - 1] ?? 0; i < cells.ends[k]; i++) owners[cells.points[i]] = body;
  });
  const on = (finish: Finish): number[] => kept.map((point) => (looks[owners[point]]?.finish === finish ? point : -1));
  const probed = (source: string, field: Field): Reading => {
    const ofBodies = bodies.map((name) => probes.filter((probe) => probe.field === source && probe.body === name));
    const points = kept.map((point) => nearest(reference, point, ofBodies[owners[point]] ?? []));
    return { field, source, points, value: itself };
  };
  const stress = { field: { name: "von Mises stress", unit: "Pa" }, source: "von_mises" };
  const tension = { field: { name: "tension", unit: "N" }, source: "axial_force" };
  const all: Reading[] = [
    { field: { name: "pressure", unit: "Pa" }, source: "stress", points: on("liquid"), value: pressure },
    // On a roll the stress is mostly that of bending round it, which says little.
    ...(probes.length > 0 ? [tension, stress] : [stress, tension]).map((one) => ({
      ...one,
      points: on("flexible"),
      value: itself,
    })),
    probed("contact_pressure", { name: "contact pressure", unit: "Pa" }),
    probed("contact_state", { name: "slip", unit: "", states: ["open", "stick", "slip"] }),
  ];
  return all.filter(({ source, points }) => valuesOf(frame, source) && points.some((point) => point >= 0));
}
