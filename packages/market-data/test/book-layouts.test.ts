// Blotters in their own words.
import { expect, test } from "vitest";
import { inspectFile, readTrades, unusedColumns } from "../src/index.js";
import { BOOK, file, MATRIX, ORE, REQUESTS, SERIES, TREASURY, workbookOf, ZEROS } from "./files.js";

const PAYER = {
  type: "swaption",
  side: "payer",
  expiry: "1y",
  tenor: "5y",
  frequency: 2,
  fixedRate: 0.04,
  notional: 1e7,
};
const CELLS = {
  type: "swaption",
  side: "payer",
  expiry: "1y",
  tenor: "5y",
  frequency: "2",
  fixedRate: "4%",
  notional: "10000000",
};

/** One swaption, with the columns named in `without` replaced by some others. */
function blotter(without, others, title = "") {
  const columns = [
    ...Object.entries(CELLS).filter(([field]) => !without.split(" ").includes(field)),
    ...Object.entries(others),
  ];
  return title + [0, 1].map((i) => columns.map((column) => `"${column[i]}"`).join()).join("\n");
}
const first = async (text, options?) => (await readTrades(file(text), options)).trades[0];

// biome-ignore format: a table
test.each([
  ["notional", { "Notional (USD mm)": "10" }, {}],
  ["notional", { notional_millions: "10" }, {}],
  ["notional", { "Nominal ('000s)": "10,000" }, {}],
  ["notional", { "Notional EUR": "EUR 10,000,000" }, {}],
  ["notional", { "Face Value": "$0.01bn" }, {}],
  ["notional", { Size: "10 mio" }, {}],
  ["notional", { "Notional (mm)": "10000k" }, {}],
  ["notional", { notional: "(10MM)" }, { notional: -1e7 }],
  ["", { "B/S": "S" }, { notional: -1e7 }],
  ["", { Position: "Short" }, { notional: -1e7 }],
  ["", { Position: "-1" }, { notional: -1e7 }],
  ["", { Direction: "Bought" }, {}],
  ["notional", { notional: "-10000000", "Long/Short": "Short" }, { notional: -1e7 }],
  ["side", { Side: "Sell", "Pay/Rec": "Rec" }, { side: "receiver", notional: -1e7 }],
  ["side", { Direction: "Receive float" }, {}],
  ["side", { "Option Type": "P" }, {}],
  ["type side", { Product: "Swaption", Type: "Receiver" }, { side: "receiver" }],
  ["type side", { Instrument: "Bermudan Payer Swaption" }, { exercise: "bermudan" }],
  ["type", { "What we did": "swaption" }, {}],
  ["type", {}, {}],
  ["", { "Floating Index": "sofr", "Float Freq": "Q", Settlement: "Cash", fixing: "4% 4.1%" }, { index: "SOFR", floatFrequency: 4, settlement: "cash", fixing: [0.04, 0.041] }],
  ["", { index: "Euribor 6M", fixing: "4 %", exerciseDates: "1y 2030-04-15" }, { index: "EURIBOR-6M", fixing: 0.04, exerciseDates: ["1y", "2030-04-15"] }],
  ["", { notionals: "2y:5MM", "B/S": "Sell" }, { notional: -1e7, notionals: [{ from: "2y", notional: -5e6 }] }],
  ["", { Settlement: "2025-03-18", Bond: "UST 4% 2030", Index: "7", "Credit Spread": "12" }, {}],
  ["type expiry tenor", { Product: "IRS", Maturity: "5y" }, { type: "swap", expiry: undefined }],
  ["type expiry", {}, { type: "swap", expiry: undefined }],
  ["type side", { option_type: "payer" }, {}],
  ["notional", { "Notional (x1000)": "10000" }, {}],
  ["notional", { notional: "10", Units: "MM" }, {}],
  ["tenor", { tenor: "60", "Tenor Unit": "M" }, { tenor: "60 m" }],
  ["", { isLong: "false", "Bermudan?": "Y" }, { notional: -1e7, exercise: "bermudan" }],
  ["", { "Exercise Type": "B", "B/S": "B" }, { exercise: "bermudan" }],
  ["", { Style: "Berm" }, { exercise: "bermudan" }],
  ["fixedRate", { "Strike (bp)": "400" }, {}],
  ["fixedRate", { "Strike Rate %": "4" }, {}],
  ["fixedRate", { Strike: "ATMF" }, { fixedRate: "atm" }],
  ["expiry tenor", { Structure: "1Yx5Y" }, {}],
  ["expiry tenor", { "Option Expiry": "1 Year", "Swap Tenor (yrs)": "5" }, { expiry: "1 year", tenor: 5 }],
  ["expiry tenor", { "Days to expiry": "365", "Maturity Date": "2031-03-14" }, { expiry: "365d", tenor: "2031-03-14" }],
  ["frequency", { "Fixed Freq": "S/A" }, {}],
  ["frequency", { "Frequency (months)": "6" }, {}],
  ["frequency", { "Payments per year": "2" }, {}],
  ["", { Basis: "A/360", BDC: "MF" }, { dayCount: "ACT/360", businessDayRule: "modified-following" }],
  ["", { "Trade Date": "2025-01-02", Trader: "Smith", "Notional Ccy": "USD", "Notional USD": "5", Premium: "12", Rating: "B", Region: "US", "Fixing Days": "2", Amount: "3" }, {}],
])("without %j, with %j", async (without, others, changes) => {
  const { request, failure } = await first(blotter(without, others));
  expect(failure ?? request.instrument).toEqual({ ...PAYER, ...changes });
});

test("units in a title, and in a row of their own", async () => {
  const titled = blotter(
    "notional fixedRate",
    { notional: "10", strike: "4" },
    "Notionals in USD millions; rates in %\n",
  );
  const below = blotter("notional expiry", { notional: "10", expiry: "12" }).replace("\n", "\n,,,,,mm,months\n");
  expect([(await first(titled)).request.instrument, (await first(below)).request.instrument]).toEqual([
    PAYER,
    { ...PAYER, expiry: "12m" },
  ]);
});

test("one column of rates serves every type", async () => {
  const { trades, notes } = await readTrades(
    file("Deal,Product,Start Date,End Date,Rate\n7,Bond,,5y,4%\n8,IR Cap,3m,5y,4%\n9,Zero,1y,5y,"),
  );
  expect(trades.map(({ id, request }) => [id, request.instrument])).toEqual([
    ["7", { type: "coupon-bond", maturity: "5y", couponRate: 0.04 }],
    ["8", { type: "cap", start: "3m", maturity: "5y", strike: 0.04 }],
    ["9", { type: "zero-bond", maturity: "5y" }],
  ]);
  expect(trades[2].warnings[0]).toContain('"Start Date" was not used');
  expect(notes[0]).toContain('"Deal" as id, "Product" as type, "Start Date" as start');
});

// biome-ignore format: a table
test.each([
  ["notional", { "Current Notional": "10000000" }, "Current Notional=notional", {}],
  ["notional", { Notinal: "10000000" }, "Notinal=notional", {}],
  ["notional", { Qty: "10000000" }, "Qty=notional", {}],
  ["notional", { Balance: "10000000" }, "Balance=notional", {}],
  ["notional", { Face: "10000000", Principal: "9900000" }, "Face=notional", {}],
  ["", { Lots: "3" }, "Lots=quantity", { notional: 3e7 }],
  ["", { "Client view of it": "x", "Client B-S": "Sell" }, "Client B-S=direction", { notional: -1e7 }],
  ["", { "Our rights": "Bermudan" }, "Our rights=exercise", { exercise: "bermudan" }],
  ["", { "Leg 1 Day Count": "30/360" }, "Leg 1 Day Count=dayCount", { dayCount: "30/360" }],
  ["fixedRate", { "Strike (bp over ATM)": "400" }, "Strike (bp over ATM)=strike", {}],
])("without %j, %j stops the file until %s", async (without, others, columns, changes) => {
  const text = blotter(without, others);
  await expect(first(text)).rejects.toThrow(new RegExp(`--columns '?${columns.replace(/[()]/g, "\\$&")}'?, or =ignore`));
  expect((await first(text, { columns })).request.instrument).toEqual({ ...PAYER, ...changes });
  await expect(first(text, { columns: columns.replace(/=.*/, "=ignore") })).resolves.toHaveProperty("request");
});

test.each([
  ["notional", { notional: "-5", "Buy/Sell": "Buy" }, "marked as bought"],
  ["", { "Pay/Receive": "Receive" }, "gives side as receiver"],
  ["", { "Call/Put": "Call" }, "no meaning for a swaption"],
  ["", { strike: "5%" }, "gives fixedRate as 0.05"],
  ["tenor", { maturity: "10y" }, "from today or from the start"],
  ["notional", { notional: "10 lakh" }, "not a number"],
  ["", { exercise: "#N/A" }, "spreadsheet's error"],
  ["", { dayCount: "#REF!" }, "spreadsheet's error"],
])("without %j, %j fails its row", async (without, others, message) => {
  expect((await first(blotter(without, others))).failure.message).toContain(message);
});

test("--columns takes units, positions and headings with commas, and shows what it did not settle", async () => {
  const columns = "Gr, netto=notional:millions, column6 = ignore,Szie=notional,Gr=colour";
  const book = await readTrades(file(blotter("notional", { "Gr, netto": "10" })), { columns });
  expect(book.trades[0].request.instrument).toEqual({ ...PAYER, fixedRate: undefined });
  expect(unusedColumns(columns, book.columns)).toEqual(["Szie=notional", "Gr=colour"]);
  await expect(first(BOOK, { columns: "notional" })).rejects.toThrow("HEADING=FIELD");
  await expect(first(BOOK, { columns: "a=notional:lakh" })).rejects.toThrow('no unit "lakh"');
});

const text = (at, words) => `<c r="${at}" t="inlineStr"><is><t>${words}</t></is></c>`;
const sheet = (heading, cells, after = "") =>
  `<dimension ref="A1:XFD1048576"/><sheetData><row r="1">${text("A1", "type")}${text("B1", heading)}</row>${cells
    .map((cell, i) => `<row r="${i + 2}">${text(`A${i + 2}`, "cap")}<c r="B${i + 2}"${cell}</c></row>`)
    .join("")}${after}</sheetData>`;

test("a workbook's errors and unworked formulas fail their rows", async () => {
  const cells = [
    ' t="e"><f>NA()</f><v>#N/A</v>',
    ' t="e"><v>#REF!</v>',
    "><f>A1*2</f>",
    "><f>A1*2</f><v></v>",
    "><f>2*3</f><v>6</v>",
    ' t="str"><f>""</f><v></v>',
  ];
  const { trades } = await readTrades(file(workbookOf(sheet("notional", cells))));
  expect(trades.map(({ failure, request }) => failure?.message.split('"')[1] ?? request.instrument.notional)).toEqual([
    "#N/A",
    "#REF!",
    "#NO VALUE!",
    "#NO VALUE!",
    6,
    undefined,
  ]);
});

test("a formatted empty cell far from the table is nothing", async () => {
  const far = '<row r="900000" ht="20"/><row r="1048576"><c r="A1048576" s="0"/><c r="XFD1048576" s="0"></c></row>';
  expect((await readTrades(file(workbookOf(sheet("notional", ["><v>5</v>"], far))))).trades).toHaveLength(1);
});

test("a cell that shows a percentage is one, whatever its heading", async () => {
  const styles =
    '<numFmts><numFmt numFmtId="164" formatCode="0.000%"/><numFmt numFmtId="165" formatCode="0.0&quot;%&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>';
  const cells = [' s="1"><v>0.0425</v>', ' s="2"><v>4.125E-2</v>', ' s="3"><v>4.25</v>'];
  const { trades } = await readTrades(file(workbookOf(sheet("Strike (%)", cells), styles)));
  expect(trades.map(({ request }) => request.instrument.strike)).toEqual([0.0425, 0.04125, 0.0425]);
});

test.each([
  [BOOK, "book", 2],
  [REQUESTS, "book", 1],
  [ZEROS, "curve", 3],
  [TREASURY, "curve", 5],
  [ORE, "curve", 3],
  ["Type,Tenor,Rate\nZero,1Y,4\nZero,2Y,4", "curve", 2],
  ["Type,Tenor,Mid\nDeposit,3M,4\nSwap,2Y,4", "curve", 0],
  [MATRIX, "quotes", 3],
  ["id,type,strike,price\na,cap,4%,12", "quotes", 1],
  [SERIES, "series", 3],
  [
    "type,side,expiry,tenor,fixedRate,maturity,couponRate,frequency,callFrom,callPrice,notional\nswaption,payer,1y,5y,4%,,,2,,,100\ncoupon-bond,,,,,10y,5%,2,2y,1,100",
    "book",
    2,
  ],
  ["date,gz_spread,ebp,est_prob\n1973-01-01,1.1,0.01,0.2", "series", 1],
  ["Date,Rate (%)\n2025-01-02,4\n2025-01-03,4.1", "series", 2],
])("inspection tells what %j is", async (content, kind, count) => {
  expect(await inspectFile(file(content))).toMatchObject({ kind, count });
});

test("inspection shows the columns of a file that is refused", async () => {
  const { kind, columns, failure } = await inspectFile(file("Tenor,Rate,Desk\n1Y,4,x\n2Y,4,y"));
  expect([kind, columns.map(({ role }) => role), failure]).toEqual([
    "curve",
    ["maturity", "rate", undefined],
    expect.stringContaining("--curve-type"),
  ]);
});

test("a bond that is marked callable, with no date for it, stops the file", async () => {
  await expect(first("type,maturity,coupon,frequency,Callable\nbond,5y,4%,2,Y")).rejects.toThrow("add callFrom");
});
