import { parseDateCell } from "./dates.js";
import { atLine, FileError, quoted } from "./file.js";
import { requireQuantity } from "./numbers.js";
import type { Table } from "./table.js";

/** One line of an Open Source Risk Engine market file. */
export interface OreQuote {
  readonly line: number;
  readonly date: string;
  /** The parts of a key such as `IR_SWAP/RATE/EUR/2D/6M/10Y`. */
  readonly key: readonly string[];
  readonly value: number;
}

const KEY: RegExp = /^[A-Z_]+\/[A-Z_]+\/\S+$/i;

/** The quotes of an ORE file; none if the table is something else. */
export function oreQuotes({ name, rows }: Table): OreQuote[] {
  if (!rows.slice(0, 50).some(({ cells }) => KEY.test(cells[1] ?? ""))) return [];
  return rows
    .filter(({ cells }) => KEY.test(cells[1] ?? "") && !cells[0].startsWith("#"))
    .map(({ line, cells: [day, key, value = ""] }) =>
      atLine(name, line, (): OreQuote => {
        const date = parseDateCell(day, { centuryFrom: 1950 });
        if (!date) throw new FileError(name, `${quoted(day)} is not a date`, line);
        return { line, date, key: key.toUpperCase().split("/"), value: requireQuantity(value, "point").value };
      }),
    );
}

/** The quotes of one day, each key once. */
export interface OreDay {
  readonly date: string;
  readonly quotes: readonly OreQuote[];
  /** Those whose key came earlier too. */
  readonly repeated: readonly OreQuote[];
}

/** Each day of a file, in rising order. A key that appears twice takes its last value. */
export function oreDays(all: readonly OreQuote[]): Map<string, OreDay> {
  const days = new Map<string, { last: Map<string, OreQuote>; repeated: Map<string, OreQuote> }>();
  for (const quote of all) {
    const day = days.get(quote.date) ?? { last: new Map(), repeated: new Map() };
    days.set(quote.date, day);
    const key = quote.key.join("/");
    if (day.last.has(key)) day.repeated.set(key, quote);
    day.last.set(key, quote);
  }
  return new Map(
    [...days]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([date, { last, repeated }]) => [
        date,
        { date, quotes: [...last.values()], repeated: [...repeated.values()] },
      ]),
  );
}

/** The day that was asked for, or else the latest. */
export function oreDay(name: string, all: readonly OreQuote[], date: string | undefined): OreDay {
  const days = oreDays(all);
  const dates = [...days.keys()];
  const day = days.get(date ?? dates[dates.length - 1]);
  if (day) return day;
  const nearest = [dates.findLast((one) => one < (date ?? "")), dates.find((one) => one > (date ?? ""))].filter(
    Boolean,
  );
  throw new FileError(
    name,
    `it has no quotes for ${date}; the nearest ${nearest.length > 1 ? "dates are" : "date is"} ${nearest.join(" and ")}`,
  );
}

/** The note on keys that appear twice, if any do. It names one that was used, if it can. */
export function repeatedNotes(name: string, { repeated }: OreDay, used: ReadonlySet<OreQuote>): string[] {
  const first = repeated.find((quote) => used.has(quote)) ?? repeated[0];
  if (!first) return [];
  const key = `${quoted(first.key.join("/"))} on line ${first.line}`;
  return [
    repeated.length === 1
      ? `${name}: one key appears twice and takes its last value: ${key}`
      : `${name}: ${repeated.length} keys appear twice and take their last values, such as ${key}`,
  ];
}

const MOST_KINDS: number = 30;

/** How many of a day's quotes were used, and how many of each kind were not. */
export function usedText({ quotes }: OreDay, used: ReadonlySet<OreQuote>): string {
  const counts = new Map<string, number>();
  for (const quote of quotes) {
    if (used.has(quote)) continue;
    const kind = counts.size < MOST_KINDS || counts.has(quote.key[0]) ? quote.key[0] : "others";
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  const kinds = [...counts].sort((a, b) => b[1] - a[1]).map(([kind, count]) => `${count} ${kind.slice(0, 40)}`);
  return `used ${used.size} quote${used.size === 1 ? "" : "s"} and left out ${kinds.join(", ") || "none"}`;
}
