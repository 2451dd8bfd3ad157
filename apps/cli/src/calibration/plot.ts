// A fit as an SVG picture: smiles, with the market beside the model, and a heat map of the residuals.
import type { Calibration, FittedQuote } from "@x/calibration";
import { box, escaped, label, place, rangeOf, text, ticks } from "../grid/plot.js";
import { UNITS } from "./report.js";

const WIDTH: number = 1040;
const [LEFT, TOP, GAP]: readonly number[] = [60, 92, 56];
const [COLUMNS, MOST_ROWS, PANEL_HEIGHT]: readonly number[] = [4, 4, 130];
const PANEL_WIDTH: number = (WIDTH - LEFT - 24 - (COLUMNS - 1) * GAP) / COLUMNS;
const [MARKET, MODEL]: readonly string[] = ["#d55e00", "#0072b2"];
const [CELL_HEIGHT, WIDEST_CELL]: readonly number[] = [20, 70];
/** A heat map with more rows or columns than this is of scattered quotes, and shows evenly chosen ones. */
const MOST_LINES: number = 60;

interface Point {
  readonly expiry?: number;
  readonly tenor?: number;
  /** The strike's distance from the forward rate, in basis points. */
  readonly distance?: number;
  readonly index: number;
  readonly market: number;
  readonly fitted?: number;
}

interface Panel {
  readonly title: string;
  readonly across: string;
  readonly points: readonly (Point & { readonly x: number })[];
}

function term(years: number): string {
  const months = Number((12 * years).toFixed(6));
  if (Number.isInteger(months)) return months % 12 === 0 ? `${years}y` : `${months}m`;
  return years < 0.25 ? `${Math.round(365 * years)}d` : `${Number(years.toFixed(2))}y`;
}

function distinct(values: readonly (number | undefined)[]): number[] {
  return [...new Set(values)].filter((value) => value !== undefined).sort((a, b) => a - b);
}

/** Up to `count` of the items, evenly spaced, with both ends. */
function evenly<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.round((i * (items.length - 1)) / (count - 1))]);
}

function panelOf(title: string, across: string, points: readonly Point[], xOf: (point: Point) => number): Panel {
  return { title, across, points: points.map((point) => ({ ...point, x: xOf(point) })).sort((a, b) => a.x - b.x) };
}

/** Smiles where there are some; otherwise each expiry by tenor, or all the quotes by expiry, or in their order. */
function panelsOf(points: readonly Point[]): readonly Panel[] {
  const smiles = distinct(points.map(({ expiry }) => expiry)).flatMap((expiry): Panel[][] => {
    const own = points.filter((point) => point.expiry === expiry && point.distance !== undefined);
    const row = [...distinct(own.map(({ tenor }) => tenor)), undefined].flatMap((tenor) => {
      const smile = own.filter((point) => point.tenor === tenor);
      const title = tenor === undefined ? term(expiry) : `${term(expiry)} into ${term(tenor)}`;
      return smile.length > 1 ? panelOf(title, "strike less forward, bp", smile, (one) => one.distance as number) : [];
    });
    return row.length > 0 ? [row] : [];
  });
  if (smiles.some((row) => row.length >= COLUMNS))
    return evenly(smiles, MOST_ROWS).flatMap((row) => evenly(row, COLUMNS));
  if (smiles.length > 0) return evenly(smiles.flat(), COLUMNS * MOST_ROWS);
  const rows = distinct(points.map(({ expiry }) => expiry)).flatMap((expiry) => {
    const own = points.filter((point) => point.expiry === expiry && point.tenor !== undefined);
    return own.length > 1 ? panelOf(`expiry ${term(expiry)}`, "tenor, years", own, (one) => one.tenor as number) : [];
  });
  if (rows.length > 0) return evenly(rows, COLUMNS * MOST_ROWS);
  if (distinct(points.map(({ expiry }) => expiry)).length === points.length)
    return [panelOf("all quotes", "expiry, years", points, (one) => one.expiry as number)];
  return [panelOf("all quotes", "quote", points, (one) => one.index + 1)];
}

function dot(x: number, y: number, radius: number, fill: string): string {
  return `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="${radius}" fill="${fill}"/>`;
}

function drawPanel({ title, across, points }: Panel, left: number, top: number, width: number): string[] {
  const [right, bottom] = [left + width, top + PANEL_HEIGHT];
  const xs = rangeOf(
    points.map(({ x }) => x),
    0.04,
  );
  const ys = rangeOf(
    points.flatMap(({ market, fitted }) => [market, fitted]),
    0.1,
  );
  const at = (x: number, y: number): [number, number] => [place(x, xs, left, right), place(y, ys, bottom, top)];
  const fitted = points.flatMap(({ x, fitted: y }) => (y === undefined ? [] : [at(x, y)]));
  const few = (all: number[]): number[] => (all.length > 5 ? all.filter((_, i) => i % 2 === 0) : all);
  const line = fitted.map((point) => point.map((length) => length.toFixed(1)).join(",")).join(" ");
  return [
    text((left + right) / 2, top - 7, title, 'text-anchor="middle" font-weight="bold"'),
    ...few(ticks(xs)).flatMap((x) => [
      box(at(x, 0)[0], top, 1, PANEL_HEIGHT, "#e4e4e4"),
      text(at(x, 0)[0], bottom + 14, label(x)),
    ]),
    ...few(ticks(ys)).flatMap((y) => [
      box(left, at(0, y)[1], width, 1, "#e4e4e4"),
      text(left - 5, at(0, y)[1] + 4, label(y), 'text-anchor="end"'),
    ]),
    text((left + right) / 2, bottom + 28, across, 'text-anchor="middle" fill="#555"'),
    `<polyline points="${line}" fill="none" stroke="${MODEL}" stroke-width="2"/>`,
    ...fitted.map(([x, y]) => dot(x, y, 1.5, MODEL)),
    ...points.map(({ x, market }) => dot(...at(x, market), 3, MARKET)),
  ];
}

/** White at 0, the model's colour where it lies above the market, and the market's where it lies below. */
function shade(share: number): string {
  const full = share > 0 ? [60, 150, 210] : [235, 130, 50];
  return `rgb(${full.map((channel) => Math.round(255 + Math.abs(share) * (channel - 255))).join(",")})`;
}

/** A cell's root-mean-square residual, with the sign of the mean. */
function residualOf(points: readonly Point[]): number | undefined {
  const residuals = points.map(({ market, fitted }) => (fitted ?? Number.NaN) - market).filter(Number.isFinite);
  if (residuals.length === 0) return undefined;
  const sign = residuals.reduce((sum, one) => sum + one) < 0 ? -1 : 1;
  return sign * Math.sqrt(residuals.reduce((sum, one) => sum + one * one, 0) / residuals.length);
}

/** Expiries down, and across the tenors, or for caps the rank of the strike. Nothing where no quote has an expiry. */
function drawHeatMap(points: readonly Point[], unit: string, top: number): { drawn: string[]; bottom: number } {
  const expiries = evenly(distinct(points.map(({ expiry }) => expiry)), MOST_LINES);
  if (expiries.length === 0) return { drawn: [], bottom: top };
  const tenors = evenly(distinct(points.map(({ tenor }) => tenor)), MOST_LINES);
  const cells = expiries.map((expiry) => {
    const own = points.filter((point) => point.expiry === expiry);
    if (tenors.length > 0) return tenors.map((tenor) => residualOf(own.filter((point) => point.tenor === tenor)));
    const rising = own.sort((a, b) => (a.distance ?? a.index) - (b.distance ?? b.index));
    return evenly(rising, MOST_LINES).map((point) => residualOf([point]));
  });
  const largest = Math.max(...cells.flat().map((value) => Math.abs(value ?? 0))) || 1;
  const width = Math.min((WIDTH - LEFT - 24) / Math.max(...cells.map((row) => row.length)), WIDEST_CELL);
  const digits = Math.max(1 - Math.floor(Math.log10(largest)), 1);
  const figure = (value: number): string =>
    digits > 4 ? value.toExponential(0) : value.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
  const across =
    tenors.length > 0 ? "tenor, as the root mean square over the strikes with the sign of their mean" : "rising strike";
  const first = top + 44;
  const drawn = [
    text(LEFT, top + 8, `Model less market (${unit}), by expiry and ${across}`, 'font-weight="bold"'),
    ...tenors.map((tenor, j) => text(LEFT + (j + 0.5) * width, first - 7, term(tenor))),
    ...cells.flatMap((row, i) => [
      text(LEFT - 6, first + CELL_HEIGHT * i + 14, term(expiries[i]), 'text-anchor="end"'),
      ...row.flatMap((value, j) => {
        const [x, y] = [LEFT + j * width, first + CELL_HEIGHT * i];
        const cell = box(x, y, width - 1, CELL_HEIGHT - 1, value === undefined ? "#ddd" : shade(value / largest));
        return value === undefined || width < 34 ? [cell] : [cell, text(x + width / 2, y + 14, figure(value))];
      }),
    ]),
  ];
  return { drawn, bottom: first + CELL_HEIGHT * expiries.length };
}

/** It draws the quotes that have a weight, and of several measures those of the commonest. */
export function fitSvg({ quotes }: Calibration, title: string): string {
  const used = quotes.filter(({ weight }) => weight > 0);
  const of = (measure: string): FittedQuote[] => used.filter((quote) => quote.measure === measure);
  const [shown] = Object.keys(UNITS)
    .map(of)
    .sort((a, b) => b.length - a.length);
  const [unit, scale] = UNITS[shown[0].measure];
  const points = shown.map(
    ({ expiry, tenor, strikeOffset, market, fitted }, index): Point => ({
      expiry,
      tenor,
      distance: strikeOffset === undefined ? undefined : 1e4 * strikeOffset,
      index,
      market: scale * market,
      fitted: fitted === null ? undefined : scale * fitted,
    }),
  );
  const panels = panelsOf(points);
  const [width, step] = [panels.length > 1 ? PANEL_WIDTH : WIDTH - LEFT - 24, PANEL_HEIGHT + 64];
  const drawn = panels.flatMap((panel, i) =>
    drawPanel(panel, LEFT + (i % COLUMNS) * (width + GAP), TOP + step * Math.floor(i / COLUMNS), width),
  );
  const map = drawHeatMap(points, unit, TOP + step * Math.ceil(panels.length / COLUMNS) - 10);
  const height = map.bottom + 24;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" font-family="sans-serif" font-size="11" role="img">`,
    `<title>${escaped(title)}</title>`,
    box(0, 0, WIDTH, height, "#fff"),
    text(LEFT, 28, title, 'font-size="16"'),
    dot(LEFT + 4, 48, 3, MARKET),
    text(LEFT + 14, 52, "market", ""),
    box(LEFT + 66, 47, 18, 2, MODEL),
    text(LEFT + 90, 52, `model (${unit})`, ""),
    ...drawn,
    ...map.drawn,
    "</svg>\n",
  ].join("\n");
}
