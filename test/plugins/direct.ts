/** Creates a type that adds nothing to a system, without a model around it. */
export function create(definition, props, space = "spatial") {
  const defaults = Object.entries(definition.keys).map(([key, { fallback }]) => [key, fallback]);
  const context = {
    space,
    dimension: space === "planar" ? 2 : 3,
    fail(message) {
      throw new Error(message);
    },
  };
  return definition.create({ ...Object.fromEntries(defaults), ...props }, context);
}

export const typeOf = (plugin, name) => plugin.types.find((type) => type.name === name);

/** The largest difference between two numbers, vectors or matrices. */
export function difference(a, b) {
  const [first, second] = [[a].flat(2), [b].flat(2)];
  return Math.max(...first.map((value, i) => Math.abs(value - second[i])));
}
