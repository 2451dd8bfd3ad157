// Text for a person to read.
import { oneLine } from "./terminal.js";

export interface Column {
  readonly heading: string;
  /** Figures are set flush right, with their decimal points in line. */
  readonly figures?: boolean;
}

const WIDEST_PADDING: number = 48;

function alignPoints(cells: readonly string[]): string[] {
  const tailOf = (cell: string): number => /(\.\d+)?(e[-+]\d+)?$/.exec(cell)?.[0].length ?? 0;
  const longest = cells.reduce((most, cell) => Math.max(most, tailOf(cell)), 0);
  return cells.map((cell) => (/\d$/.test(cell) ? cell + " ".repeat(longest - tailOf(cell)) : cell));
}

/** Aligned columns under their headings. A column with nothing in it is left out. */
export function tableText(columns: readonly Column[], rows: readonly (readonly string[])[]): string {
  const padded = columns.flatMap(({ heading, figures }, k) => {
    const body = rows.map((row) => oneLine(row[k] ?? ""));
    if (rows.length > 0 && body.every((cell) => cell === "")) return [];
    const cells = [heading, ...(figures ? alignPoints(body) : body)];
    const width = cells.reduce((most, cell) => Math.max(most, Math.min(cell.length, WIDEST_PADDING)), 0);
    return [cells.map((cell) => (figures ? cell.padStart(width) : cell.padEnd(width)))];
  });
  const lineAt = (i: number): string => padded.map((cells) => cells[i]).join("  ");
  return Array.from({ length: rows.length + 1 }, (_, i) => `${lineAt(i).trimEnd()}\n`).join("");
}

function grouped(fixed: string): string {
  return fixed.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A number to some significant digits, with its thousands marked and none of its whole digits lost. */
export function figure(value: number | undefined, digits: number = 6): string {
  if (value === undefined) return "";
  if (value === 0) return "0";
  const size = Math.floor(Math.log10(Math.abs(value)));
  if (!(size >= -5 && size < 15)) return value.toExponential(Math.min(digits - 1, 3));
  return grouped(value.toFixed(Math.max(0, digits - 1 - size)));
}

/** A price to eight digits, or to cents if that is more, but with no more than two digits that its error leaves in doubt. */
export function priceFigure(price: number, error: number): string {
  const size = Math.floor(Math.log10(Math.abs(price)));
  const known = size + 2 - Math.floor(Math.log10(error));
  return figure(price, Math.max(2, Math.min(known, size >= 3 ? size + 3 : 8)));
}

export function errorFigure(error: number): string {
  return error === 0 || error >= 0.01 ? figure(error, 2) : error.toExponential(1);
}

/** Numbers the warnings of a table, so that one that many rows share is printed once, below it. */
export function footnotes(): { mark(warnings: readonly string[]): string; text(): string } {
  const numbers = new Map<string, number>();
  const numberOf = (warning: string): number => {
    if (!numbers.has(warning)) numbers.set(warning, numbers.size + 1);
    return numbers.get(warning) as number;
  };
  return {
    mark: (warnings) => (warnings.length > 0 ? `warning ${warnings.map(numberOf).join(", ")}` : ""),
    text: () => [...numbers].map(([text, n]) => `${n === 1 ? "\n" : ""}warning ${n}: ${oneLine(text)}\n`).join(""),
  };
}
