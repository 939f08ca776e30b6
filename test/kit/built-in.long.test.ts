import { describe, expect, test } from "vitest";
import { checkElement } from "../../kit/index.ts";
import { host } from "../support/run.ts";

describe("every built-in element conforms", () => {
  test.each(host.registry.list("element").map((definition) => [definition.name, definition]))("%s", (_, definition) => {
    const results = checkElement(definition);
    expect(results.filter(({ status }) => status === "failed")).toEqual([]);
    expect(results.some(({ status }) => status === "passed")).toBe(true);
  });
});
