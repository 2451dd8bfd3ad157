// Where a book's header is, and what it says.
import { kindOf } from "../columns/body.js";
import { sampleOf } from "../columns/header.js";
import { wordsOf } from "../columns/phrases.js";
import { type Account, ignoredNotes, listed, passedOverNote } from "../columns/roles.js";
import { statementOf, titleUnits } from "../columns/statement.js";
import { withCreditNames } from "../credit/book-names.js";
import type { Row } from "../csv.js";
import { atLine, type ColumnReading, FileError, KindError, quoted, type ReadOptions, type Units } from "../file.js";
import { parseDecimal } from "../numbers.js";
import { isTotal, SAMPLE_ROWS, type Table } from "../table.js";
import type { BookColumn, Sample } from "./column.js";
import { type Extras, namedColumns, settledColumns } from "./columns.js";
import { fieldIn, instrumentFields, isAmount, isRate, LARGEST_RATE, requiredFields, schemasOf } from "./fields.js";
import type { Heading } from "./headings.js";
import { checkLeftovers } from "./leftovers.js";
import { meaningsOf, typeIn, WORD_ROLES } from "./words.js";

/** What the header of a book says. It is plain data, so it can be sent to another thread. */
export interface BookLayout extends Pick<Table, "decimalMark" | "dateOrder"> {
  /** The position of the header among the table's rows. */
  readonly headerIndex: number;
  /** The unit of rates whose cell and heading state none. */
  readonly units?: Units;
  readonly headings: readonly string[];
  readonly columns: readonly (Heading & { readonly index: number })[];
  /** The headings that name no field. */
  readonly ignored: readonly string[];
  /** The type of every trade, in a book that has no column for it. */
  readonly type?: string;
}

const HEADER_ROWS: number = 200;
const MOST_COLUMNS: number = 1000;
/** So many fields make a header with no column of types, and tell the type. */
const TELLING_FIELDS: number = 3;
const NOT_A_BOOK: string = 'this is not a book: no row has the heading "type" and a field such as "maturity"';

function findHeader(
  table: Table,
  options: ReadOptions,
  extras: Extras | undefined,
): { headerIndex: number; named: BookColumn[] } {
  let best: ReturnType<typeof findHeader> | undefined;
  for (const [headerIndex, { cells, line }] of table.rows.slice(0, HEADER_ROWS).entries()) {
    if (cells.findLastIndex(Boolean) >= MOST_COLUMNS)
      throw new FileError(table.name, `a book may have at most ${MOST_COLUMNS} columns`, line);
    const named = namedColumns(cells.slice(0, MOST_COLUMNS), options, extras);
    const fields = new Set(named.flatMap(({ field, heading }) => (field && heading !== "" ? field : [])));
    const hasOwnType = named.some(({ field, isAlias, choice }) => field === "type" && !isAlias && !choice);
    if (hasOwnType && fields.size > 1) return { headerIndex, named };
    const hasFigures = cells.some((cell) => kindOf(cell) === "number");
    if (hasFigures && best) break;
    if (!hasFigures && fields.size >= (fields.has("type") ? 2 : TELLING_FIELDS)) best = { headerIndex, named };
  }
  if (!best) throw new KindError(table.name, NOT_A_BOOK);
  return best;
}

/** The type that a title names, or else the only one that has the book's fields and needs no others. */
function commonType(titles: readonly string[], named: readonly BookColumn[], { rows }: Sample): string | undefined {
  // "Option type" may hold payer or call, and only that tells its field.
  const columns = named.map(({ field, index }) => ({
    field: WORD_ROLES.includes(field ?? "") ? (meaningsOf(sampleOf(rows, index)[0] ?? "")?.[0][0][0] ?? field) : field,
  }));
  const fields = columns.flatMap(({ field }) =>
    field === "structure" ? ["expiry", "tenor"] : field && schemasOf(field).length > 0 ? field : [],
  );
  const suits = (type: string, isStrict: boolean): boolean => {
    const own = fields.map((field) => fieldIn(type, field));
    const lacking = requiredFields(type).filter((field) => field !== "type" && !own.includes(field));
    return isStrict
      ? !own.includes(undefined) && lacking.length === 0 && own.length >= TELLING_FIELDS
      : lacking.length < 2;
  };
  const inTitles = new Set(
    titles.flatMap((line) => wordsOf(line).flatMap((word) => typeIn(word) ?? [])).filter((type) => suits(type, false)),
  );
  const types = inTitles.size > 0 ? [...inTitles] : [...instrumentFields().keys()].filter((type) => suits(type, true));
  // A swap's columns also suit a swaption, which has more to say. A cap's and a floor's are the same.
  const sizeOf = (type: string): number => instrumentFields().get(type)?.size ?? 0;
  const [simplest, next] = types.sort((a, b) => sizeOf(a) - sizeOf(b));
  const isWithin = (type: string): boolean =>
    sizeOf(type) > sizeOf(simplest) && requiredFields(simplest).every((field) => requiredFields(type).includes(field));
  return !next || (inTitles.size === 0 && types.slice(1).every(isWithin)) ? simplest : undefined;
}

/** A title's "in millions" counts for the amounts, and its "in percent" for the rates that cannot be decimals. */
function withTitleUnits(column: BookColumn, titles: readonly string[], { rows }: Sample): BookColumn {
  const { field = "", index } = column;
  if (titles.length === 0 || column.units || column.scale) return column;
  if (isAmount(field)) {
    const [, words = ""] =
      /(?:\bin|\(|notionals?:?|amounts?:?) ?(?:[A-Z]{3} ?|[$€£¥] ?)?(\w*illions|thousands|mm|mn|'?000s?)\b/i.exec(
        titles.join(" "),
      ) ?? [];
    return { ...column, scale: statementOf(words).scale };
  }
  const isLarge = (cell: string): boolean => Math.abs(parseDecimal(cell, undefined)?.value ?? 0) > LARGEST_RATE;
  if (
    !schemasOf(field).some(isRate) ||
    (!schemasOf(field).every(isRate) && !/rate/i.test(field) && field !== "strike") ||
    !sampleOf(rows, index).some(isLarge)
  )
    return column;
  return {
    ...column,
    units: titles.map((line) => titleUnits(statementOf(line), ["rate", "strike", "coupon"])).find(Boolean),
  };
}

function readingOf({ index, heading, field, units, timeUnit, scale, choice }: BookColumn): ColumnReading {
  const unit = timeUnit ?? scale ?? units;
  return {
    column: index + 1,
    heading,
    ...(field && { role: field }),
    ...(unit && { unit }),
    ...(choice && { choice: choice.text }),
  };
}

function currencyNotes(name: string, columns: readonly BookColumn[], { rows }: Sample): string[] {
  const column = columns.find(({ field, heading }) => !field && /^(notional ?)?(currency|ccy)$/i.test(heading));
  const currencies = column ? [...new Set(rows.flatMap(({ cells }) => cells[column.index] || []))] : [];
  return currencies.length > 1
    ? [`${name}: its trades are in ${listed(currencies.map(quoted))}, and all are priced on the same curves`]
    : [];
}

/** Finds a book's header below any title rows, and enters in the account what each column gives. */
export function bookLayout(table: Table, options: ReadOptions, account: Account, extras?: Extras): BookLayout {
  const { name, decimalMark, dateOrder } = table;
  const { headerIndex, named } = findHeader(table, options, extras);
  const { line, cells: headings } = table.rows[headerIndex];
  const rows = table.rows
    .slice(headerIndex + 1, SAMPLE_ROWS)
    .filter((row) => !isTotal(row) && !headings.every((heading, i) => row.cells[i] === heading));
  const sample = { rows, decimalMark, dateOrder };
  const titles = table.rows.slice(0, headerIndex).map(({ cells }) => cells.join(" ").slice(0, 300));
  account.columns = named.map(readingOf);
  const settled = atLine(name, line, () => settledColumns(named, sample)).map((column) =>
    withTitleUnits(column, titles, sample),
  );
  const hasTypes = settled.some(({ field }) => field === "type");
  const type = hasTypes ? undefined : commonType(titles, settled, sample);
  const columns = withCreditNames(settled, sample, type, options);
  account.columns = columns.map(readingOf);
  if (!hasTypes && !type)
    throw new KindError(name, 'this is not a book, or it does not say what its trades are: add a column "type"');
  atLine(name, line, () => checkLeftovers(columns, sample, type));

  const ignored = columns.flatMap(({ field, heading, choice }) => (field || choice || heading === "" ? [] : heading));
  const renamed = columns
    .filter(({ field, isAlias, choice, timeUnit, scale }) => field && (isAlias || choice || timeUnit || scale))
    .map(
      (column) =>
        `${quoted(column.heading)} as ${column.field}${readingOf(column).unit ? ` in ${readingOf(column).unit}` : ""}`,
    );
  if (type) account.notes.push(`${name}: it has no column of types, so every trade was read as a ${type}`);
  if (renamed.length > 0) account.notes.push(`${name}: read ${listed(renamed, 30)}`);
  account.notes.push(...currencyNotes(name, columns, sample), ...ignoredNotes(name, ignored));
  return {
    headerIndex,
    headings,
    columns: columns.flatMap(({ heading: _, choice: _choice, isExtra: _isExtra, field, ...rest }) =>
      field ? { ...rest, field } : [],
    ),
    ignored,
    type,
    units: options.units,
    decimalMark,
    dateOrder,
  };
}

/** Whether a row below the header is no trade: a total with no type, or the header again where two files were joined. */
export function isFiller(row: Row, { headings, columns }: BookLayout): boolean {
  if (row.cells[0] === headings[0] && headings.every((heading, i) => row.cells[i] === heading)) return true;
  if (!isTotal(row)) return false;
  const type = row.cells[columns.find(({ field }) => field === "type")?.index ?? -1];
  return !type || isTotal({ line: row.line, cells: [type] });
}

/** The rows of a book that are trades. `notes` says where any other was passed over. */
export function bookRows(table: Table, layout: BookLayout, notes: string[]): Row[] {
  const below = table.rows.slice(layout.headerIndex + 1);
  const rows = below.filter((row) => !isFiller(row, layout));
  const first = below.find((row, i) => row !== rows[i]);
  if (first) notes.push(passedOverNote(table.name, below.length - rows.length, first.line));
  return rows;
}
