export type CsvCell = string | number | boolean | undefined;

/** A result or a failure of `@x/pricers`, as far as CSV shows it. */
export interface ResultRow {
  readonly id?: string | number;
  readonly price?: number;
  readonly error?: number;
  readonly method?: string;
  readonly greeks?: object;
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

/** The numbers within a value by their paths, such as `byPillar.5y`. */
export function flattenNumbers(value: unknown, path: string = ""): [path: string, value: number][] {
  if (typeof value === "number") return [[path, value]];
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => flattenNumbers(inner, path ? `${path}.${key}` : key));
}

/** The header of `resultLine`. */
export function resultHeader(greeks: readonly string[] = []): string {
  return csvLine(["id", "price", "error", "method", ...greeks, "warnings", "failure"]);
}

/** One result as a line of CSV, with the Greeks at the given paths. */
export function resultLine(result: ResultRow, greeks: readonly string[] = []): string {
  const found = greeks.length > 0 ? new Map(flattenNumbers(result.greeks)) : undefined;
  const sensitivities = greeks.map((path) => found?.get(path));
  return csvLine([
    result.id,
    result.price,
    result.error,
    result.method,
    ...sensitivities,
    result.warnings?.join(" "),
    result.failure?.message,
  ]);
}

/** Results as CSV: `id`, `price`, `error`, `method`, a column for each Greek, `warnings` and `failure`. */
export function resultsToCsv(results: readonly ResultRow[]): string {
  const greeks = [...new Set(results.flatMap((result) => flattenNumbers(result.greeks).map(([path]) => path)))];
  return resultHeader(greeks) + results.map((result) => resultLine(result, greeks)).join("");
}
