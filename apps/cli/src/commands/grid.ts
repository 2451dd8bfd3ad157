import { csvLine, greekColumns, greeksOf, type Trade } from "@x/market-data";
import { withValue } from "@x/pricers";
import { type Axis, axisOf, MOST_POINTS } from "../grid/axis.js";
import { plotSvg } from "../grid/plot.js";
import { loadDefaults } from "../market.js";
import type { PricingFlags } from "../options.js";
import { jsonText, writeOutput } from "../output.js";
import { failureTally } from "../pipeline/failures.js";
import { type PricedRow, priceChunk, requestOf } from "../pipeline/price.js";
import { readWhole } from "../pipeline/read.js";
import { errorFigure, figure, footnotes, priceFigure, tableText } from "../table.js";
import { type ExitStatus, note } from "../terminal.js";

interface GridFlags extends PricingFlags {
  readonly vary: readonly string[];
  readonly id?: string;
  readonly value: string;
  readonly plot?: string;
}

/** A result, with the values of the varied fields that it is for. */
type Point = PricedRow & { readonly at: Readonly<Record<string, number>> };

const GREEK: RegExp = /^(dv01|convexity|theta|delta|gamma|vega|rho|d\/d )/;

async function chosenTrade(path: string, flags: GridFlags): Promise<Trade> {
  const found = (await readWhole(path, flags)).filter(({ id }) => flags.id === undefined || String(id) === flags.id);
  if (found.length === 0)
    throw new Error(`${path}: there is no trade${flags.id === undefined ? "" : ` "${flags.id}"`}`);
  if (found.length > 1)
    throw new Error(
      `${path}: a grid is of one trade, and there are ${found.length}; pick one with --id, as in --id ${found[0].id ?? "ID"}`,
    );
  if (found[0].failure) throw new Error(`${path}, line ${found[0].line ?? 1}: ${found[0].failure.message}`);
  return found[0];
}

/** All that `--value` can name. */
function quantitiesOf(row: PricedRow): Map<string, number> {
  if ("failure" in row) return new Map();
  return new Map([["price", row.price], ["error", row.error], ...Object.entries(row.details), ...greeksOf(row)]);
}

function asCsv(points: readonly Point[], axes: readonly Axis[], quantity: string): string {
  const extra = [...new Set([quantity, ...greekColumns(points)])].filter(
    (name) => name !== "price" && name !== "error",
  );
  const rows = points.map((point) => {
    const found = quantitiesOf(point);
    const ending = "failure" in point ? ["", "", point.failure.message] : [point.method, point.warnings.join(" "), ""];
    return [
      point.id,
      found.get("price"),
      ...Object.values(point.at),
      found.get("error"),
      ...extra.map((name) => found.get(name)),
      ...ending,
    ];
  });
  const headings = ["id", "price", ...axes.map(({ path }) => path), "error", ...extra, "method", "warnings", "failure"];
  return [headings, ...rows].map(csvLine).join("");
}

function asTable(points: readonly Point[], [first, second]: readonly Axis[], quantity: string): string {
  const warnings = footnotes();
  const cell = (point: Point): string => {
    if ("failure" in point) return "failed";
    return quantity === "price" ? priceFigure(point.price, point.error) : figure(quantitiesOf(point).get(quantity));
  };
  const count = second?.values.length ?? 1;
  const rows = first.values.map((value, i) => {
    const own = points.slice(i * count, (i + 1) * count);
    const priced = own.filter((point) => "price" in point);
    const error =
      quantity === "price" && priced.length > 0 ? errorFigure(Math.max(...priced.map((one) => one.error))) : "";
    return [String(value), ...own.map(cell), error, warnings.mark([...new Set(priced.flatMap((one) => one.warnings))])];
  });
  const headings = [
    first.path,
    ...(second ? second.values.map(String) : [quantity]),
    second ? "largest error" : "error",
  ];
  const table = tableText([...headings.map((heading) => ({ heading, figures: true })), { heading: "notes" }], rows);
  return (second ? `${quantity}, with ${second.path} across\n` : "") + table + warnings.text();
}

export async function runGrid(path: string, flags: GridFlags): Promise<ExitStatus> {
  if (flags.vary.length > 2) throw new Error(`--vary takes one or two fields, got ${flags.vary.length}`);
  if (flags.plot !== undefined && !/\.svg$/i.test(flags.plot))
    throw new Error(`--plot writes SVG, so its name must end in .svg`);
  const defaults = await loadDefaults({ ...flags, greeks: flags.greeks || GREEK.test(flags.value) });
  const trade = await chosenTrade(path, flags);
  const request = requestOf(trade.request ?? {}, defaults);
  const axes = flags.vary.map((text) => axisOf(text, request));
  if (axes[0].path === axes[1]?.path) throw new Error(`--vary names ${axes[0].path} twice`);
  const size = axes.reduce((product, { values }) => product * values.length, 1);
  if (size > MOST_POINTS) throw new Error(`the grid has ${size} points, and the limit is ${MOST_POINTS}`);
  const places = axes.reduce<Point["at"][]>(
    (earlier, axis) => earlier.flatMap((at) => axis.values.map((value) => ({ ...at, [axis.path]: value }))),
    [{}],
  );
  const varied = places.map((at) =>
    Object.entries(at).reduce((one, [field, value]) => withValue(one, field, value), request),
  );
  const rows = priceChunk(
    varied.map((one) => ({ request: one, warnings: trade.warnings })),
    {},
  );
  const points = rows.map((row, i): Point => ({ ...row, at: places[i] }));
  const values = points.map((point) => quantitiesOf(point).get(flags.value));
  if (values.every((value) => value === undefined)) {
    const row = rows.find((one) => "price" in one) ?? rows[0];
    if ("failure" in row) throw new Error(`no point can be priced: ${row.failure.message}`);
    throw new Error(`--value ${flags.value} is not among this trade's ${[...quantitiesOf(row).keys()].join(", ")}`);
  }
  const tally = failureTally({ ...flags, format: "csv" });
  for (const point of points)
    tally.count({
      ...point,
      id: Object.entries(point.at)
        .map((entry) => entry.join("="))
        .join(" "),
    });
  if (flags.plot !== undefined) {
    const title = `${flags.value}${trade.id === undefined ? "" : ` of ${trade.id}`}`;
    await writeOutput([plotSvg({ title, quantity: flags.value, axes, values })], flags.plot);
    note(`drew ${flags.plot}`);
  }
  const text =
    flags.format === "json" ? jsonText(points) : (flags.format === "csv" ? asCsv : asTable)(points, axes, flags.value);
  await writeOutput([text], flags.output);
  return tally.finish();
}
