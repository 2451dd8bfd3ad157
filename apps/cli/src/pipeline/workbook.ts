// A priced book as the sheets of a workbook.
import { type CsvCell, greekColumns, greeksOf, type Sheet } from "@x/market-data";
import { bucketsOf, totalsOf } from "./buckets.js";
import type { PricedRow, ResultRow } from "./price.js";

function tradeSheet(rows: readonly PricedRow[]): Sheet {
  const greeks = greekColumns(rows);
  const cellsOf = (row: PricedRow): CsvCell[] => {
    if ("failure" in row)
      return [row.id, ...Array.from({ length: greeks.length + 4 }, () => undefined), row.failure.message];
    const found = greeksOf(row);
    return [row.id, row.price, row.error, row.method, ...greeks.map((name) => found.get(name)), row.warnings.join(" ")];
  };
  return {
    name: "trades",
    rows: [["id", "price", "error", "method", ...greeks, "warnings", "failure"], ...rows.map(cellsOf)],
  };
}

/** The trades, their totals for each currency, and the sums of their buckets if they have Greeks. */
export function resultSheets(rows: readonly PricedRow[]): Sheet[] {
  const results = rows.filter((row): row is ResultRow => !("failure" in row));
  const totals = totalsOf(results);
  const figures = (["trades", "price", "error", "dv01", "theta", "vega01"] as const).filter((name) =>
    totals.some(([, total]) => total[name] !== undefined),
  );
  const failed = rows.length - results.length;
  const buckets = bucketsOf(results).flatMap(({ headings, rows: own }) => [headings, ...own, []]);
  return [
    tradeSheet(rows),
    {
      name: "totals",
      rows: [
        ["id", ...figures],
        ...totals.map(([currency, total]) => [`total ${currency}`.trim(), ...figures.map((name) => total[name])]),
        ...(failed > 0 ? [["failed, and left out", failed]] : []),
      ],
    },
    ...(buckets.length > 0 ? [{ name: "buckets", rows: buckets }] : []),
  ];
}
