// The results over one or two fields, as a table or as CSV.
import { csvLine, greekColumns, greeksOf } from "@x/market-data";
import type { PricedRow } from "../pipeline/price.js";
import { errorFigure, figure, footnotes, priceFigure, tableText } from "../table.js";
import type { Axis } from "./axis.js";
import { mergedWarnings } from "./warnings.js";

/** A result, with the values of the varied fields that it is for. */
export type Point = PricedRow & { readonly at: Readonly<Record<string, number>> };

/** All that `--value` can name. */
export function quantitiesOf(row: PricedRow): Map<string, number> {
  if ("failure" in row) return new Map();
  return new Map([["price", row.price], ["error", row.error], ...Object.entries(row.details), ...greeksOf(row)]);
}

export function gridCsv(points: readonly Point[], axes: readonly Axis[], quantity: string): string {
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

export function gridTable(points: readonly Point[], [first, second]: readonly Axis[], quantity: string): string {
  const warnings = footnotes();
  const merged = mergedWarnings(points.flatMap((point) => ("price" in point ? point.warnings : [])));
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
    const causes = new Set(priced.flatMap((one) => one.warnings.map(merged)));
    return [String(value), ...own.map(cell), error, warnings.mark([...causes])];
  });
  const headings = [
    first.path,
    ...(second ? second.values.map(String) : [quantity]),
    second ? "largest error" : "error",
  ];
  const table = tableText([...headings.map((heading) => ({ heading, figures: true })), { heading: "notes" }], rows);
  return (second ? `${quantity}, with ${second.path} across\n` : "") + table + warnings.text();
}

/** The `quantity` at each point, where it has one. It is an error if none has. */
export function valuesOf(points: readonly Point[], quantity: string): (number | undefined)[] {
  const values = points.map((point) => quantitiesOf(point).get(quantity));
  if (values.some((value) => value !== undefined)) return values;
  const row = points.find((one) => "price" in one) ?? points[0];
  if ("failure" in row) throw new Error(`no point can be priced: ${row.failure.message}`);
  throw new Error(`--value ${quantity} is not among this trade's ${[...quantitiesOf(row).keys()].join(", ")}`);
}
