import { buildCurve } from "@x/curves";
import { price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";
import { onMarket, readCurve, readMarket, readMarketHistory, readQuoteHistory, readQuotes } from "../src/index.js";
import { file } from "./files.js";

// Made-up quotes in the keys of the Open Source Risk Engine.
const swaps = (key, level, terms = ["2Y", "5Y", "10Y", "30Y"]) =>
  terms.map((term, i) => [`IR_SWAP/RATE/${key}/${term}`, level + 0.001 * i]);
const matrix = (key, level) =>
  ["1Y", "5Y"].flatMap((expiry) =>
    ["2Y", "10Y"].flatMap((tenor) => [
      [`SWAPTION/RATE_NVOL/${key}/${expiry}/${tenor}/ATM`, level],
      [`SWAPTION/RATE_NVOL/${key}/${expiry}/${tenor}/Smile/0.005`, level + 0.0003],
      [`SWAPTION/RATE_NVOL/${key}/${expiry}/${tenor}/Smile/-0.03`, level + 0.0005],
    ]),
  );
const KEYS = [
  ...swaps("USD/2D/1D", 0.0433, ["1M", "5M"]),
  ["MM/RATE/USD/0D/1D", 0.0431],
  ["MM/RATE/USD/SOFR/0D/1D", 0.0435],
  ...swaps("USD/SOFR/0D/1D", 0.04),
  ...["2025-03", "2025-05", "2025-06", "2025-09", "2027-06"].map((month) => [
    `OI_FUTURE/PRICE/USD/${month}/XCME:SRA/3M`,
    95.9,
  ]),
  ...swaps("EUR/ESTER/2D/1D", 0.02),
  ...swaps("EUR/2D/3M", 0.021),
  ...["2Y", "5Y", "10Y", "30Y"].map((term) => [`BASIS_SWAP/BASIS_SPREAD/3M/6M/EUR/${term}`, 0.0007]),
  ["FRA/RATE/EUR/6M/6M", 0.05],
  ["FRA/RATE/EUR/6M/6M", 0.0205],
  ...swaps("GBP/2D/1D", 0.039),
  ...swaps("CHF/2D/1D", 0.003),
  ...matrix("USD/SOFR", 0.01),
  ...matrix("EUR", 0.007),
  ...["1Y", "5Y"].map((term, i) => [`CAPFLOOR/RATE_NVOL/USD/${term}/1D/0/0/0.04`, 0.008 + 0.002 * i]),
];
const linesOf = (valuationDate, keys = KEYS) =>
  keys.map(([key, value]) => `${valuationDate},${key},${value}\n`).join("");
const valuationDate = "2025-02-10";
const DAY = file(linesOf(valuationDate));
const curveOf = async (curveName) => (await readCurve([DAY], { curveName })).curve;

describe("curves", () => {
  test("a currency's default reaches furthest, and takes only the quarterly futures that have not begun", async () => {
    const { curve, notes } = await readCurve([DAY]);
    expect(curve).toEqual(await curveOf("usd"));
    expect(curve).toMatchObject({ type: "quotes", index: "SOFR" });
    expect(curve.quotes.slice(0, 4)).toEqual([
      { type: "deposit", term: "1d", rate: 0.0435 },
      { type: "future", start: "2025-03-19", end: "2025-06-18", price: 95.9 },
      { type: "future", start: "2025-06-18", end: "2025-09-17", price: 95.9 },
      { type: "swap", term: "2y", rate: 0.04 },
    ]);
    expect(notes[0]).toContain('one key appears twice and takes its last value: "FRA/RATE/EUR/6M/6M"');
    expect(notes[1]).toMatch(/among SOFR, ESTR, SONIA, EURIBOR-3M, EURIBOR-6M, USD-1D\).*used 7 quotes.* 3 OI_FUTURE/);
  });

  test("the 6-month swaps are the 3-month ones and their basis, on the overnight curve", async () => {
    const { curve: projectionCurve, discountCurve } = await readCurve([DAY], { curveName: "Euribor 6M" });
    expect(discountCurve).toEqual(await curveOf("€STR"));
    expect(projectionCurve.quotes[0]).toEqual({ type: "fra", start: "6m", rate: 0.0205 });
    const instrument = { type: "swap", side: "payer", index: "EURIBOR-6M", tenor: "10y", fixedRate: 0.0237 };
    for (const projected of [projectionCurve, await curveOf("EUR-6M")])
      expect(price({ valuationDate, curve: discountCurve, projectionCurve: projected, instrument }).price).toBeCloseTo(
        0,
        13,
      );
  });

  test("a curve of quotes knows its day, so it serves wherever discount factors did", async () => {
    const curve = await curveOf("SOFR");
    expect(price({ curve, instrument: { type: "zero-bond", maturity: 5 } }).price).toBe(buildCurve(curve).discount(5));
    expect((await readCurve([file(JSON.stringify(curve))])).date).toBe(valuationDate);
  });

  test("an index keeps its own lags", async () => {
    const instrument = { type: "swap", side: "payer", index: "SONIA", tenor: "5y", fixedRate: 0.04 };
    expect(price({ valuationDate, curve: await curveOf("GBP"), instrument }).price).toBeCloseTo(0, 13);
  });

  test("swaps that name no index keep their name and their factors, and a price far past them is warned of", async () => {
    const curve = await curveOf("USD-1D");
    expect(buildCurve(curve).pillars).toHaveLength(2);
    expect(price({ curve, instrument: { type: "zero-bond", maturity: 5 } }).warnings[0]).toContain(
      "past the last quote",
    );
  });

  test("a curve that the file lacks is refused with those that it has", () =>
    expect(curveOf("CHF")).rejects.toThrow("no curve CHF, only SOFR, ESTR"));
});

describe("tables of swap rates", () => {
  const QUOTES = [
    { type: "deposit", term: "1d", rate: 0.0435 },
    { type: "swap", term: "1w", rate: 0.0433 },
    { type: "swap", term: "18m", rate: 0.041 },
    { type: "swap", term: "10y", rate: 0.04 },
  ];
  const ROWS = "ON,4.35\n1W,4.33\n18M,4.10\n10Y,4.00";
  test.each([
    [`Term,Rate (%)\n${ROWS}`, { index: "sofr" }],
    [`Term,Swap rate\n${ROWS}`, { index: "SOFR" }],
    [`USD SOFR OIS swap rates\nTenor,Rate (%)\n${ROWS}`, {}],
    [`Tenor,SOFR swap rate (%)\n${ROWS}`, { index: "ESTR" }],
    [`SOFR par rates as of 2025-02-10\nTenor,Par rate (%)\n${ROWS}`, {}],
    [
      "Maturity,Swap rate (%)\n2025-02-11,4.35\n2025-02-19,4.33\n2026-08-12,4.10\n2035-02-12,4.00",
      { index: "SOFR", date: valuationDate },
    ],
    [
      "Tenor,End date,Swap rate (%)\nON,2025-02-11,4.35\n1W,2025-02-19,4.33\n18M,2026-08-12,4.10\n10Y,2035-02-12,4.00",
      { index: "SOFR", date: valuationDate },
    ],
  ])("%j is a curve of quotes", async (text, options) => {
    expect((await readCurve([file(text)], options)).curve).toMatchObject({
      type: "quotes",
      index: "SOFR",
      quotes: QUOTES,
    });
  });

  test.each([
    [`Term,Zero rate (%)\n${ROWS}`, { index: "SOFR" }, "zero"],
    [`Treasury curve\nTerm,Par yield (%)\n${ROWS}`, { index: "SOFR" }, "par"],
    [`Term,Swap rate (%)\n${ROWS}`, { index: "SOFR", curveType: "par" }, "par"],
    [`SOFR curve\nTerm,Par rate (%)\n${ROWS}`, {}, "par"],
  ])("%j is not", async (text, options, type) => {
    expect((await readCurve([file(text)], options)).curve.type).toBe(type);
  });

  test("a column says which rows are deposits, and another how the fixed leg counts days", async () => {
    const text = "instrument,term,rate (%),day count\ncash,1Y,2.4,ACT/360\nswap,6M,2.45,ACT/360\nswap,2Y,2.2,ACT/365";
    expect((await readCurve([file(text)], { index: "EURIBOR-3M" })).curve).toMatchObject({
      dayCount: "ACT/365F",
      quotes: [{ type: "swap" }, { type: "deposit" }, { type: "swap" }],
    });
  });

  test("a term rate's quotes of under a year are deposits, and an unknown index is refused", async () => {
    const text = file("EUR swaps vs 6M Euribor\nTenor,Rate (%)\n6M,2.45\n2Y,2.2");
    expect((await readCurve([text])).curve).toMatchObject({
      index: "EURIBOR-6M",
      quotes: [{ type: "deposit" }, { type: "swap" }],
    });
    await expect(readCurve([text], { index: "LIBOR" })).rejects.toThrow("must be one of SOFR");
  });
});

describe("volatilities", () => {
  test("a currency's name finds its index's quotes, and the smile is counted unless it is asked for", async () => {
    const plain = await readQuotes(DAY, { quoteSet: "USD-swaption-normal" });
    expect(plain).toMatchObject({ quoteSet: "SOFR-swaption-normal", curveName: "SOFR", date: valuationDate });
    expect([plain.quotes.length, plain.notes[1]]).toEqual([
      4,
      expect.stringContaining("left out 8 quotes of the smile"),
    ]);
    const { quotes } = await readQuotes(DAY, { quoteSet: "SOFR", strikes: [-0.02, 0.02] });
    expect(quotes).toHaveLength(8);
    expect(quotes[1]).toMatchObject({ id: "1yx2y+50bp", strikeOffset: 0.005, instrument: { index: "SOFR" } });
  });

  test("quotes that name no index serve each of their currency's", async () => {
    expect(await readQuotes(DAY, { index: "EURIBOR-6M" })).toMatchObject({
      curveName: "ESTR",
      projectionCurveName: "EURIBOR-6M",
      quotes: { 0: { instrument: { index: "EURIBOR-6M" } } },
    });
    await expect(readQuotes(DAY, { index: "SONIA" })).rejects.toThrow("no quotes for SONIA");
  });

  test("a table's options follow the index", async () => {
    const { quotes } = await readQuotes(file("expiry \\ tenor (bp),2y,5y\n1y,100,99"), { index: "SOFR" });
    expect(quotes[0].instrument).toMatchObject({ index: "SOFR", frequency: 1 });
  });
});

describe("a market", () => {
  const swaption = { type: "swaption", side: "payer", expiry: "5y", tenor: "10y", fixedRate: "atm" };
  const priced = async (instrument, index?) => {
    const trade = onMarket({ request: { instrument } }, await readMarket(DAY), index);
    return { ...trade, ...(trade.request && priceAll([trade.request])[0]), told: trade.warnings };
  };

  test.each([
    [{ ...swaption, index: "SOFR" }, undefined, 0.01],
    [swaption, "Euribor 3M", 0.007],
    [{ ...swaption, index: "ESTR" }, "SOFR", 0.007],
    [{ type: "cap", index: "SOFR", maturity: "5y", strike: 0.04 }, undefined, 0.01],
  ])("gives %j the quotes of its index", async (instrument, index, volatility) => {
    expect((await priced(instrument, index)).details.normalVolatility).toBeCloseTo(volatility, 11);
  });

  test("a bond's index picks its curve, and one with none is told which it took", async () => {
    const bond = { type: "zero-bond", maturity: 5 };
    const [euro, usual] = [await priced({ ...bond, index: "ESTR" }), await priced(bond)];
    expect([euro.index, euro.told, usual.index]).toEqual(["ESTR", undefined, "SOFR"]);
    expect(euro.price).toBe(buildCurve(await curveOf("ESTR"), { valuationDate }).discount(5));
    expect(usual.told[0]).toContain("priced on SOFR");
  });

  test.each([
    ["TONA", "no swaps on TONA, only on SOFR"],
    ["SONIA", "no swaption quotes for SONIA"],
  ])("a trade on %s fails with what is missing", async (index, message) => {
    expect((await priced({ ...swaption, index })).failure.message).toContain(message);
  });

  test("an index with absurd quotes fails alone", async () => {
    const market = await readMarket(file(linesOf(valuationDate, [...KEYS, ...swaps("JPY/2D/1D", 1.2)])));
    expect([Object.keys(market.failures), "SOFR" in market.indices]).toEqual([["TONA"], true]);
  });

  test("has a history, and is no table", async () => {
    const { dates, marketOn } = await readMarketHistory(file(linesOf("2025-02-11") + linesOf(valuationDate)));
    expect([dates, marketOn(valuationDate).date]).toEqual([[valuationDate, "2025-02-11"], valuationDate]);
    await expect(readMarket(DAY, { date: "2025-02-12" })).rejects.toThrow("nearest date is 2025-02-10");
    await expect(readMarket(file("term,rate\n1y,4"))).rejects.toThrow("an ORE file");
  });
});

test.each([
  ["a list", "date,expiry,tenor,normal vol (bp)\n2025-02-07,1y,5y,99\n2025-02-10,1y,5y,101\n2025-02-07,2y,5y,98"],
  [
    "an ORE file",
    ["2025-02-07", "2025-02-10"].map((day, i) => linesOf(day, matrix("EUR", i ? 0.0101 : 0.0099))).join(""),
  ],
])("each day of %s of volatilities is read", async (_, text) => {
  const { quotesOn } = await readQuoteHistory(file(text));
  expect(["2025-02-07", "2025-02-10", "2025-02-11"].map((day) => quotesOn(day)?.[0].value)).toEqual([
    0.0099,
    0.0101,
    undefined,
  ]);
});

test("a book of quotes names the figures that it did not use", async () => {
  const text = "type,maturity,strike_offset_bp,strike_pct,normal_vol_bp,premium_bp\ncap,1,-100,2.5,98.5,74.9";
  expect((await readQuotes(file(text))).notes.join()).toContain('did not use "premium_bp", "strike_offset_bp"');
});
