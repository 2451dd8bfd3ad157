import { describe, expect, test } from "vitest";
import { csvLine, parseFigure, readModel, readTrades, resultsToCsv } from "../src/index.js";
import { BOOK, file, workbook } from "./files.js";

const trades = async (content, options?) => (await readTrades(file(content), options)).trades;
const requests = async (content) => (await trades(content)).map((trade) => trade.request ?? trade.failure);
const cap = async (strike, options?, heading = "strike") =>
  (await trades(`type,${heading}\ncap,${strike}`, options))[0];
const EXPECTED = [
  {
    id: "a",
    instrument: {
      type: "swaption",
      side: "payer",
      expiry: "5y",
      tenor: "5y",
      frequency: 2,
      fixedRate: 0.0425,
      notional: 1e7,
    },
  },
  {
    id: "b",
    instrument: { type: "cap", frequency: 4, start: "3m", maturity: "2030-04-15", strike: 0.045, notional: 2500000.5 },
  },
];

test.each([
  ["clean", BOOK],
  ["with a byte-order mark and CRLF", `\ufeff${BOOK.replaceAll("\n", "\r\n")}`],
  ["in UTF-16 with tabs", Buffer.from(`\ufeff${BOOK.replaceAll(",", "\t")}`, "utf16le")],
  ["in unmarked big-endian UTF-16", Buffer.from(BOOK, "utf16le").swap16()],
  [
    "with semicolons and decimal commas",
    BOOK.replaceAll(",", ";").replaceAll(".", ",").replace("10000000", "10.000.000"),
  ],
  ["with thousands separators", BOOK.replace("10000000", '"$10,000,000"').replace("2500000.5", "2 500 000.5")],
  ["with titles, empty rows and a total", `Rates desk\n\n${BOOK.replace("\nb", "\n,,,\nb")}Total,,,,,,,,,,12500000.5`],
  [
    "with other headings and cases",
    BOOK.replace("fixedRate", "Fixed Rate").replace("swaption,payer,5y", "Swaption., PAYER ,5Y"),
  ],
  ["with a named month", BOOK.replace("2030-04-15", "15-Apr-2030")],
  ["with an American date", BOOK.replace("2030-04-15", "4/15/30")],
  ["with a spreadsheet's day number", BOOK.replace("2030-04-15", "47588")],
  ["with full-width digits and a named frequency", BOOK.replace("4.25", "４．２５").replace(",4,", ",Quarterly,")],
  ["from Markdown", `\`\`\`csv\n${BOOK}\`\`\`\n`],
  ["as xlsx", workbook(BOOK)],
])("a book %s", async (_, content) => {
  expect(await requests(content)).toEqual(EXPECTED);
});

test.each([
  ["Zürich", "Zürich", "windows-1252"],
  ["\xcc\xee\xf1\xea\xe2\xe0", "Москва", "windows-1251"],
  ["\xbc\xad\xbf\xef", "서울", "euc-kr"],
  ["\xc9\xcf\xba\xa3", "上海", "gbk"],
])("a legacy code page is read, and named (%#)", async (bytes, id, name) => {
  const { trades, notes } = await readTrades(file(Buffer.from(BOOK.replace("\na,", `\n${bytes},`), "latin1")));
  expect(trades[0].id).toBe(id);
  expect(notes[0]).toContain(name);
});

test("columns come from the instruments' schemas", async () => {
  const book =
    "type,Day Count,calendar,end_of_month,callSchedule,strike,desk\nCoupon Bond,Actual/365,target,yes,5y:1.02 6y:1,,x\nzero-bond-option,,,,,1.02,x";
  const { trades, notes } = await readTrades(file(book));
  expect(trades.map(({ request }) => request.instrument)).toEqual([
    {
      type: "coupon-bond",
      dayCount: "ACT/365F",
      calendar: "TARGET",
      endOfMonth: true,
      callSchedule: [
        { time: "5y", price: 1.02 },
        { time: "6y", price: 1 },
      ],
    },
    { type: "zero-bond-option", strike: 1.02 },
  ]);
  expect(notes).toEqual(['f.csv: ignored the column "desk"']);
});

describe("what is ambiguous", () => {
  test("a bare rate", async () => {
    expect((await cap("4.25")).failure.message).toMatch(/ambiguous.*4.25%.*0.0425.*--units/);
    expect((await cap("4.25", { units: "percent" })).request.instrument.strike).toBe(0.0425);
    expect((await cap("425", {}, "Strike (bp)")).request.instrument.strike).toBe(0.0425);
    expect((await cap("0.5")).warnings[0]).toContain("read as a decimal");
    expect((await cap("0.04", { units: "percent" })).warnings[0]).toContain("as 0.0004");
  });
  test("the order of day and month", async () => {
    const book = "type,maturity\nzero-bond,01/02/2030";
    expect((await trades(book))[0].failure.message).toContain("--date-order");
    expect((await trades(book, { dateOrder: "dmy" }))[0].request.instrument.maturity).toBe("2030-02-01");
    expect((await trades(`${book}\nzero-bond,01/22/2030`))[0].request.instrument.maturity).toBe("2030-01-02");
  });
  test("thousands or decimals", async () => {
    expect((await trades("type;notional\ncap;1.234"))[0].failure.message).toContain("--decimal-mark");
  });
});

test.each([
  ["x,cap,,,,4,,3m,5y,4%,NaN", /notional "NaN" is not a number/],
  ["x,cap,,,,4,,3m,2030-02-30,4%,1", /not a day of the calendar/],
  ["x,cap,,,,4,,3m,5y,4%,1,000,000", /13 cells/],
  ['"x,cap,,,,4,,3m,5y,4%,1', /quotation mark/],
])("the bad row %s fails alone, with its line", async (row, message) => {
  const [first, bad, last] = await trades(BOOK.replace("\nb", `\n${row}\nb`));
  expect([first.request, last.request]).toEqual(EXPECTED);
  expect(bad).toMatchObject({ line: 3, failure: { message: expect.stringMatching(message) } });
});

test("no row is lost for its id, and one cut short says so", async () => {
  const [hash, total, short] = await trades(
    "id,type,maturity,notional\n# 1,zero-bond,5,1\nTotal,zero-bond,5,1\nc,zero-bond,5",
  );
  expect([hash.id, total.id]).toEqual(["# 1", "Total"]);
  expect(short.warnings[0]).toContain("notional");
});

test.each([
  ['{\n  "a": 1,\n}', /line 3, column 1: broken JSON.*after a comma/],
  ['[{"a": NaN}]', /line 1, column 8.*"NaN"/],
  ['{"a": "b', /line 1, column 7.*not closed/],
  ["[1, 2", /found the end/],
  ["", /empty/],
  ["<!DOCTYPE html>", /web page/],
])("the file %j is refused", async (text, message) => {
  await expect(trades(text)).rejects.toThrow(message);
});

test("a broken line of JSON Lines fails alone", async () => {
  expect(await trades('{"id":1}\n{"id":\n\n{"id":3}\n')).toMatchObject([
    { id: 1 },
    { line: 2, failure: {} },
    { id: 3, line: 4 },
  ]);
});

test("a model may stand alone or in the output of a fit", async () => {
  expect(await readModel(file('{"model":{"type":"cir"},"converged":true}'))).toEqual({ type: "cir" });
  await expect(readModel(file("[]"))).rejects.toThrow("expected a model");
});

test("text in CSV output cannot become a formula", () => {
  expect(csvLine(["=1+1", " @x", "-a", "+b", "\t=c", 'a,"b"', -2])).toBe(
    `"'=1+1","' @x","'-a","'+b","'\t=c","a,""b""",-2\n`,
  );
  const greeks = {
    dv01: 1,
    convexity: 2,
    theta: 3,
    dv01ByPillar: [{ curve: "discount", time: 5, dv01: 4 }],
    parameters: { rate: 5 },
  } as const;
  expect(resultsToCsv([{ id: "=a", price: 1, greeks }])).toBe(
    `id,price,error,method,dv01,convexity,theta,dv01 5y,d/d rate,warnings,failure\n"'=a",1,,,1,2,3,4,5,,\n`,
  );
});

test("figures as typed", () => {
  expect(["4.35%", "-25bp", "18m", "1e-3", "x", "1,5"].map(parseFigure)).toEqual([
    0.0435,
    -0.0025,
    1.5,
    0.001,
    undefined,
    undefined,
  ]);
});

test("where one column has decimal points and another marks thousands with them, 900.000 is refused", async () => {
  const rows = ["1.200.000", "2.500.000", "900.000"].map((notional) => `coupon-bond;5y;4.25%;${notional}`);
  const bytes = new TextEncoder().encode(["type;maturity;couponRate;notional", ...rows].join("\n"));
  const { trades } = await readTrades({ name: "book.csv", bytes });
  expect(trades[0].request.instrument).toMatchObject({ couponRate: 0.0425, notional: 1_200_000 });
  expect(trades[2].failure.message).toContain("--decimal-mark");
});
