import { type Column, errorFigure, figure, footnotes, priceFigure, tableText } from "../table.js";
import { bucketsText, totalsOf } from "./buckets.js";
import type { PricedRow, ResultRow } from "./price.js";

const GREEKS = [
  "dv01",
  "convexity",
  "theta",
  "vega01",
  "cs01",
  "jumpToDefault",
  "delta",
  "gamma",
  "vega",
  "rho",
] as const;
const COLUMNS: readonly Column[] = [
  { heading: "id" },
  { heading: "price", figures: true },
  { heading: "error", figures: true },
  { heading: "method" },
  { heading: "normal vol (bp)", figures: true },
  { heading: "spread (bp)", figures: true },
  { heading: "Black vol (%)", figures: true },
  ...GREEKS.map((heading) => ({ heading, figures: true })),
  { heading: "notes" },
];

/** Results for a person. `before` rows were on earlier pages. A book has a total; requests have one with their Greeks. */
export function resultTable(rows: readonly PricedRow[], before: number, isBook: boolean): string {
  const warnings = footnotes();
  const cells = rows.map((row, i): string[] => {
    const id = String(row.id ?? before + i + 1);
    if ("failure" in row) return [id, "failed", ...COLUMNS.slice(3).map(() => ""), row.failure.message];
    const { normalVolatility: volatility, blackVolatility, forwardSpread, parSpread } = row.details;
    // The volatility of a bond's or a share's price is no rate, and reads badly in basis points.
    const isOfRate = volatility !== undefined && row.details.annuity !== undefined && !forwardSpread;
    const spread = parSpread ?? forwardSpread;
    return [
      id,
      priceFigure(row.price, row.error),
      errorFigure(row.error),
      row.method,
      isOfRate ? (1e4 * volatility).toFixed(2) : "",
      spread === undefined ? "" : (1e4 * spread).toFixed(2),
      forwardSpread && blackVolatility ? (100 * blackVolatility).toFixed(2) : "",
      ...GREEKS.map((name) => figure(row.greeks?.[name])),
      warnings.mark(row.warnings),
    ];
  });
  const results = rows.filter((row): row is ResultRow => !("failure" in row));
  if (results.length > 1 && (isBook || results.every(({ greeks }) => greeks))) {
    const scope = before > 0 ? "of this page" : results.length < rows.length ? "without the rows that failed" : "";
    for (const [currency, total] of totalsOf(results)) {
      const greeks = GREEKS.map((name) =>
        name === "dv01" || name === "theta" || name === "vega01" || name === "cs01" ? figure(total[name]) : "",
      );
      const { price, error } = total;
      cells.push([
        `total ${currency}`.trim(),
        priceFigure(price, error),
        errorFigure(error),
        "",
        "",
        "",
        "",
        ...greeks,
        scope,
      ]);
    }
  }
  return tableText(COLUMNS, cells) + bucketsText(results) + warnings.text();
}
