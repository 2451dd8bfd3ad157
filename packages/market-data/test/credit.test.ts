import {
  creditCurveFinder,
  holdsCreditCurves,
  inspectFile,
  onCreditCurves,
  onMarket,
  readCreditCurves,
  readMarket,
  readQuotes,
  readTrades,
} from "@x/market-data";
import { describe, expect, test } from "vitest";

const file = (text) => ({ name: "f", bytes: new TextEncoder().encode(text.replaceAll("|", "\n")) });
const curvesIn = async (text, options) => (await readCreditCurves(file(text), options)).curves;
const plain = { type: "cds", terms: ["1y", "5y"], spreads: [0.006, 0.012] };
const A = { ...plain, name: "A", recovery: 0.4 };
const B = { type: "cds", name: "B", terms: ["1y", "5y"], spreads: [0.02, 0.03], recovery: 0.25 };

describe("a table", () => {
  test.each([
    ["term,spread|1y,0.006|5y,0.012", [plain]],
    ["Tenor,CDS spread|5Y,120|1Y,60", [plain]],
    ["Tenor;Par Spread (%)|1Y;0,6|5Y;1,2", [plain]],
    ["Maturity,Spread|1y,60bp|5y,1.2%", [plain]],
    ["CDS spreads in bp|Term,Bid,Ask|1y,55,65|5y,110,130", [plain]],
    ["Term,Bid spread,Mid spread,Ask spread|1y,50,60,65|5y,110,120,140", [plain]],
    ["term,maturity date,spread (bp),upfront (%),coupon|1y,2025-12-20,60,-0.3,100|5y,2029-12-20,120,0.9,100", [plain]],
    ["years,spread_bp|1,60|5,120", [{ ...plain, terms: [1, 5] }]],
    ["maturity (months),spread|6,60|60,120", [{ ...plain, terms: [0.5, 5] }]],
    ["maturity,spread|2025-12-20,60|2029-12-20,120", [{ ...plain, terms: ["2025-12-20", "2029-12-20"] }]],
    ["Recovery rate: 35%|term,spread|1y,60|5y,120", [{ ...plain, recovery: 0.35 }]],
    ["Recovery,0.35||term,spread|1y,60|5y,120", [{ ...plain, recovery: 0.35 }]],
    ["term,spread|1y,60|5y,120|recovery,35%", [{ ...plain, recovery: 0.35 }]],
    ["term,spread,Recovery (%)|1y,60,35|5y,120,", [{ ...plain, recovery: 0.35 }]],
    ["date,1y,5y|2025-02-07,50,100|2025-02-10,60,120", [plain]],
    ["term,hazard rate|1y,1%|18m,2%", [{ type: "hazard", times: [1, 1.5], rates: [0.01, 0.02] }]],
    ["name,term,spread,recovery|A,1y,60,0.4|B,1y,200,25%|A,5y,120,0.4|B,5y,300,25%", [A, B]],
    ["Issuer,Tenor,Spread,RR|A,1y,60,0.4|,5y,120,|B,1y,200,0.25|,5y,300,", [A, B]],
    [
      "Date,Ticker,Tier,Ccy,Spread1y,Spread5y,Recovery|10-Feb-25,A,SNRFOR,USD,0.6%,1.2%,40%|10-Feb-25,B,SNRFOR,USD,2%,3%,25%",
      [A, B],
    ],
    [",1Y,5Y,Recovery|A,60,120,40%|B,200,300,25%", [A, B]],
    ["Term,A,B|1y,60,200|5y,120,300|Recovery,40%,25%", [A, B]],
    ["Term,A spread (bp),B spread (%),A recovery,B recovery|1y,60,2,0.4,0.25|5y,120,3,0.4,0.25", [A, B]],
    ["date,name,term,spread|2025-02-07,A,1y,1|2025-02-10,A,1y,60|2025-02-10,A,5y,120", [{ ...plain, name: "A" }]],
    [JSON.stringify([A, B]), [A, B]],
  ])("%s", async (text, wanted) => {
    expect((await curvesIn(text)).map(({ curve, failure }) => curve ?? failure)).toEqual(wanted);
  });

  test.each([
    ["C,1y,0.006,0.4", /line 6: the spread 0.006 for the term 1y can hardly be in bp.*0.6%.*"C"/],
    ["C,1y,60,40", /line 6: the recovery 40 must be written 40% or 0.4/],
    ["C,1y,-60,0.4", /is negative/],
    ["C,1y,#REF!,0.4", /line 6: "#REF!" is not a number/],
    ["C,soon,60,0.4", /"soon" is not a term/],
    ["C,1y,60,0.4|C,12m,61,0.4", /line 7: the term 12m has two different spreads/],
    ["C,1y,60,0.4|C,2y,61,0.3", /line 7: the recovery differs from that on line 6/],
    ["C,1y,,0.4", /it has no spreads/],
  ])("fails only the name of %s", async (rows, message) => {
    const curves = await curvesIn(
      `name,term,spread,recovery|A,1y,60,0.4|A,5y,120,0.4|B,1y,200,0.25|B,5y,300,0.25|${rows}`,
    );
    expect(curves.map(({ curve }) => curve)).toEqual([A, B, undefined]);
    expect(curves[2].failure).toMatch(message);
  });

  test("does not guess a unit that the size leaves open, or which column is the quote", async () => {
    const percent = "term,spread|1y,0.6|5y,1.2";
    await expect(curvesIn(percent)).rejects.toThrow(/no clear unit; give it with --credit-units/);
    expect((await curvesIn(percent, { units: "percent" }))[0].curve).toEqual(plain);
    expect((await curvesIn("term,spread|1y,60|5y,120", { units: "percent" }))[0].failure).toMatch(/write 60bp or 60%/);
    const two = "name,term,spread,old spread|A,1y,60,50|A,5y,120,100";
    await expect(curvesIn(two)).rejects.toThrow(/may each be the quote/);
    expect((await curvesIn(two, { columns: "old spread=ignore" }))[0].curve.spreads).toEqual(plain.spreads);
    await expect(curvesIn("maturity,zero rate|1,0.04|2,0.05")).rejects.toThrow(/not a credit curve/);
    await expect(curvesIn("term,upfront,coupon|1y,1%,100|5y,2%,100")).rejects.toThrow(/not a credit curve/);
  });

  test.each([
    ["term,spread|1y,60|5y,120", true],
    ["CDS curve|term,mid|1y,60|5y,120", true],
    ["term,zero rate,spread|1y,4.1,60|5y,4.2,120", false],
    ["term,swap rate,swap spread|1y,4.1,60|5y,4.2,120", false],
    [JSON.stringify(A), true],
  ])("%s is told from a curve of rates", async (text, wanted) => {
    expect(await holdsCreditCurves(file(text))).toBe(wanted);
    if (wanted) expect((await inspectFile(file(text))).kind).toBe("credit");
  });
});

const ORE = [
  ...["USD/SOFR", "EUR/ESTER"].map((index) => `IR_SWAP/RATE/${index}/2D/1D/5Y,0.03`),
  "CDS/CREDIT_SPREAD/A/SNRFOR/EUR/5Y,0.012",
  "CDS/CREDIT_SPREAD/A/SNRFOR/EUR/1Y,0.006",
  "RECOVERY_RATE/RATE/A/SNRFOR/EUR,0.4",
  "CDS/CREDIT_SPREAD/T/SNRFOR/USD/XR14/5Y/0.01,0.01",
  "CDS/CREDIT_SPREAD/T/SNRFOR/USD/MR14/5Y,0.02",
  "RECOVERY_RATE/RATE/T,0.3",
  "CDS/CREDIT_SPREAD/BP/SNRFOR/USD/5Y,120",
  "CDS/CREDIT_SPREAD/R/SNRFOR/USD/5Y,0.01",
  "RECOVERY_RATE/RATE/R/SNRFOR/USD,40",
  "CDS/PRICE/UP/SNRFOR/USD/5Y/0.05,0.01",
  "HAZARD_RATE/RATE/H/SR/CHF/1Y,0.01",
  ...[100, 110, 120, 140].map((strike) => `INDEX_CDS_OPTION/RATE_LNVOL/A/5Y/2025-05-21/${strike}.0,0.5`),
  "INDEX_CDS_OPTION/RATE_LNVOL/A/3M,0.45",
  "INDEX_CDS_OPTION/RATE_LNVOL/T/5Y/3M/1.03,0.1",
]
  .map((line) => `2025-02-10,${line}`)
  .join("|");

describe("an ORE file", () => {
  test("gives each name its curve, or its own fault", async () => {
    const find = creditCurveFinder(await curvesIn(ORE));
    expect(find("a")).toMatchObject({ currency: "EUR", curve: A });
    expect(find("t/xr14").curve).toMatchObject({ name: "T/SNRFOR/USD/XR14", spreads: [0.01], recovery: 0.3 });
    expect(find("H").curve).toEqual({ type: "hazard", name: "H", times: [1], rates: [0.01] });
    for (const [name, message] of Object.entries({
      T: /several credit curves/,
      "A/SUBLT2": /no credit curve has the name "A\/SUBLT2"; the nearest are "A"/,
      BP: /spread 120 for the term 5y can hardly be in decimals/,
      R: /recovery 40 must be written/,
      UP: /upfront prices/,
      constructor: /no credit curve/,
    }))
      expect(find(name).failure).toMatch(message);
  });

  test("gives a book's rows their names' curves, and discounts each in its currency", async () => {
    const rows = ["A,", "T/MR14,30%", "T/MR14,40", ",", "Z,", "H,"].map((cells) => `cds,buy,5y,1%,BANK,${cells}`);
    const book = `type,side,maturity,coupon,Counterparty,Reference entity,recovery|${rows.join("|")}|zero,,5y,,,A,|zero,,5y,,,,`;
    const [market, { trades }] = [await readMarket(file(ORE)), await readTrades(file(book))];
    const found = trades.map((trade) => onMarket(trade, market, "SOFR"));
    expect(
      found.map(({ index, request, failure }) => failure?.message ?? `${index} ${request.creditCurve?.name}`),
    ).toEqual([
      "ESTR A",
      "SOFR T/SNRFOR/USD/MR14",
      expect.stringMatching(/^recovery is "40", but .* 30% or 0.3/),
      expect.stringMatching(/^name is missing/),
      expect.stringMatching(/^no credit curve has the name "Z"/),
      expect.stringMatching(/no swaps on CHF/),
      "ESTR A",
      "SOFR undefined",
    ]);
    expect(onCreditCurves(trades[3], market.creditCurves, "A").request.creditCurve).toEqual(A);
    expect(onCreditCurves(trades[7], market.creditCurves).warnings).toEqual([expect.stringMatching(/free of default/)]);
  });

  test("gives the options on an index, at the strikes that are asked for", async () => {
    const { quotes } = await readQuotes(file(ORE), { quoteSet: "A", strikes: [0.01, 0.013], strikeStep: 0.002 });
    expect(quotes.map(({ id }) => id)).toEqual(["3m@atm", "2025-05-21@100bp", "2025-05-21@120bp"]);
    expect(quotes[1]).toMatchObject({
      instrument: { type: "cds-option", expiry: "2025-05-21", maturity: "5y", strike: 0.01 },
      measure: "blackVolatility",
      value: 0.5,
      creditName: "A",
    });
    await expect(readQuotes(file(ORE), { quoteSet: "T" })).rejects.toThrow(/look like prices/);
    await expect(readQuotes(file(ORE), { quoteSet: "cds-option" })).rejects.toThrow(/A-5Y, T-5Y; pick one/);
  });
});

test("a book without default swaps has names only when they are asked for", async () => {
  const book = file("type,name,maturity|zero-bond,A,5y");
  expect((await readTrades(book)).trades[0].name).toBeUndefined();
  expect((await readTrades(book, { creditNames: true })).trades[0].name).toBe("A");
});
