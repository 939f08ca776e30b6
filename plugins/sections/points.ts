import { interpolate, mul, type Node, parameter, type Scalar, vec } from "../../core/index.ts";

export type NodeLists = Readonly<Record<string, readonly Node[]>>;
/** Lists of formulas by name: the fields at a point, or its data. */
export type Values = Readonly<Record<string, readonly Scalar[]>>;

/** What a point of a cell gives to formulas that are written once for all. A field of rotations has one node. */
export interface Sampling {
  readonly shapes: Readonly<Record<string, readonly number[]>>;
  readonly data: Readonly<Record<string, readonly number[]>>;
}

const mapValues = <A, B>(record: Readonly<Record<string, A>>, map: (value: A, name: string) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]));

/** The formulas that an integral would be given at this point, for a site or a term of its own. */
export function valuesAt(fields: NodeLists, { shapes, data }: Sampling): [fields: Values, data: Values] {
  const fieldOf = (nodes: readonly Node[], name: string): readonly Scalar[] => {
    if (nodes.length > 1) return interpolate(nodes, shapes[name]);
    const scaled = nodes[0].displacement.map((part) => mul(shapes[name][0], part));
    return scaled.length > 3 ? scaled : vec.from(scaled);
  };
  // As parameters no numbers fold, so all points have one structure and share their kernels.
  return [mapValues(fields, fieldOf), mapValues(data, (numbers) => numbers.map(parameter))];
}
