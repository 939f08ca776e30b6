import type { Scalar } from "../expression/expr.ts";
import { mul, sum } from "../expression/scalar.ts";
import type { Direction } from "../terms/equations.ts";
import { updatesOf } from "../terms/template.ts";
import type { Frame } from "./frame.ts";
import { Argument } from "./layout.ts";

/** Adds a value for each direction, carried to the nodes by their shapes, into a vector of the system. */
export function emitVector(frame: Frame, directions: readonly Direction[], values: readonly Scalar[]): void {
  const { template, firstAddress } = frame.layout;
  const entries = template.groups.flatMap(({ count, size }, group) =>
    Array.from({ length: count * size }, (_, k) => {
      const [node, component] = [Math.floor(k / size), k % size];
      const sources = [...directions.keys()].filter(
        (d) =>
          values[d] !== 0 &&
          directions[d].component === component &&
          template.fields[directions[d].field].group === group,
      );
      return { node, component, sources, address: firstAddress[group] + node };
    }).filter(({ sources }) => sources.length > 0),
  );
  const toNodes = (bound: Scalar[]): Scalar[] => {
    const weighted = bound.map((value) => mul(frame.weight, value));
    const share = (d: number, node: number): Scalar => {
      const { shapes } = template.fields[directions[d].field];
      return mul(shapes < 0 ? 1 : frame.column(shapes + node), weighted[d]);
    };
    return entries.map(({ node, sources }) => sum(sources.map((d) => share(d, node))));
  };
  frame.forEachPair(() =>
    frame.whenActive(() => {
      const sums = frame.sumOverPoints(values, toNodes, entries.length);
      frame.forEachLane((lane) =>
        entries.forEach(({ address, component }, e) => {
          frame.pushAddress(address, lane);
          frame.code.get(Argument.Target).op("i32.add");
          frame.addLaneTo(sums[e], lane, 8 * component);
        }),
      );
    }),
  );
}

/** Writes the sum of each value over a term's points into a table. */
export function emitReports(frame: Frame, values: readonly Scalar[]): void {
  frame.forEachPair(() => {
    const sums = frame.sumOverPoints(values, (bound) => bound.map((value) => mul(frame.weight, value)), values.length);
    sums.forEach((local, r) =>
      frame.code
        .get(Argument.Target)
        .get(local)
        .memory("v128.store", 16 * r),
    );
  }, 16 * values.length);
}

/** Sets the histories to their values after a step. */
export function emitCommit(frame: Frame): void {
  const { histories, next } = updatesOf(frame.layout.template, "step");
  frame.forEachPair(() =>
    frame.forEachPoint(next, (bound) => frame.storeHistories(histories, frame.emitter.keep(bound))),
  );
}
