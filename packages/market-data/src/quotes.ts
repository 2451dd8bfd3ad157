import { parseTerm } from "@x/curves";
import { bookLayout, bookRows, ignoredNotes, tradeConverter } from "./book.js";
import { atLine, CellError, type DataFile, FileError, type ReadOptions, type Units } from "./file.js";
import { FILE_LIMITS } from "./limits.js";
import { isMissing, parseQuantity, type Quantity, requireQuantity, statedUnits, toDecimal } from "./numbers.js";
import { type OreQuote, oreQuotes } from "./ore.js";
import { CONVENTIONS } from "./ore-curves.js";
import { headingKey, isTotal, readContent, type Table, textOf } from "./table.js";

const MEASURES = ["price", "normalVolatility", "blackVolatility"] as const;
export type QuoteMeasure = (typeof MEASURES)[number];

/** The market's price or volatility of one option. Volatilities are decimals. */
export interface Quote {
  readonly id: string;
  readonly instrument: Record<string, unknown>;
  readonly measure: QuoteMeasure;
  readonly value: number;
  readonly weight?: number;
}

export interface QuoteOptions extends ReadOptions {
  /** The day to take from an ORE file; its latest by default. */
  readonly date?: string;
  /** Which quotes of an ORE file, such as `EUR-swaption-normal` or `USD-cap-normal`. */
  readonly quoteSet?: string;
  /** What a matrix holds, where it does not say. */
  readonly volatility?: "normal" | "black";
  /** Payments a year of the swaps of a matrix; 2 by default. */
  readonly frequency?: number;
}

/** Quotes, with the name of the set where the file has several. */
export interface QuoteReading {
  readonly quotes: readonly Quote[];
  readonly quoteSet?: string;
  /** The discount curve for these quotes, where the same file holds one. */
  readonly curveName?: string;
  readonly notes: readonly string[];
}

function atTheMoney(
  expiry: string | number,
  tenor: string | number,
  frequency: number,
): Pick<Quote, "id" | "instrument"> {
  return {
    id: `${expiry}x${tenor}`,
    instrument: { type: "swaption", side: "payer", expiry, tenor, frequency, fixedRate: "atm" },
  };
}

function volatilityOf({ value, units }: Quantity, measure: QuoteMeasure, stated: Units | undefined): number {
  if (!units && !stated && value >= (measure === "normalVolatility" ? 0.1 : 5))
    throw new CellError(`a volatility of ${value} has no clear unit; mark it with bp or %, or give --units`);
  return toDecimal(value, units ?? stated ?? "decimal");
}

function setOf([kind, type, currency, , , strike]: readonly string[]): string | undefined {
  const measure = type === "RATE_NVOL" ? "normal" : type === "RATE_LNVOL" ? "black" : undefined;
  const product =
    kind === "CAPFLOOR" && strike ? "cap" : kind === "SWAPTION" && strike === "ATM" ? "swaption" : undefined;
  return measure && product && CONVENTIONS[currency] && `${currency}-${product}-${measure}`;
}

function fromOre(name: string, all: readonly OreQuote[], options: QuoteOptions): QuoteReading {
  const dates = [...new Set(all.map(({ date }) => date))].sort();
  const day = options.date ?? dates[dates.length - 1];
  const today = all.filter(({ date }) => date === day);
  const sets = [...new Set(today.flatMap(({ key }) => setOf(key) ?? []))].sort().reverse();
  const words = (options.quoteSet ?? "").toLowerCase().split("-");
  const rank = (set: string): number => 2 * Number(set.includes("swaption")) + Number(set.includes("normal"));
  const quoteSet = sets
    .filter((set) => words.every((word) => set.toLowerCase().includes(word)))
    .sort((a, b) => rank(b) - rank(a))[0];
  if (!quoteSet)
    throw new FileError(
      name,
      sets.length > 0
        ? `it has no quotes ${options.quoteSet}, only ${sets.join(", ")}`
        : `it has no volatilities for ${day}; its latest date is ${dates.at(-1)}`,
    );
  const measure = quoteSet.endsWith("normal") ? "normalVolatility" : "blackVolatility";
  const [currency] = quoteSet.split("-");
  const years = (term: string): number => parseTerm(term) ?? Number.NaN;
  const quotes = today
    .filter(({ key }) => setOf(key) === quoteSet)
    .sort(
      (a, b) =>
        years(a.key[3]) - years(b.key[3]) || years(a.key[4]) - years(b.key[4]) || Number(a.key[7]) - Number(b.key[7]),
    )
    .map(({ key, value }): Quote => {
      const [first, second] = [key[3].toLowerCase(), key[4].toLowerCase()];
      if (key[0] === "SWAPTION")
        return {
          ...atTheMoney(first, second, options.frequency ?? CONVENTIONS[key[2]]?.fixedFrequency ?? 1),
          measure,
          value,
        };
      const strike = key[5] === "1" ? "atm" : Number(key[7]);
      return {
        id: `${first}@${strike}`,
        instrument: { type: "cap", start: second, maturity: first, frequency: 1 / years(second), strike },
        measure,
        value,
      };
    });
  const others = options.quoteSet ? "" : ` (FILE#NAME picks among ${sets.join(", ")})`;
  return {
    quotes,
    quoteSet,
    curveName: today.some(({ key }) => key[0] === "IR_SWAP" && key[2] === currency && key[4] === "1D")
      ? `${currency}-1D`
      : undefined,
    notes: [`${name}: read ${quotes.length} ORE quotes ${quoteSet} for ${day}, decimals${others}`],
  };
}

function fromBook(table: Table, options: QuoteOptions): QuoteReading {
  // `units` is for the volatilities; the trades' own rates keep the rules of any book.
  const layout = bookLayout(table, {}, [...MEASURES, "weight"]);
  const convert = tradeConverter(layout);
  const notes = ignoredNotes(table.name, layout);
  const quotes = bookRows(table, layout, notes).map((row) =>
    atLine(table.name, row.line, (): Quote => {
      const { id, request, failure, warnings = [] } = convert(row);
      notes.push(...warnings.map((warning) => `${table.name}, line ${row.line}: ${warning}`));
      if (!request) throw new CellError(failure?.message);
      const filled = layout.columns.filter(({ index }) => !isMissing(row.cells[index] ?? ""));
      const [weight] = filled
        .filter(({ field }) => field === "weight")
        .map(({ index }) => requireQuantity(row.cells[index], table.decimalMark).value);
      const [column, other] = filled.filter(({ field }) => MEASURES.some((measure) => measure === field));
      if (other) throw new CellError(`a quote has one measure, and this has both ${column.field} and ${other.field}`);
      if (!column) throw new CellError(`a quote needs one of ${MEASURES.join(", ")}`);
      const [measure, quantity] = [
        column.field as QuoteMeasure,
        requireQuantity(row.cells[column.index], table.decimalMark),
      ];
      const value =
        measure === "price"
          ? toDecimal(quantity.value, quantity.units ?? column.units ?? "decimal")
          : volatilityOf(quantity, measure, column.units ?? options.units);
      return { id: String(id), instrument: request.instrument as Record<string, unknown>, measure, value, weight };
    }),
  );
  return { quotes, notes };
}

function matrixMeasure(label: string, sample: Quantity, options: QuoteOptions): QuoteMeasure {
  const said =
    options.volatility ??
    (/black|log-?normal/i.test(label) ? "black" : /normal|bachelier/i.test(label) ? "normal" : undefined);
  if (said) return said === "black" ? "blackVolatility" : "normalVolatility";
  const units = sample.units ?? statedUnits(label) ?? options.units;
  if (toDecimal(sample.value, units ?? "decimal") < 0.03) return "normalVolatility";
  throw new CellError("the matrix does not say which volatility it holds; give --volatility normal or black");
}

function fromMatrix(table: Table, options: QuoteOptions): QuoteReading {
  const timeOf = (cell: string): string | number | undefined =>
    parseTerm(cell) ? cell.toLowerCase() : parseQuantity(cell, table.decimalMark)?.value;
  const expiryColumnOf = (cells: readonly string[]): number =>
    Math.max(
      0,
      cells.findIndex((cell) => /^expir/i.test(cell)),
    );
  const at = table.rows
    .slice(0, 50)
    .findIndex(
      ({ cells }) =>
        cells.some(timeOf) &&
        !timeOf(cells[expiryColumnOf(cells)]) &&
        (expiryColumnOf(cells) > 0 || timeOf(cells[1] ?? "")),
    );
  if (at < 0)
    throw new FileError(
      table.name,
      "these are not quotes: expected a book with a price or volatility, or a matrix of expiries by tenors",
    );
  const headings = table.rows[at].cells;
  const expiryColumn = expiryColumnOf(headings);
  const isExtra = (heading: string | undefined): boolean => !!heading && !/^\d/.test(heading) && !timeOf(heading);
  const ignored = headings.filter((heading, i) => i !== expiryColumn && isExtra(heading));
  const label = textOf(table.rows.slice(0, at + 1));
  const frequency = options.frequency ?? 2;
  const units = statedUnits(label) ?? options.units;
  let measure: QuoteMeasure | undefined;
  const body = table.rows.slice(at + 1).filter((row) => !isTotal(row));
  if (body.length * headings.length > FILE_LIMITS.lines)
    throw new FileError(table.name, `a matrix may hold at most ${FILE_LIMITS.lines.toLocaleString("en-US")} quotes`);
  const quotes = body.flatMap(({ line, cells }) =>
    atLine(table.name, line, () =>
      cells.flatMap((cell, i): Quote[] => {
        if (i === expiryColumn || isExtra(headings[i]) || isMissing(cell)) return [];
        const [expiry, tenor] = [timeOf(cells[expiryColumn] ?? ""), timeOf(headings[i] ?? "")];
        if (!expiry || !tenor)
          throw new CellError(`the value in column ${i + 1} has no ${expiry ? "tenor above" : "expiry beside"} it`);
        const quantity = requireQuantity(cell, table.decimalMark);
        measure ??= matrixMeasure(label, quantity, options);
        return [{ ...atTheMoney(expiry, tenor, frequency), measure, value: volatilityOf(quantity, measure, units) }];
      }),
    ),
  );
  return {
    quotes,
    notes: [
      ...ignoredNotes(table.name, { ignored }),
      `${table.name}: read ${quotes.length} at-the-money swaptions as ${measure}, with ${frequency} payments a year (--frequency overrides)`,
    ],
  };
}

/** Reads option quotes: a book with a price or volatility column, a matrix of swaption volatilities, or an ORE file. */
export async function readQuotes(file: DataFile, options: QuoteOptions = {}): Promise<QuoteReading> {
  const notes: string[] = [];
  const { table } = await readContent(file, options, notes);
  if (!table) throw new FileError(file.name, "quotes must be a table, not JSON");
  const ore = oreQuotes(table);
  const isBook = table.rows.slice(0, 50).some(({ cells }) => cells.some((cell) => headingKey(cell) === "type"));
  const reading =
    ore.length > 0 ? fromOre(file.name, ore, options) : isBook ? fromBook(table, options) : fromMatrix(table, options);
  if (reading.quotes.length === 0) throw new FileError(file.name, "the file holds no quotes");
  return { ...reading, notes: [...notes, ...reading.notes] };
}
