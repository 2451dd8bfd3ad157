// How a file is read: what each column gives, and what the first rows become.
import { buildCurve, zeroRate } from "@x/curves";
import { requiredFields } from "./book/fields.js";
import { typeIn } from "./book/words.js";
import type { Account } from "./columns/roles.js";
import { creditCurveFinder } from "./credit/names.js";
import { creditCurvesOf, meansCredit } from "./credit/read.js";
import { curveOf } from "./curve-file.js";
import type { CurveOptions } from "./curve-source.js";
import { type ColumnReading, type DataFile, FileError, KindError } from "./file.js";
import { oreQuotes } from "./ore.js";
import type { QuoteOptions } from "./quotes/quote.js";
import { quotesOf } from "./quotes/read.js";
import { type SeriesOptions, seriesOf } from "./series.js";
import { type Content, readContent } from "./table.js";
import { bookOf } from "./trades.js";

export type FileKind = "book" | "quotes" | "curve" | "credit" | "series";

export interface InspectOptions extends CurveOptions, QuoteOptions, SeriesOptions {
  /** What to read the file as; by default, what it looks like. */
  readonly as?: FileKind;
  /** How many rows to give (5). */
  readonly rows?: number;
}

export interface Inspection {
  readonly kind: FileKind;
  /** None for JSON or an ORE file. If the file is refused, they have the roles that they had been given by then. */
  readonly columns: readonly ColumnReading[];
  /** How many trades, quotes, pillars or observations were read. */
  readonly count: number;
  /** The first of them. Rates are decimals. */
  readonly rows: readonly Readonly<Record<string, unknown>>[];
  readonly notes: readonly string[];
  /** Why the file is refused, if it is. */
  readonly failure?: string;
}

type Reading = { readonly rows: Inspection["rows"]; readonly notes: readonly string[] };
type Reader = (name: string, content: Content, options: InspectOptions, account: Account) => Reading;

const READERS: Readonly<Record<FileKind, Reader>> = {
  book(...call): Reading {
    const { trades, notes, isTable } = bookOf(...call);
    const rows = trades.map(({ id, line, request, failure, warnings }) => ({
      line,
      id,
      ...(isTable ? (request?.instrument as object) : request),
      ...(warnings && { warnings: warnings.join(" ") }),
      ...(failure && { failure: failure.message }),
    }));
    return { rows, notes };
  },
  quotes(...call): Reading {
    const { quotes, notes } = quotesOf(...call);
    return {
      rows: quotes.map(({ id, instrument, measure, value, ...rest }) => ({
        id,
        ...instrument,
        ...rest,
        [measure]: value,
      })),
      notes,
    };
  },
  curve(name, content, options, account): Reading {
    const { curve, notes } = curveOf([name], [content], options, account);
    if (curve.type === "quotes") return { rows: curve.quotes.map((quote) => ({ ...quote })), notes };
    if (!("times" in curve)) return { rows: [{ ...curve }], notes };
    const built = buildCurve(curve);
    const rows = curve.times.map((time, i) => ({
      maturity: time,
      ...(curve.type === "par" && { parYield: curve.yields[i] }),
      zeroRate: curve.type === "zero" ? curve.rates[i] : zeroRate(built, time),
      discountFactor: curve.type === "discount" ? curve.factors[i] : built.discount(time),
    }));
    return { rows, notes };
  },
  credit(name, content, options, account): Reading {
    const { curves, notes } = creditCurvesOf(name, content, options, account);
    const shown = options.curveName === undefined ? curves : [creditCurveFinder(curves)(options.curveName)];
    return {
      rows: shown.map(({ name: own, curve, failure }) => ({ name: own, ...curve, ...(failure && { failure }) })),
      notes,
    };
  },
  series(...call): Reading {
    const { dates, values, notes } = seriesOf(...call);
    return { rows: dates.map((date, i) => ({ date, value: values[i] })), notes };
  },
};

function isTrade(row: Inspection["rows"][number]): boolean {
  const required = requiredFields(String(row.type));
  return "failure" in row || "notional" in row || (required.length > 0 && required.every((field) => field in row));
}

/** A table of maturities that is refused as a curve is not a series for that. */
function hasMaturities({ columns }: Inspection): boolean {
  return (
    columns.some(({ role }) => role === "maturity") || columns.filter(({ heading }) => /\d/.test(heading)).length > 1
  );
}

/** The kinds that a file may be, the likeliest first. */
function kindsOf({ table, json }: Content, options: InspectOptions): FileKind[] {
  if (options.as) return [options.as];
  if (!table) return json.includes('"instrument"') ? ["book"] : ["curve"];
  if (options.column) return ["series"];
  if (options.curveType) return ["curve"];
  if (oreQuotes(table).length > 0)
    return /swaption|cap|cds/i.test(options.quoteSet ?? "") ? ["quotes"] : ["curve", "quotes"];
  const hasTypes = table.rows
    .slice(0, 250)
    .some(({ cells }) =>
      cells
        .slice(0, 100)
        .some((cell) => /^(?!zero$)[a-z]/i.test(cell) && (typeIn(cell) || /^(notional|nominal$|face)/i.test(cell))),
    );
  return hasTypes ? ["quotes", "book", "curve", "series"] : ["quotes", "curve", "series", "book"];
}

function isCreditCurve(name: string, content: Content, options: InspectOptions): boolean {
  const isOfTrades = content.table?.rows
    .slice(0, 50)
    .some(({ cells }) => cells.slice(0, 100).some((cell) => /^(side|notional|strike|expiry|buy.?sell)/i.test(cell)));
  return !isOfTrades && meansCredit(name, content, options, options.curveName);
}

/**
 * Reads a file as the kind that it looks like, and tells how. A table that is refused is told of too, with the cause.
 * @throws FileError when the file is no table and no JSON, or looks like none of the kinds.
 */
export async function inspectFile(file: DataFile, options: InspectOptions = {}): Promise<Inspection> {
  const opening: string[] = [];
  const content = await readContent(file, options, opening);
  const likely = kindsOf(content, options);
  // A book of default swaps speaks of credit too, and so does a table of their options.
  const isCredit = !options.as && !options.column && isCreditCurve(file.name, content, options);
  const kinds: FileKind[] = isCredit ? ["credit", ...likely] : likely;
  const [outcomes, lastResorts]: Inspection[][] = [[], []];
  for (const kind of kinds) {
    const account: Account = { notes: [...opening] };
    try {
      const { rows, notes } = READERS[kind](file.name, content, options, account);
      const { columns = [] } = account;
      const inspection = { kind, columns, count: rows.length, rows: rows.slice(0, options.rows ?? 5), notes };
      // A list of deposits and swaps has types as a book has, and one dated rate may be read as a curve of one point.
      const isThin =
        kind === "curve"
          ? rows.length === 1 && "maturity" in rows[0]
          : kind === "book" && kinds.length > 1 && !rows.some(isTrade);
      if (!isThin && !(kind === "series" && outcomes.some((one) => one.failure && hasMaturities(one))))
        return inspection;
      (isThin && kind === "book" ? lastResorts : outcomes).push(inspection);
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if (!(error instanceof KindError) || kinds.length === 1)
        outcomes.push({
          kind,
          columns: account.columns ?? [],
          count: 0,
          rows: [],
          notes: account.notes,
          failure: error.message,
        });
      if (
        outcomes.length > 0 &&
        (kind === "quotes" || kind === "book") &&
        !(error instanceof KindError) &&
        kinds[0] === "quotes"
      )
        break;
    }
  }
  const [first] = [...outcomes, ...lastResorts];
  if (first) return first;
  throw new FileError(file.name, "it looks like no book, quotes, curve or series; --as KIND says why not");
}
