// Dates, numbers and ORE lines: each spelling reads back as what was written, and no text gives a crash or a NaN.
import { dayOf, formatDate, parseDate } from "@x/curves";
import fc from "fast-check";
import { expect, test } from "vitest";
import { statementOf } from "../src/columns/statement.js";
import { pairOf, termOf } from "../src/columns/terms.js";
import { parseDateCell, parsePeriod } from "../src/dates.js";
import { CellError } from "../src/file.js";
import { FileError, readCurve, readQuotes } from "../src/index.js";
import { parseQuantity } from "../src/numbers.js";
import { file, ORE } from "./files.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 500);
const pieces = (...some) => fc.array(fc.constantFrom(...some), { maxLength: 8 }).map((parts) => parts.join(""));

function unlessRefused(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CellError)) throw error;
  }
}

const DATE_STYLES = [
  ["en-US", {}, "mdy"],
  ["en-US", { dateStyle: "short" }, "mdy"],
  ["en-US", { dateStyle: "medium" }],
  ["en-US", { dateStyle: "full" }],
  ["en-GB", {}, "dmy"],
  ["en-GB", { dateStyle: "long" }],
  ["de-DE", {}],
  ["de-DE", { dateStyle: "long" }],
  ["fr-FR", { dateStyle: "medium" }],
  ["sv-SE", { dateStyle: "short", timeStyle: "medium" }],
  ["ja-JP", { dateStyle: "long" }],
].map(([locale, options, dateOrder]) => ({
  format: new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }),
  dateOrder,
}));

test("a date reads back from the way that each country writes it", () =>
  fc.assert(
    fc.property(
      fc.integer({ min: dayOf(1950, 1, 1), max: dayOf(2049, 12, 31) }),
      fc.constantFrom(...DATE_STYLES),
      (day, { format, dateOrder }) => {
        const iso = formatDate(day);
        expect(parseDateCell(format.format(new Date(iso)), { dateOrder, centuryFrom: 1950 })).toBe(iso);
      },
    ),
    { numRuns },
  ));

test("any text is a day of the calendar, no date, or refused", () =>
  fc.assert(
    fc.property(
      pieces(
        "0",
        "1",
        "2",
        "13",
        "29",
        "31",
        "99",
        "2024",
        "/",
        "-",
        ".",
        " ",
        "Feb",
        "Mai",
        "Q",
        "M",
        "S",
        "T",
        ":",
        "年",
      ),
      (text) => {
        for (const read of [parseDateCell, parsePeriod]) {
          const date = unlessRefused(() => read(text, { centuryFrom: 1950 }));
          if (date !== undefined) expect(formatDate(parseDate(date))).toBe(date);
        }
      },
    ),
    { numRuns: 10 * numRuns },
  ));

const NUMBER_STYLES = Object.entries({
  "en-US": "point",
  "en-IN": "point",
  "de-CH": "point",
  "de-DE": "comma",
  "fr-FR": "comma",
  "sv-SE": "comma",
}).map(([locale, mark]) => ({ format: new Intl.NumberFormat(locale, { maximumFractionDigits: 6 }), mark }));

test("a number reads back with its decimal mark, and without it is the same or refused", () =>
  fc.assert(
    fc.property(
      fc.integer({ min: -2e9, max: 2e9 }),
      fc.nat(9),
      fc.nat(6),
      fc.constantFrom(...NUMBER_STYLES),
      (digits, cut, places, { format, mark }) => {
        const value = Number(`${Math.trunc(digits / 10 ** cut)}e-${places}`);
        const text = format.format(value);
        expect(parseQuantity(text, mark)).toEqual({ value });
        expect(unlessRefused(() => parseQuantity(text, undefined)) ?? { value }).toEqual({ value });
      },
    ),
    { numRuns },
  ));

test("any text is a finite number, a term, or neither", () =>
  fc.assert(
    fc.property(
      pieces(
        "0",
        "1",
        "234",
        ".",
        ",",
        "-",
        "+",
        "e",
        "e999",
        "%",
        "bp",
        "(",
        ")",
        " ",
        "$",
        "'",
        "y",
        "m",
        "x",
        "shift",
        "constructor",
      ),
      (text) => {
        for (const mark of [undefined, "point", "comma"])
          expect(unlessRefused(() => parseQuantity(text, mark))?.value ?? 0).toSatisfy(Number.isFinite);
        expect(JSON.stringify([termOf(text) ?? "", pairOf(text) ?? "", statementOf(text)])).not.toMatch(
          /NaN|null|undefined|function/,
        );
      },
    ),
    { numRuns: 4 * numRuns },
  ));

const KEY_PARTS = [
  "",
  "IR_SWAP",
  "FRA",
  "MM",
  "SWAPTION",
  "CAPFLOOR",
  "RATE",
  "RATE_NVOL",
  "EUR",
  "USD",
  "ATM",
  "0",
  "1",
  "0D",
  "1D",
  "2D",
  "1W",
  "0M",
  "6M",
  "5M",
  "1Y",
  "1.5Y",
  "999Y",
  "-1Y",
  "X",
];

test("ORE lines with any parts in their keys give a curve and quotes, or one line that says why not", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(
        fc.tuple(
          fc.nat(8),
          fc.nat(8),
          fc.constantFrom(...KEY_PARTS),
          fc.constantFrom("", "", "", "0", "-1", "1e9", "x"),
        ),
        { minLength: 1, maxLength: 3 },
      ),
      fc.constantFrom(undefined, "EUR-6M"),
      async (edits, curveName) => {
        const lines = ORE.trim()
          .split("\n")
          .map((line) => line.split(" "));
        for (const [line, at, part, value] of edits) {
          lines[line][1] = lines[line][1]
            .split("/")
            .toSpliced(at, 1, ...(part ? [part] : []))
            .join("/");
          lines[line][2] = value || lines[line][2];
        }
        const ore = file(lines.map((cells) => cells.join(" ")).join("\n"));
        for (const read of [
          () => readCurve([ore], { curveName }),
          () => readQuotes(ore),
          () => readQuotes(ore, { quoteSet: "cap" }),
        ]) {
          const outcome = await read().catch((error) => error);
          if (outcome instanceof Error) expect(outcome).toBeInstanceOf(FileError);
          else expect(JSON.stringify(outcome.curve ?? outcome.quotes)).not.toMatch(/null|NaN/);
        }
      },
    ),
    { numRuns },
  ));
