// A grid as an SVG picture: lines, or a heat map where the second field has too many values for lines.
import type { Axis } from "./axis.js";

export interface Surface {
  readonly title: string;
  /** The name of what is drawn, such as `price`. */
  readonly quantity: string;
  readonly axes: readonly Axis[];
  /** The last axis runs fastest. Undefined where there is no price. */
  readonly values: readonly (number | undefined)[];
  /** What the legend calls the lines, in place of the second axis's values. */
  readonly names?: readonly string[];
}

type Range = readonly [number, number];

const [WIDTH, HEIGHT]: Range = [820, 500];
const [LEFT, RIGHT, TOP, BOTTOM]: readonly number[] = [90, 640, 50, 440];
/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const LINE_COLOURS: readonly string[] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
// biome-ignore format: a table
const HEAT_COLOURS: readonly (readonly number[])[] = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

export function label(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function escaped(content: string): string {
  return content.replace(/[^\p{L}\p{N} .,:=_[\]()/+-]/gu, (letter) =>
    /\p{C}/u.test(letter) ? " " : `&#${letter.codePointAt(0)};`,
  );
}

export function text(x: number, y: number, content: string, attributes: string = 'text-anchor="middle"'): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escaped(content)}</text>`;
}

export function box(x: number, y: number, width: number, height: number, fill: string): string {
  const [left, top, across, down] = [x, y, width, height].map((length) => length.toFixed(2));
  return `<rect x="${left}" y="${top}" width="${across}" height="${down}" fill="${fill}" shape-rendering="crispEdges"/>`;
}

/** The range of some values, widened by a share of itself; a range of nothing is opened up. */
export function rangeOf(values: readonly (number | undefined)[], margin: number = 0): Range {
  const known = values.filter((value) => value !== undefined);
  const [low, high] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
  const pad = high - low > 1e-12 * Math.abs(high) ? margin * (high - low) : Math.abs(high) / 10 || 1;
  return [low - pad, high + pad];
}

export function place(value: number, [low, high]: Range, from: number, to: number): number {
  return from + ((value - low) / (high - low)) * (to - from);
}

/** About six round numbers within a range. */
export function ticks([low, high]: Range): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= 8) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

function frame(across: Range, up: Range, xName: string, yName: string): string[] {
  const middle = (TOP + BOTTOM) / 2;
  return [
    ...ticks(across).flatMap((tick) => {
      const x = place(tick, across, LEFT, RIGHT);
      return [box(x, TOP, 1, BOTTOM - TOP + 5, "#ddd"), text(x, BOTTOM + 20, label(tick))];
    }),
    ...ticks(up).flatMap((tick) => {
      const y = place(tick, up, BOTTOM, TOP);
      return [box(LEFT - 5, y, RIGHT - LEFT + 5, 1, "#ddd"), text(LEFT - 9, y + 4, label(tick), 'text-anchor="end"')];
    }),
    text((LEFT + RIGHT) / 2, BOTTOM + 44, xName),
    text(18, middle, yName, `text-anchor="middle" transform="rotate(-90 18 ${middle})"`),
  ];
}

function lines({ quantity, axes: [first, second], values, names }: Surface): string[] {
  const [across, up, count] = [rangeOf(first.values), rangeOf(values, 0.04), second?.values.length ?? 1];
  const drawn = LINE_COLOURS.slice(0, count).flatMap((colour, j) => {
    const moves = first.values.map((x, i) => {
      const value = values[i * count + j];
      if (value === undefined) return "";
      const point = `${place(x, across, LEFT, RIGHT).toFixed(1)} ${place(value, up, BOTTOM, TOP).toFixed(1)}`;
      return values[(i - 1) * count + j] === undefined ? `M${point}h0` : `L${point}`;
    });
    const line = `<path d="${moves.join("")}" fill="none" stroke="${colour}" stroke-width="2" stroke-linecap="round"/>`;
    const y = TOP + 30 + 20 * j;
    return second
      ? [line, box(RIGHT + 16, y - 5, 20, 3, colour), text(RIGHT + 42, y, names?.[j] ?? label(second.values[j]), "")]
      : [line];
  });
  return [
    ...frame(across, up, first.path, quantity),
    ...drawn,
    ...(second ? [text(RIGHT + 16, TOP + 10, second.path, "")] : []),
  ];
}

function heat(share: number): string {
  const position = share * (HEAT_COLOURS.length - 1);
  const below = Math.min(Math.floor(position), HEAT_COLOURS.length - 2);
  const channels = HEAT_COLOURS[below].map((low, k) =>
    Math.round(low + (position - below) * (HEAT_COLOURS[below + 1][k] - low)),
  );
  return `rgb(${channels.join(",")})`;
}

function heatMap({ quantity, axes, values }: Surface): string[] {
  const [across, up] = axes.map((axis) => rangeOf(axis.values, 0.5 / (axis.values.length - 1)));
  const [xs, ys, range] = [axes[0].values, axes[1].values, rangeOf(values)];
  const [width, height, band] = [(RIGHT - LEFT) / xs.length, (BOTTOM - TOP) / ys.length, (BOTTOM - TOP) / 65];
  const cells = values.map((value, n) => {
    const [x, y] = [
      place(xs[Math.floor(n / ys.length)], across, LEFT, RIGHT),
      place(ys[n % ys.length], up, BOTTOM, TOP),
    ];
    return box(
      x - width / 2,
      y - height / 2,
      width,
      height,
      value === undefined ? "#eee" : heat(place(value, range, 0, 1)),
    );
  });
  return [
    ...frame(across, up, axes[0].path, axes[1].path),
    ...cells,
    ...Array.from({ length: 65 }, (_, i) => box(RIGHT + 24, BOTTOM - (i + 1) * band, 18, band, heat(i / 64))),
    ...ticks(range).map((tick) => text(RIGHT + 48, place(tick, range, BOTTOM, TOP) + 4, label(tick), "")),
    text(RIGHT + 24, TOP - 10, quantity, ""),
  ];
}

/** The picture of a surface that has at least one value. */
export function plotSvg(surface: Surface): string {
  const isMap = (surface.axes[1]?.values.length ?? 1) > LINE_COLOURS.length;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${escaped(surface.title)}</title>`,
    box(0, 0, WIDTH, HEIGHT, "#fff"),
    text(LEFT, 28, surface.title, 'font-size="16"'),
    ...(isMap ? heatMap(surface) : lines(surface)),
    "</svg>\n",
  ].join("\n");
}
