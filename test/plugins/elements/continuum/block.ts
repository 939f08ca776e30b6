import { API_VERSION, define, field, gaussLegendre, hermite, interpolateCurrent, mat } from "../../../../core/index.ts";
import { Continuum, CONTINUUM_KEYS } from "../../../../plugins/elements/continuum/index.ts";

/** The plainest fully parameterised beam, which tests the continuum apart from any built-in element. */
const block = define("element", {
  name: "block",
  summary: "A test element.",
  family: "beam",
  keys: {
    material: field.reference("material", "material"),
    section: field.reference("section", "section"),
    energy: field.word("energy", ["split", "continuum"]).default("split"),
    plane: field.word("plane", ["stress", "strain"]).default("stress"),
    ...CONTINUUM_KEYS,
  },
  create({ material, section, energy, plane, evaluation }, context) {
    const continuum = new Continuum({ material, evaluation, plane, section: { of: "beam", energy } }, context);
    const { height, width } = section.at(0);
    const size = context.dimension;
    const basis = (length, u, y = 0, z = 0) => {
      const [h, dh] = [hermite(u, length, 0), hermite(u, length, 1)];
      const row = (along, first, second, a, b) =>
        [0, 1].flatMap((end) => {
          const share = end ? second : first;
          return [along[2 * end], along[2 * end + 1], a * share, b * share].slice(0, size + 1);
        });
      const none = [0, 0, 0, 0];
      const gradients = [row(dh, -1 / length, 1 / length, y, z), row(none, 1 - u, u, 1, 0), row(none, 1 - u, u, 0, 1)];
      return { shapes: row(h, 1 - u, u, y, z), gradients: gradients.slice(0, size) };
    };
    const middle = [{ at: 0.5, weight: 1 }];
    const pointsOf = (length, across) =>
      gaussLegendre(5).flatMap((x) =>
        across.flatMap((y) =>
          (size === 3 ? across : middle).map((z) => ({
            ...basis(length, x.at, (y.at - 0.5) * height, (z.at - 0.5) * width),
            weight: x.weight * y.weight * z.weight * length * height * width,
          })),
        ),
      );
    function discretise(mesh, body) {
      const stations = mesh.stations.map(({ position, axes }) => [
        body.node("position", position),
        ...[0, 1, 2].slice(0, size).map((k) => body.node("direction", mat.column(axes, k))),
      ]);
      const nodesOf = ({ ends }) => ends.flatMap((end) => stations[end]);
      for (const cell of mesh.cells) {
        const rule = () => ({ points: pointsOf(cell.length, gaussLegendre(3)), centre: pointsOf(cell.length, middle) });
        continuum.addCell({ nodes: nodesOf(cell), signature: [cell.length], rule }, body);
      }
      return (cell, u) => {
        const [nodes, point] = [nodesOf(cell), basis(cell.length, u)];
        const slopes = stations[cell.ends[Math.round(u)]].slice(1);
        const components = slopes.flatMap((node, i) =>
          node.displacement.map((value, k) => [`r${"xyz"[i]}_${"xyz"[k]}`, value]),
        );
        return {
          position: interpolateCurrent(nodes, point.shapes),
          components: Object.fromEntries(components),
          ...continuum.stateAt({ nodes }, point),
        };
      };
    }
    return { family: "beam", material, section, discretise };
  },
});

export const plugins = [{ name: "block", apiVersion: API_VERSION, types: [block] }];
