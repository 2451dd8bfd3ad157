// Charts over expiries and tenors: a fit's smiles and residuals, and a book's vega.
import type { FittedQuote } from "@x/calibration";
import type { QuoteVega } from "@x/pricers";
import { figureText, fixed, type Unit, withUnit } from "../figures.js";
import { distinct, evenly } from "../lists.js";
import { termName } from "../words.js";
import { type Drawing, domainOf, INK } from "./chart.js";

interface SlicePoint {
  readonly id: string;
  readonly x: number;
  readonly market: number;
  /** Under the model that is shown, and under the other one. NaN where there is no figure. */
  readonly fitted: number;
  readonly other: number;
}

/** A line of quotes through the cube. */
export interface Slice {
  readonly title: string;
  readonly across: string;
  readonly points: readonly SlicePoint[];
}

interface Cell {
  readonly expiry: number;
  /** 0 for caps. */
  readonly tenor: number;
  readonly value: number;
}

const MOST_SLICES: number = 5;
const ROW_HEIGHT: number = 19;
const LEAST_HEIGHT: number = 224;
const MOST_HEIGHT: number = 560;
/** In pixels. A figure is written in a cell only where it fits. */
const DIGIT_WIDTH: number = 6;

/**
 * The smiles of one tenor, or of caps. Where there are no smiles, each expiry's quotes by tenor, or all of them by expiry.
 * The two fits hold the same quotes in the same order.
 */
export function slicesOf(
  shown: readonly FittedQuote[] | undefined,
  other: readonly FittedQuote[] | undefined,
  tenor: number | undefined,
): Slice[] {
  const all = (shown ?? other ?? []).map((quote, i) => ({
    ...quote,
    fitted: shown?.[i].fitted ?? Number.NaN,
    other: other?.[i].fitted ?? Number.NaN,
  }));
  type Row = (typeof all)[number];
  const sliceOf = (title: string, across: string, rows: readonly Row[], xOf: (row: Row) => number): Slice => ({
    title,
    across,
    points: rows.map((row) => ({ ...row, x: xOf(row) })).sort((a, b) => a.x - b.x),
  });
  const isByTenor = tenor === undefined && all.some((row) => row.tenor !== undefined);
  const rows = all.filter((row) => isByTenor || row.tenor === tenor);
  const expiries = distinct(rows.map(({ expiry }) => expiry));
  const groups = expiries.map((expiry) => rows.filter((row) => row.expiry === expiry)).filter((own) => own.length > 1);
  if (groups.length === 0) return [sliceOf("All quotes", "Expiry (years)", all, ({ expiry = 0 }) => expiry)];
  return evenly(groups, MOST_SLICES).map((own) => {
    const expiry = termName(own[0].expiry as number);
    if (isByTenor) return sliceOf(`Expiry ${expiry}`, "Tenor (years)", own, (row) => row.tenor ?? 0);
    const title = tenor === undefined ? `${expiry} cap` : `${expiry} into ${termName(tenor)}`;
    return sliceOf(title, "Strike less forward (bp)", own, ({ strikeOffset = 0 }) => 1e4 * strikeOffset);
  });
}

/** A narrow chart has room only for its ends, and for the money between them. */
function endTicks(low: number, high: number): number[] {
  const digits = high - low > 5 ? 1 : 100;
  const ends = [Math.ceil(digits * low - 1e-6) / digits, Math.floor(digits * high + 1e-6) / digits];
  return distinct(low < 0 && high > 0 ? [...ends, 0] : ends);
}

/** All the slices share their vertical scale. */
export function sliceDrawing({ across, points }: Slice, all: readonly Slice[], { name, scale }: Unit): Drawing {
  const figures = all.flatMap((slice) => slice.points.flatMap(({ market, fitted, other }) => [market, fitted, other]));
  const up =
    (field: "market" | "fitted" | "other") =>
    (point: SlicePoint): number =>
      scale * point[field];
  const line = { x: "x", curve: "monotone-x" } as const;
  const title = ({ id, market, fitted }: SlicePoint): string =>
    `${id}\nMarket: ${figureText(scale * market, 4)}${Number.isNaN(fitted) ? "" : `\nModel: ${figureText(scale * fitted, 4)}`}`;
  const having = (field: "fitted" | "other"): SlicePoint[] => points.filter((point) => !Number.isNaN(point[field]));
  return {
    x: { label: across, inset: 4, ticks: endTicks(points[0].x, points[points.length - 1].x) },
    y: {
      label: name === "price" ? "Price" : withUnit("Volatility", name),
      domain: domainOf(
        figures.map((one) => scale * one),
        0.05,
      ),
    },
    options: { marginRight: 8 },
    marks: (plot) => [
      plot.line(having("other"), {
        ...line,
        y: up("other"),
        stroke: INK.muted,
        strokeDasharray: "3 3",
        strokeWidth: 1.2,
      }),
      plot.line(having("fitted"), { ...line, y: up("fitted"), stroke: INK.first, strokeWidth: 2 }),
      plot.dot(points, { x: "x", y: up("market"), r: 3.2, fill: INK.second }),
      plot.tip(points, plot.pointerX({ x: "x", y: up("market"), title })),
    ],
  };
}

function tenorName(tenor: number): string {
  return tenor === 0 ? "cap" : termName(tenor);
}

/** A cell of the size `most` has the deepest colour. */
function gridDrawing(
  cells: readonly Cell[],
  most: number,
  write: (value: number) => string,
  hasSigns: boolean,
): Drawing {
  const [tenors, expiries] = [distinct(cells.map(({ tenor }) => tenor)), distinct(cells.map(({ expiry }) => expiry))];
  const place = { x: "tenor", y: "expiry" };
  const title = ({ expiry, tenor, value }: Cell): string =>
    `${termName(expiry)} × ${tenorName(tenor)}: ${figureText(value, 4)}`;
  const longest = cells.reduce((length, { value }) => Math.max(length, write(value).length), 0);
  const rowsFit = expiries.length * ROW_HEIGHT < MOST_HEIGHT;
  return {
    x: { label: "Tenor", type: "band", domain: tenors, ticks: evenly(tenors, 14), tickFormat: tenorName },
    y: { label: "Expiry", type: "band", domain: expiries, ticks: evenly(expiries, 26), tickFormat: termName },
    options: { opacity: { domain: [0, most || 1], range: [0.05, 0.9], clamp: true }, padding: 0.05, marginRight: 2 },
    marks: (plot, width) => [
      plot.cell(cells, {
        ...place,
        fill: ({ value }) => (hasSigns && value > 0 ? "var(--heat)" : "var(--over)"),
        fillOpacity: ({ value }) => Math.abs(value),
        rx: 3,
        title,
      }),
      rowsFit && (width - 44) / tenors.length > DIGIT_WIDTH * longest
        ? plot.text(cells, { ...place, text: ({ value }) => write(value), fill: "var(--text)", pointerEvents: "none" })
        : null,
    ],
  };
}

export function heightOfRows(count: number): number {
  return Math.min(Math.max(70 + ROW_HEIGHT * count, LEAST_HEIGHT), MOST_HEIGHT + 70);
}

export function gridHeight({ y }: Drawing): number {
  return heightOfRows((y.domain as number[]).length);
}

function residualCells(quotes: readonly FittedQuote[], scale: number): Cell[] {
  const smiles = new Map<string, { expiry: number; tenor: number; squares: number; count: number }>();
  for (const { expiry = 0, tenor = 0, residual, weight } of quotes) {
    if (residual === null || weight === 0) continue;
    const { squares = 0, count = 0 } = smiles.get(`${expiry} ${tenor}`) ?? {};
    smiles.set(`${expiry} ${tenor}`, { expiry, tenor, squares: squares + residual ** 2, count: count + 1 });
  }
  return [...smiles.values()].map(({ expiry, tenor, squares, count }) => ({
    expiry,
    tenor,
    value: scale * Math.sqrt(squares / count),
  }));
}

function largest(cells: readonly Cell[]): number {
  return cells.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
}

/** The colours span both fits, so that the switch between them shows what is gained. */
export function residualDrawing(
  shown: readonly FittedQuote[],
  other: readonly FittedQuote[],
  { scale }: Unit,
): Drawing {
  const cells = residualCells(shown, scale);
  const write = (value: number): string => (scale === 1 ? figureText(value, 2) : fixed(value, value < 9.95 ? 1 : 0));
  return gridDrawing(cells, Math.max(largest(cells), largest(residualCells(other, scale))), write, false);
}

export function vegaDrawing(vegas: readonly QuoteVega[]): Drawing {
  const cells = vegas.map(({ type, expiry, tenor, vega01 }) => ({ expiry, tenor: type ? 0 : tenor, value: vega01 }));
  const most = largest(cells);
  return gridDrawing(cells, most, (value) => (most >= 100 ? fixed(value, 0) : figureText(value, 2)), true);
}
