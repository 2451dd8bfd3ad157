import type { CsvCell } from "../csv-output.js";

const FIRST_COLUMNS: readonly string[] = [
  "type",
  "index",
  "side",
  "expiry",
  "start",
  "tenor",
  "maturity",
  "fixedRate",
  "strike",
];

/**
 * Trades as the rows of a book, the headings first. A list, such as `notionals`, is written as JSON.
 * @example bookRows(hedgeBook(requests).hedges).map(csvLine).join("")
 */
export function bookRows(
  trades: readonly { readonly id?: string | number; readonly instrument: object }[],
): CsvCell[][] {
  const used = new Set(trades.flatMap(({ instrument }) => Object.keys(instrument)));
  const first = FIRST_COLUMNS.filter((field) => field === "type" || used.has(field));
  const fields = [...new Set([...first, ...[...used].filter((field) => field !== "notional"), "notional"])];
  const cellOf = (value: unknown): CsvCell => (typeof value === "object" ? JSON.stringify(value) : (value as CsvCell));
  return [
    ["id", ...fields],
    ...trades.map(({ id, instrument }) => [
      id,
      ...fields.map((field) => cellOf((instrument as Record<string, unknown>)[field])),
    ]),
  ];
}
