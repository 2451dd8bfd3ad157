import { expect, test } from "vitest";
import { openPiece, passedOverNote, readTrades, streamTrades } from "../src/index.js";

const ROWS = 14_000;
const lines = (row, count = ROWS) => Array.from({ length: count }, (_, i) => row(i)).join("\n");
const bond = (i) => `trade-number-${i},zero-bond,${1 + (i % 30)}y,${1000 + i}`;
const book = (row = bond, header = "id,type,maturity,notional") => `${header}\n${lines(row)}\n`;
const every = (n, odd) => (i) => (i % n === n - 1 ? odd(i) : bond(i));
const request = (i) => JSON.stringify({ id: i, instrument: { type: "zero-bond", maturity: i } });

async function streamed(bytes, step, options = {}) {
  async function* parts() {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  }
  const [trades, notes, passed, pieces] = [[], [], [], []];
  const stream = await streamTrades({ name: "book", bytes: parts() }, options, (note) => notes.push(note));
  for await (const piece of stream.pieces) {
    const open = openPiece(structuredClone(piece));
    for (let i = 0; i < open.count; i++) trades.push(...[open.trade(i) ?? []].flat());
    passed.push(...open.passedOver);
    pieces.push(piece);
  }
  if (passed.length > 0) notes.push(passedOverNote("book", passed.length, passed[0]));
  return { trades, notes, pieces, isTable: stream.isTable };
}

test.each([
  ["plain CSV", book()],
  ["no last line break", book().trimEnd()],
  ["CRLF and Ctrl-Z", `${book().replaceAll("\n", "\r\n")}\x1a`],
  ["CR alone", book().replaceAll("\n", "\r")],
  ["a Markdown fence", `\`\`\`csv\n${book()}\`\`\`\n`],
  [
    "titles, units and extra columns",
    book((i) => `${bond(i)},x`, "Our book\n\nid,type,maturity,notional,desk\n,,years,,"),
  ],
  ["cells of several lines", book((i) => `"trade\n""${i}""\nof ours",zero-bond,5y,${i}`)],
  ["stray quotation marks", book(every(37, (i) => `"${bond(i)}`))],
  [
    "totals, comments, blanks and headers",
    book(every(41, (i) => ["Total,,,5", "# note", "", ",,,", "id,type,maturity,notional"][i % 5])),
  ],
  ["bad and overlong rows", book(every(997, (i) => (i % 2 ? `${bond(i)},1,2` : "x,zero-bond,soon,1")))],
  ["semicolons and decimal commas", book((i) => `trade-number-${i};zero-bond;2,5;1.250`, "id;type;maturity;notional")],
  ["blanks as delimiter", book().replaceAll(",", "  ")],
  ["UTF-8 with a mark", `\ufeff${book((i) => `取引${bond(i)}`)}`],
  ["UTF-16", Buffer.from(`\ufeff${book((i) => `上${bond(i)}`).replaceAll("\n", "\r\n")}`, "utf16le")],
  ["a code page that shows late", Buffer.from(book(every(9000, (i) => `é${bond(i)}`)), "latin1")],
  [
    "UTF-8 with a late stray byte",
    Buffer.concat([Buffer.from(book((i) => `é${bond(i)}`)), Buffer.from(`é${bond(0)}`, "latin1")]),
  ],
  ["JSON Lines", lines((i) => (i % 501 === 500 ? ["", "{broken", "7"][i % 3] : request(i)))],
  ["a JSON list", `[${lines(request).replaceAll("\n", ",\n")}]`],
])("a long file streams as it is read whole: %s", async (_, content) => {
  const bytes = Buffer.from(content);
  const whole = await readTrades({ name: "book", bytes });
  const { trades, notes, isTable, pieces } = await streamed(bytes, 9973);
  expect([trades.length, notes.sort(), isTable]).toEqual([whole.trades.length, whole.notes.toSorted(), whole.isTable]);
  expect(trades.find((trade, i) => JSON.stringify(trade) !== JSON.stringify(whole.trades[i]))).toBeUndefined();
  expect(trades.length).toBeGreaterThan(0.9 * ROWS);
  expect(pieces.length).toBeGreaterThan(4);
  expect(pieces.reduce((sum, piece) => sum + piece.bytes, 0) / bytes.length).toBeCloseTo(1, 3);
  // Work that is taken up again is recognised by its pieces.
  expect(JSON.stringify((await streamed(bytes, 2 ** 20)).pieces) === JSON.stringify(pieces)).toBe(true);
});

test("JSON Lines stream past the limit of a whole file", async () => {
  const { trades } = await streamed(Buffer.from(lines((id) => `{"id":${id}}`, 260_000)), 2 ** 16);
  expect([trades.length, trades.at(-1)]).toEqual([260_000, { id: 259_999, line: 260_000, request: { id: 259_999 } }]);
});

test.each([
  ["NUL", `${book()}\0`],
  ["not a book", book(bond, "a,b,c,d")],
  ["web page", `<html>\n${book()}`],
  ["too long to be a trade", `${book()}${",".repeat(5e6)}\n`],
  ["the file is empty", ""],
])("an unusable stream is refused: %s", async (message, content) => {
  await expect(streamed(Buffer.from(content), 2 ** 16)).rejects.toThrow(message);
});
