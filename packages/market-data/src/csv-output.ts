import type { Greeks } from "@x/pricers";

export type CsvCell = string | number | boolean | undefined;

/** A result or a failure of `@x/pricers`, as far as CSV shows it. */
export interface ResultRow {
  readonly id?: string | number;
  readonly price?: number;
  readonly error?: number;
  readonly method?: string;
  readonly greeks?: Greeks;
  readonly warnings?: readonly string[];
  readonly failure?: { readonly message: string };
}

const NEEDS_CARE: RegExp = /^[\s=+\-@＝＋－＠]|[",;\t\r\n]/;
const FORMULA: RegExp = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

function csvCell(cell: CsvCell): string {
  if (typeof cell !== "string") return cell === undefined ? "" : String(cell);
  if (!NEEDS_CARE.test(cell)) return cell;
  return `"${FORMULA.test(cell) ? "'" : ""}${cell.replaceAll('"', '""')}"`;
}

/**
 * One line of CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe; numbers stay numbers.
 * @example csvLine(["=1+1", -2]) // `"'=1+1",-2\n`
 */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(",")}\n`;
}

/** Years as the market writes them: `3m`, `18m`, `5y`. */
export function termText(years: number): string {
  const months = Math.round(12 * years);
  const isMonths = months % 12 !== 0 && Math.abs(12 * years - months) < 1e-6;
  return isMonths ? `${months}m` : `${Number(years.toFixed(4))}y`;
}

/**
 * A result's Greeks by the names of their columns: `dv01`, `dv01 5y`, `dv01 projection 5y`, `vega01 1yx5y`, `vega01 cap 5y`,
 * `cs01 5y`, `d/d volatility`.
 */
export function greeksOf({ greeks }: ResultRow): Map<string, number> {
  const { dv01ByPillar = [], vega01ByQuote = [], cs01ByPillar = [], parameters = {}, ...plain } = greeks ?? {};
  const found = new Map<string, number>(
    Object.entries(plain).filter((entry): entry is [string, number] => typeof entry[1] === "number"),
  );
  for (const { curve, time, dv01 } of dv01ByPillar)
    found.set(`dv01 ${curve === "discount" ? "" : `${curve} `}${Number(time.toFixed(4))}y`, dv01);
  for (const { type, expiry, tenor, vega01 } of vega01ByQuote)
    found.set(`vega01 ${type ? `${type} ${termText(expiry)}` : `${termText(expiry)}x${termText(tenor)}`}`, vega01);
  for (const { time, cs01 } of cs01ByPillar) found.set(`cs01 ${Number(time.toFixed(4))}y`, cs01);
  for (const [path, derivative] of Object.entries(parameters)) found.set(`d/d ${path}`, derivative);
  return found;
}

/** The names of all the Greeks that some results have. */
export function greekColumns(results: readonly ResultRow[]): string[] {
  const names = new Set<string>();
  for (const result of results) if (result.greeks) for (const name of greeksOf(result).keys()) names.add(name);
  return [...names];
}

/** The header of `resultLine`. */
export function resultHeader(greeks: readonly string[] = []): string {
  return csvLine(["id", "price", "error", "method", ...greeks, "warnings", "failure"]);
}

/** One result as a line of CSV, with the Greeks of the given names. */
export function resultLine(result: ResultRow, greeks: readonly string[] = []): string {
  const { id, price, error, method = "", warnings, failure } = result;
  const found = greeks.length > 0 ? greeksOf(result) : undefined;
  const sensitivities = found ? greeks.map((path) => `${found.get(path) ?? ""},`).join("") : "";
  const remarks = warnings?.length || failure ? `${csvCell(warnings?.join(" "))},${csvCell(failure?.message)}` : ",";
  // The digits are those of `String`, which would also keep each number in a cache that outlives it.
  const figures = Number.isFinite((price as number) + (error as number))
    ? JSON.stringify([price, error]).slice(1, -1)
    : `${price ?? ""},${error ?? ""}`;
  return `${csvCell(id)},${figures},${csvCell(method)},${sensitivities}${remarks}\n`;
}

/** Results as CSV: `id`, `price`, `error`, `method`, a column for each Greek, `warnings` and `failure`. */
export function resultsToCsv(results: readonly ResultRow[]): string {
  const greeks = greekColumns(results);
  return resultHeader(greeks) + results.map((result) => resultLine(result, greeks)).join("");
}
