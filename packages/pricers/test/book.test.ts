import { describe, expect, test } from "vitest";
import { bookTotals, explainAll, hedgeBook, price, priceAll } from "../src/index.js";
import { marketDay, quotesCurve, raised, valuationDate } from "./market-day.js";

const bookOn = (index) => [
  { type: "swap", side: "payer", index, tenor: "8y", fixedRate: 0.043, notional: 5e7 },
  { type: "swaption", side: "receiver", index, expiry: "3y", tenor: "7y", fixedRate: 0.04, notional: -2e7 },
  {
    type: "swaption",
    side: "payer",
    exercise: "bermudan",
    index,
    expiry: "1y",
    tenor: "5y",
    fixedRate: 0.045,
    notional: 3e7,
  },
  { type: "floor", index, start: "6m", maturity: "4y", strike: 0.037, notional: 4e7 },
  { type: "coupon-bond", maturity: "6y", couponRate: 0.05, frequency: 2, callFrom: "2y", callPrice: 1, notional: 1e7 },
];
const IN_YEARS = [
  { type: "swaption", side: "payer", expiry: 2, tenor: 6, frequency: 2, fixedRate: 0.04, notional: 1e7 },
  { type: "coupon-bond", maturity: 12, couponRate: 0.05, frequency: 2, notional: 1e7 },
];
const model = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.05 }] };
const times = [1 / 12, 0.3, 1, 2, 5, 10, 20];
const rates = times.map((time) => 0.04 + 0.002 * Math.sqrt(time));

describe("a hedge", () => {
  const withFutures = quotesCurve();
  withFutures.quotes.push(
    { type: "deposit", term: "1d", rate: 0.041 },
    { type: "future", start: "2025-03-19", end: "2025-06-18", price: 95.95 },
  );
  const largest = (requests) => {
    const results = priceAll(requests.map((request) => ({ ...request, greeks: true })));
    expect(results.filter((row) => row.failure)).toEqual([]);
    const { dv01ByPillar, vega01ByQuote } = bookTotals(results);
    return [dv01ByPillar.map((one) => one.dv01), vega01ByQuote.map((one) => one.vega01)].map((all) =>
      Math.max(0, ...all.map(Math.abs)),
    );
  };

  test.each([
    ["SOFR with futures", { ...marketDay(), curve: withFutures }, bookOn("SOFR")],
    [
      "a spline",
      { ...marketDay(), curve: quotesCurve("SOFR", 0.04, { interpolation: "cubic-spline" }) },
      bookOn("SOFR"),
    ],
    ["two curves", marketDay("EURIBOR-6M"), bookOn("EURIBOR-6M")],
    ["par yields", { curve: { type: "par", times, yields: rates }, model }, IN_YEARS],
    [
      "two tables",
      { curve: { type: "zero", times, rates }, projectionCurve: { type: "flat", rate: 0.05 }, model },
      IN_YEARS,
    ],
    [
      "a model's own curve",
      { model: { type: "vasicek", rate: 0.04, meanReversion: 0.2, longRunRate: 0.05, volatility: 0.01 } },
      IN_YEARS,
    ],
  ])("flattens the buckets on %s", (_, market, instruments) => {
    const book = instruments.map((instrument) => ({ ...market, instrument }));
    const { hedges, warnings, risks } = hedgeBook(book);
    const [before, after] = [largest(book), largest([...book, ...hedges])];
    expect(warnings).toEqual([]);
    expect(before[0]).toBeGreaterThan(1000);
    for (const k of [0, 1]) expect(after[k]).toBeLessThanOrEqual(1e-5 * before[k]);
    expect(Math.max(...risks.filter(({ measure }) => measure === "dv01").map((one) => one.before))).toBeCloseTo(
      before[0],
      6,
    );
  });

  test("of a quoted swap is its opposite, and a trade that fails is reported", () => {
    const market = marketDay();
    const instrument = { type: "swap", side: "payer", index: "SOFR", tenor: "5y", fixedRate: "atm", notional: 1e7 };
    const { hedges, results } = hedgeBook([{ ...market, instrument }, { id: "bad" }]);
    expect(hedges).toMatchObject([{ id: "hedge SOFR 5y swap", instrument: { side: "receiver", notional: 1e7 } }]);
    expect(results[1]).toMatchObject({ id: "bad", failure: { code: "invalid-request" } });
  });
});

describe("an explanation", () => {
  const first = marketDay();
  const quotes = first.volatilities.quotes.map((quote) => ({ ...quote, value: quote.value + 2e-4 }));
  const [curve, volatilities] = [raised(first.curve, 6e-4), { quotes }];
  const explained = (instrument, to, from = first) =>
    explainAll([{ from: { ...from, instrument }, to: { ...from, valuationDate: "2025-02-11", ...to } }])[0];

  test.each(bookOn("SOFR"))("of a $type follows its Greeks, and leaves little", (instrument) => {
    const { dv01, vega01 = 0 } = price({ ...first, instrument, greeks: true }).greeks;
    const row = explained(instrument, { curve, volatilities });
    expect(Math.abs(row.curve / (-6 * dv01) - 1)).toBeLessThan(0.05);
    expect(Math.abs(row.volatility - 2 * vega01)).toBeLessThanOrEqual(0.02 * Math.abs(vega01));
    expect(Math.abs(row.remainder)).toBeLessThan(0.02 * (Math.abs(row.curve) + Math.abs(row.volatility)));
    expect(row.time + row.curve + row.volatility + row.remainder).toBeCloseTo(row.change, 6);
    expect(explained(instrument, {})).toMatchObject({ curve: 0, volatility: 0, remainder: 0 });
  });

  test("keeps the first day's terms", () => {
    const terms = { type: "swaption", side: "payer", index: "SOFR", expiry: "1y", tenor: "5y", fixedRate: "atm" };
    const fixedRate = price({ ...first, instrument: terms }).details.forwardRate;
    const instrument = { ...terms, expiry: "2026-02-10", fixedRate };
    expect(explained(terms, { curve }).price).toBe(
      price({ ...first, valuationDate: "2025-02-11", curve, instrument }).price,
    );
  });

  // On a flat curve the quotes that stand still are the forward rates come true, so a trade with no option earns the rate.
  const flat = { valuationDate, curve: { type: "flat", rate: 0.04 } };
  test.each([
    { type: "swap", side: "payer", index: "SOFR", tenor: "3y", fixedRate: 0.03 },
    { type: "swap", side: "receiver", index: "EURIBOR-3M", tenor: "3y", fixedRate: 0.05, spread: 0.001 },
    { type: "swap", side: "payer", index: "SOFR", start: "2024-02-14", tenor: "3y", fixedRate: 0.03, fixing: 0.05 },
    { type: "swap", side: "payer", tenor: 3, frequency: 4, fixedRate: 0.03 },
    { type: "coupon-bond", maturity: "2027-02-14", couponRate: 0.05, frequency: 2 },
    { type: "coupon-bond", maturity: "2025-02-14", couponRate: 0.05, frequency: 2 },
    { type: "coupon-bond", maturity: 2.01, couponRate: 0.05, frequency: 4 },
    { type: "zero-bond", maturity: "5y" },
  ])("carries %j through its fixings and payments", (instrument) => {
    for (const [day, days] of [
      ["2025-02-13", 3],
      ["2025-02-14", 4],
      ["2025-02-18", 8],
      ["2025-05-16", 95],
    ]) {
      const { change, previousPrice, paid } = explained(instrument, { valuationDate: day }, flat);
      const growth = Math.expm1((0.04 * days) / 365);
      // What was paid earns nothing afterwards.
      expect(Math.abs(change - growth * previousPrice)).toBeLessThan(growth * Math.abs(paid) + 1e-12);
    }
  });

  test("fails alone, and refuses days in the wrong order", () => {
    expect(explained(IN_YEARS[1], { valuationDate: "2025-02-07" }).failure.message).toContain("must not come before");
    expect(explainAll([{ from: { id: 7 }, to: first }])[0]).toMatchObject({ id: 7, failure: {} });
  });
});
