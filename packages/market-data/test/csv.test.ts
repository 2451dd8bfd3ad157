// The CSV reader is our own, for speed, so it is held to a well-kept one.
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { detectDelimiter, plainCells, recordEnd, splitRows } from "../src/csv.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 1000);
const delimiters = fc.constantFrom(",", ";", "\t", "|");
const text = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
const cell = fc.record({ content: text(..."ab1.-%é年 ,;|\t\"'\n"), isQuoted: fc.boolean() });

/** A table as RFC 4180 writes it, with any of the usual line endings. */
const tables = fc
  .tuple(
    fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 }),
    delimiters,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.boolean(),
  )
  .map(([rows, delimiter, ending, isEnded]) => {
    const written = ({ content, isQuoted }) =>
      isQuoted || /["\n]/.test(content) || content.includes(delimiter) ? `"${content.replaceAll('"', '""')}"` : content;
    return {
      csv: rows.map((row) => row.map(written).join(delimiter)).join(ending) + (isEnded ? ending : ""),
      delimiter,
      ending,
    };
  });

test("the cells of a table are those of csv-parse, trimmed and without empty rows", () =>
  fc.assert(
    fc.property(tables, ({ csv, delimiter, ending }) => {
      const theirs = parse(csv, { delimiter, record_delimiter: ending, relax_column_count: true })
        .map((cells) => cells.map((one) => one.trim()))
        .filter((cells) => cells.some(Boolean));
      expect(splitRows(csv, delimiter).map(({ cells }) => cells)).toEqual(theirs);
    }),
    { numRuns },
  ));

test("a table that is cut where a record ends gives the same rows, on the same lines", () =>
  fc.assert(
    fc.property(tables, fc.nat(), ({ csv, delimiter }, place) => {
      const whole = `${csv.replace(/\r\n?/g, "\n")}${"\n".repeat(25)}`;
      const end = recordEnd(whole, whole.indexOf("\n", place % (whole.length - 24)), delimiter);
      const [head, tail] = [whole.slice(0, end), whole.slice(end)];
      expect([...splitRows(head, delimiter), ...splitRows(tail, delimiter, head.split("\n").length)]).toEqual(
        splitRows(whole, delimiter),
      );
    }),
    { numRuns },
  ));

test("the fast path for lines without quotation marks splits as the other does", () =>
  fc.assert(
    fc.property(text(..."a ,;|\t"), delimiters, (line, delimiter) => {
      expect(plainCells(line, delimiter)).toEqual(line.split(delimiter));
    }),
    { numRuns: 200 },
  ));

test("any text gives rows in the order of their lines, and loses no letter", () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'xx",; \n\r'), maxLength: 40 }), (any) => {
      const rows = splitRows(any, detectDelimiter(any));
      expect(rows.every(({ line }, i) => i === 0 || line > rows[i - 1].line)).toBe(true);
      expect(
        rows
          .flatMap(({ cells }) => cells)
          .join()
          .split("x").length,
      ).toBe(any.split("x").length);
    }),
    { numRuns },
  ));
