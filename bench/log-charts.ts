type Point = readonly [x: number, y: number];

export interface Panel {
  readonly title: string;
  readonly xLabel: string;
  /** One for each name of the legend. */
  readonly curves: readonly (readonly Point[])[];
}

const [WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM, LEGEND] = [380, 300, 48, 30, 16, 44, 180];
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES = ["none", "6 3", "2 2"];

const text = (x: number, y: number, anchor: string, words: string): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${words}</text>`;

const line = (points: readonly Point[], style: string): string =>
  `<polyline points="${points.map((point) => point.map((x) => x.toFixed(1)).join()).join(" ")}" fill="none" ${style}/>`;

function curve(points: readonly Point[], index: number): string {
  const [colour, dashes] = [
    COLOURS[index % COLOURS.length],
    DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
  ];
  const dots = points.map(([x, y]) => `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="2" fill="${colour}"/>`);
  return line(points, `stroke="${colour}" stroke-width="1.5" stroke-dasharray="${dashes}"`) + dots.join("");
}

/** Over the whole decades that hold these values. */
function scale(values: readonly number[], from: number, to: number): { powers: number[]; at: (x: number) => number } {
  const [low, high] = [Math.floor(Math.log10(Math.min(...values))), Math.ceil(Math.log10(Math.max(...values)))];
  return {
    powers: Array.from({ length: high - low + 1 }, (_, k) => low + k),
    at: (x) => from + ((to - from) * (Math.log10(x) - low)) / (high - low),
  };
}

function drawPanel({ title, xLabel, curves }: Panel, index: number): string {
  const [right, bottom] = [WIDTH - RIGHT, HEIGHT - BOTTOM];
  const [xs, ys] = [0, 1].map((k) => curves.flat().map((point) => point[k]));
  const [x, y] = [scale(xs, LEFT, right), scale(ys, bottom, TOP)];
  const rule = (...ends: Point[]): string => line(ends, 'stroke="#ddd"');
  const placed = curves.map((points) => points.map(([a, b]): Point => [x.at(a), y.at(b)]));
  return [
    `<g transform="translate(${WIDTH * (index % 2)} ${HEIGHT * Math.floor(index / 2)})">`,
    text(LEFT, TOP - 10, "start", title),
    text((LEFT + right) / 2, bottom + 32, "middle", xLabel),
    ...x.powers.map((power) => {
      const at = x.at(10 ** power);
      return rule([at, TOP], [at, bottom]) + text(at, bottom + 15, "middle", String(10 ** power));
    }),
    ...y.powers.map((power) => {
      const at = y.at(10 ** power);
      return rule([LEFT, at], [right, at]) + text(LEFT - 5, at + 4, "end", `1e${power}`);
    }),
    ...placed.map(curve),
    "</g>",
  ].join("\n");
}

/** An SVG of panels with logarithmic axes, two in a row, and one legend. */
export function logCharts(panels: readonly Panel[], names: readonly string[]): string {
  const legend = names.map((name, k) => {
    const [x, y] = [2 * WIDTH + 10, TOP + 20 * k];
    const ends = [x, x + 30].map((at): Point => [at, y]);
    return curve(ends, k) + text(x + 38, y + 4, "start", name);
  });
  const size = `${2 * WIDTH + LEGEND} ${HEIGHT * Math.ceil(panels.length / 2)}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...panels.map(drawPanel),
    ...legend,
    "</svg>\n",
  ].join("\n");
}
