import fc from "fast-check";
import { expect, test } from "vitest";
import {
  FILE_LIMITS,
  FileError,
  inspectFile,
  readCurve,
  readModel,
  readQuotes,
  readSeries,
  readTrades,
} from "../src/index.js";
import { BOOK, file, MATRIX, ORE, REQUESTS, SERIES, TREASURY, workbook, workbookOf, ZEROS } from "./files.js";

const READERS = [readTrades, readQuotes, readSeries, readModel, (one) => readCurve([one])];
const numRuns = Number(process.env.FUZZ_RUNS ?? 600);

async function givesResultOrFileError(content) {
  // Inspection runs the other readers again, so it takes only some of the cases.
  for (const read of content.length % 8 === 0 ? [...READERS, inspectFile] : READERS)
    try {
      JSON.stringify(await read(file(content)), (key, value) => {
        // JSON is passed on as it stands, and pricing refuses its 1e999.
        if (typeof value === "number" && Number.isNaN(value)) throw new Error(`${key} is NaN`);
        return value;
      });
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      expect(error.message).toMatch(/^f\.csv[^\n]{3,1000}$/);
    }
}

// biome-ignore format: a list
const PIECES = ["", ",", ";", "\n", "\r", '"', " ", "\t", "-", ".", "%", "/", ":", "0", "9", "1e999", "99999999", "NaN", "0y", "y", "atm",
  "{", "]", "__proto__", "constructor", "type", "Total", "#", "2025-02-30", "13/13/13", "年", "\ufeff"];
const LAYOUTS = [
  "Zero curve as of 2025-03-14\nTerm,Unit,Date,Bid,Ask,Compounding\n6,MO,2025-09-15,4.2,4.3,Annual\n2,YR,2027-03-15,3.9,4,Annual\n",
  "Date,DF\n2025-03-14,1\n2026-03-16,0.96\n",
  "Name,Two-year,Ten-year\nCode,DGS2,DGS10\nJan-25,4.1,4.2\nFeb-25,4.2,4.3\n",
  "Shifted Black vols (%), shift 3%\nExpiry,Tenor,-50bp,ATM,+50bp\n1Y,5Y,15,14,13\n,10Y,14,13,12\n",
  "Caplet vols (bp)\nMaturity,3%,4%\n2Y,88,86\n",
  "Deal,Product,B/S,Structure,Freq,Strike,Notional (mm),Vol (bp)\n1,Payer swaption,Sell,1y5y,S/A,4%,10,90\n",
];
const edit = fc.tuple(fc.nat(999), fc.nat(6), fc.constantFrom(...PIECES));

test("any bytes", () =>
  fc.assert(fc.asyncProperty(fc.uint8Array({ maxLength: 200 }), givesResultOrFileError), { numRuns }));

test("sound files, damaged", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(BOOK, TREASURY, ZEROS, MATRIX, SERIES, ORE, REQUESTS, ...LAYOUTS),
      fc.array(edit, { maxLength: 5 }),
      (text, edits) =>
        givesResultOrFileError(
          edits.reduce(
            (now, [at, cut, piece]) =>
              now.slice(0, at % (now.length + 1)) + piece + now.slice((at % (now.length + 1)) + cut),
            text,
          ),
        ),
    ),
    { numRuns: 3 * numRuns },
  ));

test("a workbook, damaged", () => {
  const sound = workbook(BOOK);
  return fc.assert(
    fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), (at, byte) => givesResultOrFileError(sound.with(at, byte))),
    { numRuns: Math.ceil(numRuns / 10) },
  );
});

test.each([
  ["too many bytes", () => new Uint8Array(FILE_LIMITS.bytes + 1), "64 MiB"],
  ["too many lines", () => BOOK + "\n".repeat(FILE_LIMITS.lines), "250,000 lines"],
  ["too many cells", () => BOOK + ",".repeat(FILE_LIMITS.cells), "4,000,000 cells"],
  ["deep nesting", () => "[".repeat(1e5) + "]".repeat(1e5), "nested more than 32 deep"],
  ["too many values", () => `[${"{},".repeat(2e6)}0]`, "JSON values"],
  ["a workbook that unpacks too far", () => workbookOf(" ".repeat(FILE_LIMITS.bytes)), "unpacks to more"],
  [
    "a cell in a far corner",
    () => workbookOf('<sheetData><row r="9999"><c r="XFD9999"><v>1</v></c></row></sheetData>'),
    "stray cell",
  ],
])("%s is refused", async (_, content, message) => {
  await expect(readTrades(file(content()))).rejects.toThrow(message);
});
