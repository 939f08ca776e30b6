import fc from "fast-check";
import { expect, test } from "vitest";
import { variable } from "../../../core/index.ts";
import { Emitter, loaded } from "../../../core/kernel/emitter.ts";
import { Arena } from "../../../core/wasm/arena.ts";
import { Code } from "../../../core/wasm/code.ts";
import { compileModule, instantiate } from "../../../core/wasm/module.ts";
import { coordinates, evaluate, randomGraph } from "../../support/formulas.ts";

const arena = new Arena();
const [inputs, outputs] = [arena.doubles(6), arena.doubles(100)];
const variables = ["a", "b", "c"].map(variable);

test("WebAssembly gives the same bits as the plain evaluator on random graphs, in both lanes", () => {
  const property = fc.property(randomGraph({ smooth: false }), coordinates(6), (graph, values) => {
    const code = new Code([]);
    const emitter = new Emitter(code);
    const leaves = [0, 1, 2].map((k) => loaded(() => code.i32(inputs.byteOffset).memory("v128.load", 16 * k)));
    emitter.compute(graph(leaves), (root, push) => {
      code.i32(outputs.byteOffset);
      push();
      code.memory("v128.store", 16 * root);
    });
    inputs.set(values);
    instantiate(compileModule({ run: code }, emitter.imports), arena, emitter.imports).run();
    for (const lane of [0, 1]) {
      const plain = evaluate(
        graph(variables),
        variables,
        values.filter((_, k) => k % 2 === lane),
      );
      expect(plain.map((_, root) => outputs[2 * root + lane] + 0)).toEqual(plain.map((value) => value + 0));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
