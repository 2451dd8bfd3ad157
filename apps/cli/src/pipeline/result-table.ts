import type { PricingResult } from "@x/pricers";
import { type Column, errorFigure, figure, footnotes, priceFigure, tableText } from "../table.js";
import type { PricedRow } from "./price.js";

const GREEKS = ["dv01", "convexity", "theta", "delta", "gamma", "vega", "rho"] as const;
const COLUMNS: readonly Column[] = [
  { heading: "id" },
  { heading: "price", figures: true },
  { heading: "error", figures: true },
  { heading: "method" },
  { heading: "normal vol (bp)", figures: true },
  ...GREEKS.map((heading) => ({ heading, figures: true })),
  { heading: "notes" },
];

function sumsBy(entries: readonly (readonly [string, number])[]): string[][] {
  const sums = new Map<string, number>();
  for (const [name, value] of entries) sums.set(name, (sums.get(name) ?? 0) + value);
  // A sum that is only rounding beside the largest is shown as 0.
  const noise = 1e-9 * Math.max(0, ...[...sums.values()].map(Math.abs));
  return [...sums].map(([name, sum]) => [name, figure(Math.abs(sum) < noise ? 0 : sum)]);
}

/** The sensitivities that are too many for columns, summed over the rows. */
function summedGreeks(results: readonly PricingResult[]): string {
  const pillars = results
    .flatMap(({ greeks }) => greeks?.dv01ByPillar ?? [])
    .sort((a, b) => a.curve.localeCompare(b.curve) || a.time - b.time)
    .map(({ curve, time, dv01 }) => [`${curve} ${Number(time.toFixed(3))}y`, dv01] as const);
  const parameters = results.flatMap(({ greeks }) => Object.entries(greeks?.parameters ?? {}));
  const section = (name: string, heading: string, rows: string[][]): string =>
    rows.length > 0 ? `\n${tableText([{ heading: name }, { heading, figures: true }], rows)}` : "";
  return (
    section("pillar", "total dv01", sumsBy(pillars)) + section("parameter", "total derivative", sumsBy(parameters))
  );
}

/** Results for a person. `before` rows were on earlier pages. */
export function resultTable(rows: readonly PricedRow[], before: number): string {
  const warnings = footnotes();
  const cells = rows.map((row, i): string[] => {
    const id = String(row.id ?? before + i + 1);
    if ("failure" in row) return [id, "failed", ...COLUMNS.slice(3).map(() => ""), row.failure.message];
    const volatility = row.details.normalVolatility;
    // The volatility of a bond's or a share's price is no rate, and reads badly in basis points.
    const isOfRate = volatility !== undefined && row.details.annuity !== undefined;
    return [
      id,
      priceFigure(row.price, row.error),
      errorFigure(row.error),
      row.method,
      isOfRate ? (1e4 * volatility).toFixed(2) : "",
      ...GREEKS.map((name) => figure(row.greeks?.[name])),
      warnings.mark(row.warnings),
    ];
  });
  const results = rows.filter((row): row is PricingResult => !("failure" in row));
  if (results.length > 1 && results.every(({ greeks }) => greeks)) {
    const total = (part: (result: PricingResult) => number | undefined): number =>
      results.reduce((sum, result) => sum + (part(result) ?? 0), 0);
    const [price, error] = [total((result) => result.price), total((result) => result.error)];
    const greeks = GREEKS.map((name) =>
      name === "dv01" || name === "theta" ? figure(total((result) => result.greeks?.[name])) : "",
    );
    const scope = before > 0 ? "of this page" : results.length < rows.length ? "without the rows that failed" : "";
    cells.push(["total", priceFigure(price, error), errorFigure(error), "", "", ...greeks, scope]);
  }
  return tableText(COLUMNS, cells) + summedGreeks(results) + warnings.text();
}
