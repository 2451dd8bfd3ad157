import { price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";
import { capQuotes, level, marketDay, raised, slope, smile, swaptionQuotes, years } from "./market-day.js";

const DAY = marketDay();
const swaption = (more) => ({
  type: "swaption",
  side: "payer",
  index: "SOFR",
  expiry: "5y",
  tenor: "5y",
  fixedRate: "atm",
  ...more,
});
const bermudan = (more) => swaption({ exercise: "bermudan", expiry: "1y", tenor: "5y", fixedRate: 0.047, ...more });
const CALLABLE = {
  type: "coupon-bond",
  maturity: "2030-03-15",
  couponRate: 0.055,
  frequency: 2,
  dayCount: "30/360",
  callFrom: "2027-03-15",
  spread: 0.01,
};
const withQuotes = (quotes, day = DAY) => ({ ...day, volatilities: { quotes } });
const changed = (id, value) => swaptionQuotes().map((quote) => (quote.id === id ? { ...quote, value } : quote));
const volatilityOf = (instrument, day = DAY) => price({ ...day, instrument }).details.normalVolatility;
const forwardOf = (instrument) => price({ ...DAY, instrument }).details.forwardRate;

describe("a European with no model", () => {
  test("every quoted swaption and cap comes back to its quote", () => {
    const { quotes } = DAY.volatilities;
    const forwards = priceAll(quotes.map(({ instrument }) => ({ ...DAY, instrument })));
    const rows = priceAll(
      quotes.map(({ instrument, strikeOffset }, i) => ({
        ...DAY,
        instrument: strikeOffset
          ? { ...instrument, fixedRate: forwards[i].details.forwardRate + strikeOffset }
          : instrument,
      })),
    );
    for (const [i, row] of rows.entries()) {
      expect(row.details.normalVolatility, quotes[i].id).toBeCloseTo(quotes[i].value, 11);
      expect(row.warnings).toEqual([]);
    }
  });

  test("is linear between the quotes, and level beyond them", () => {
    const quotes = swaptionQuotes().map((quote) => ({
      ...quote,
      instrument: { ...quote.instrument, index: undefined, frequency: 1 },
    }));
    const at = (expiry, tenor, offset) => {
      const instrument = swaption({ index: undefined, frequency: 1, expiry, tenor });
      return volatilityOf({ ...instrument, fixedRate: forwardOf(instrument) + offset }, withQuotes(quotes));
    };
    const between = (value) => (2 * value(2) + value(5)) / 3;
    const atm = between((expiry) => 0.6 * level(expiry, 5) + 0.4 * level(expiry, 10));
    expect(at(3, 7, 0)).toBeCloseTo(atm, 12);
    expect(at(3, 7, 0.0125)).toBeCloseTo(atm + between((e) => 0.75 * smile(0.01, e) + 0.25 * smile(0.02, e)), 12);
    expect(at(20.5, 21, -0.03)).toBeCloseTo(level(20, 20) + smile(-0.02, 20), 12);
  });

  test("takes its smile from the nodes that have one", () => {
    const quotes = swaptionQuotes().filter((quote) => quote.strikeOffset === 0 || quote.id.startsWith("2yx2y"));
    const instrument = swaption({ fixedRate: forwardOf(swaption()) + 0.01 });
    expect(volatilityOf(instrument, withQuotes(quotes))).toBeCloseTo(level(5, 5) + smile(0.01, 2), 12);
  });

  test.each(["blackVolatility", "price"])("reads a %s as the normal volatility that it stands for", (measure) => {
    const instrument = swaption({ side: "receiver", fixedRate: 0.045, notional: 1e6 });
    const black = price({ ...DAY, model: { type: "black", volatility: 0.17, shift: 0.01 }, instrument });
    const quote = { instrument, measure, value: measure === "price" ? black.price : 0.17, shift: 0.01 };
    expect(price({ ...withQuotes([quote]), instrument }).price).toBeCloseTo(black.price, 6);
  });

  test("an amortising swap is quoted at the plain tenor of the same annuity", () => {
    const instrument = swaption({ tenor: "10y", notionals: [{ from: "10y", notional: 0.25 }] });
    const annuity = (one) => price({ ...DAY, instrument: one }).details.annuity;
    const [own, six, seven] = [instrument, swaption({ tenor: "6y" }), swaption({ tenor: "7y" })].map(annuity);
    const tenor = 6 + (own - six) / (seven - six);
    expect(tenor).toBeGreaterThan(6);
    expect(volatilityOf(instrument)).toBeCloseTo(level(5, 5) + ((tenor - 5) / 5) * (level(5, 10) - level(5, 5)), 11);
  });

  test("caplets are level between the quoted maturities", () => {
    const caplet = (start, maturity) => volatilityOf({ type: "cap", index: "SOFR", start, maturity, strike: 0.05 });
    expect(caplet("2y", "27m")).toBeCloseTo(caplet("57m", "5y"), 12);
    expect(Math.abs(caplet("5y", "63m") - caplet("57m", "5y"))).toBeGreaterThan(1e-4);
  });

  test("a model prices it as it is, and a swap needs no quotes", () => {
    const model = { type: "gaussian-hjm", factors: [{ volatility: 0.005, decay: 0.1 }] };
    const { volatilities, ...curves } = DAY;
    for (const rest of [
      { model, instrument: swaption() },
      { instrument: { type: "swap", side: "payer", index: "SOFR", tenor: "7y", fixedRate: 0.04 } },
    ])
      expect(price({ ...DAY, ...rest, greeks: true })).toEqual(price({ ...curves, ...rest, greeks: true }));
  });
});

describe("early exercise", () => {
  const changes = [1, 2, 3].map((from, i) => ({ from, volatility: [0.012, 0.007, 0.01][i] }));
  const known = { type: "gaussian-hjm", factors: [{ volatility: 0.009, decay: 0.03, changes }] };
  const curve = { type: "zero", times: [1, 10], rates: [0.03, 0.045] };
  const plain = { type: "swaption", side: "receiver", frequency: 1, fixedRate: 0.042 };
  const quotesOf = (model) =>
    [1, 2, 3, 4, 5].map((expiry) => {
      const instrument = { ...plain, expiry, tenor: 6 - expiry };
      return { instrument, measure: "price", value: price({ curve, model, instrument, method: TIGHT }).price };
    });
  const TIGHT = { type: "auto", tolerance: 1e-10 };

  test.each([
    { ...plain, expiry: 1, tenor: 5, exercise: "bermudan" },
    { type: "coupon-bond", maturity: 6, couponRate: 0.042, frequency: 1, callFrom: 1 },
  ])("quotes that a known model made give back its $type", (instrument) => {
    const result = price({ curve, volatilities: { quotes: quotesOf(known) }, instrument });
    expect(Math.abs(result.price - price({ curve, model: known, instrument }).price)).toBeLessThan(1e-8);
    expect(result.details.fit.map(({ expiry, tenor }) => [expiry, tenor])).toEqual(
      [1, 2, 3, 4, 5].map((e) => [e, 6 - e]),
    );
    for (const { strike, market, fitted } of result.details.fit) {
      expect(strike).toBeCloseTo(0.042, 14);
      expect(fitted).toBeCloseTo(market, 10);
    }
  });

  test("the mean reversion is the request's", () => {
    const model = { type: "gaussian-hjm", factors: [{ volatility: 0.009, decay: 0.2 }] };
    const instrument = { ...plain, expiry: 1, tenor: 5, exercise: "bermudan" };
    const own = price({ curve, volatilities: { quotes: quotesOf(model), meanReversion: 0.2 }, instrument }).price;
    expect(own).toBeCloseTo(price({ curve, model, instrument }).price, 8);
  });

  const usv = { variance: 1, varianceMeanReversion: 0.3, longRunVariance: 1, volOfVariance: 0.8, correlation: 0.2 };
  test.each([
    { type: "vasicek", rate: 0.03, meanReversion: 0.1, longRunRate: 0.04, volatility: 0.02 },
    { type: "gaussian-hjm", factors: [{ ...known.factors[0], changes: [{ from: 1.5, volatility: 0.02 }] }] },
    { type: "usv", factors: [{ volatility: 0.004, decay: 0.03, ...usv }] },
  ])("a $type is scaled until it matches each European", (model) => {
    const instrument = bermudan({ tenor: "3y" });
    const { price: value, details } = price({ ...DAY, model, instrument, method: { type: "auto", tolerance: 1e-5 } });
    expect(details.fit).toHaveLength(3);
    for (const { market, fitted } of details.fit) expect(fitted).toBeCloseTo(market, 7);
    const european = price({ ...DAY, instrument: { ...instrument, exercise: "european" } }).price;
    expect(value).toBeGreaterThan(european);
    expect(value / price({ ...DAY, instrument }).price).toBeCloseTo(1, 0.8);
  });

  test("a strike far out is moved in to three deviations", () => {
    const [first] = price({ ...DAY, instrument: bermudan({ fixedRate: 0.09 }) }).details.fit;
    expect(first.strike).toBeCloseTo(forwardOf(bermudan()) + 3 * level(1, 5), 12);
  });

  test("a bond is fitted near its coupon less its spread, and again for its option-adjusted spread", () => {
    const { details } = price({ ...DAY, instrument: { ...CALLABLE, marketPrice: 0.97 } });
    for (const { strike } of details.fit) expect(Math.abs(strike - 0.045)).toBeLessThan(4e-4);
    const again = price({ ...DAY, instrument: { ...CALLABLE, spread: details.optionAdjustedSpread } });
    expect(again.details.cleanPrice).toBeCloseTo(0.97, 8);
  });

  test("a span that would need a negative variance gets 0, and the warning names the quote", () => {
    const quotes = swaptionQuotes("SOFR", [0]).map((one) => (one.id === "2yx5y" ? { ...one, value: 0.004 } : one));
    const { warnings, details } = price({ ...withQuotes(quotes), instrument: bermudan({ tenor: "6y" }), greeks: true });
    expect(warnings).toEqual([
      expect.stringMatching(/^The quote "2yx5y" cannot be matched.* a miss of .*negative variance/),
    ]);
    expect(details.fit[1].fitted).toBeGreaterThan(0.006);
    expect(details.fit[2].fitted).toBeCloseTo(details.fit[2].market, 10);
  });

  test("a model whose volatility cannot change says that it was not fitted", () => {
    const model = { type: "cir", rate: 0.04, meanReversion: 0.2, longRunRate: 0.04, volatility: 0.05 };
    const { warnings } = price({ ...DAY, model, instrument: bermudan({ tenor: "2y" }) });
    expect(warnings.join()).toMatch(/cir is priced as it is/);
  });
});

describe("faults of the quotes reach just the trades that rest on them", () => {
  const atOffset = swaption({ fixedRate: forwardOf(swaption()) + 0.01 });
  const cap = { type: "cap", index: "SOFR", start: "6m", maturity: "5y", strike: 0.05 };
  const caps = (id, value) => capQuotes().flatMap((one) => (one.id !== id ? one : value ? { ...one, value } : []));
  test.each([
    [changed("5yx5y@0.01", 0.013), atOffset, /"5yx5y@0.01" allows an arbitrage/],
    [
      swaptionQuotes().filter(({ id }) => !id.startsWith("5yx5y")),
      swaption({ expiry: "4y" }),
      /no swaption quote 5yx5y/,
    ],
    [changed("5yx5y", 0), swaption(), /"5yx5y" is left out.*not positive/],
    [changed("5yx5y", 0.9), swaption(), /"5yx5y" is a normal volatility of 9000 bp/],
    [[...swaptionQuotes(), { ...swaptionQuotes()[87], id: "again", value: 0.02 }], swaption(), /"again" is left out/],
    [swaptionQuotes(), swaption({ expiry: "25y" }), /far outside the quotes: their expiries/],
    [swaptionQuotes(), swaption({ tenor: "24y" }), /far outside the quotes: their tenors/],
    [swaptionQuotes(), swaption({ fixedRate: 0.1 }), /far outside the quotes: its strike/],
    [[...swaptionQuotes(), ...caps("5y@0.05", 0.001)], cap, /"5y@0.05" allows an arbitrage/],
    [[...swaptionQuotes(), ...caps("5y@0.05")], cap, /no cap quote 5y@0.05/],
    [DAY.volatilities.quotes, { ...cap, maturity: "15y" }, /far outside the cap quotes/],
  ])("%#", (quotes, instrument, message) => {
    const day = withQuotes(quotes);
    const [own, other] = priceAll([instrument, swaption({ expiry: "1y" })].map((one) => ({ ...day, instrument: one })));
    expect(own.warnings.join(" ")).toMatch(message);
    expect(other.warnings).toEqual([]);
  });

  test.each([
    [capQuotes(), swaption(), /has no swaption quotes/],
    [swaptionQuotes(), cap, /has no cap quotes/],
    [swaptionQuotes("ESTR"), swaption(), /no quotes for SOFR/],
    [
      [{ instrument: bermudan(), measure: "price", value: 0.01 }],
      swaption(),
      /quotes\[0\].instrument must be a European/,
    ],
    [[{ instrument: swaption(), measure: "normal", value: 0.01 }], swaption(), /quotes\[0\].measure/],
  ])("refusal %#", (quotes, instrument, message) => {
    expect(() => price({ ...withQuotes(quotes), instrument })).toThrow(message);
  });
});

describe("risk at constant quotes equals moving the quotes and fitting again", () => {
  const euribor = marketDay("EURIBOR-6M");
  const black = swaptionQuotes("SOFR", [0]).map((one) => ({
    ...one,
    measure: "blackVolatility",
    value: 21 * one.value,
  }));
  const notionals = [{ from: "3y", notional: 0.6 }];
  test.each([
    ["a swaption on the smile", DAY, swaption({ expiry: "3y", tenor: "7y", fixedRate: 0.055 })],
    ["an amortising swaption", DAY, swaption({ expiry: "1y", tenor: "7y", fixedRate: 0.05, notionals })],
    ["a cash swaption", euribor, swaption({ index: "EURIBOR-6M", fixedRate: 0.055, settlement: "par-yield" })],
    ["a swaption on Black quotes", withQuotes(black), swaption({ expiry: "3y", fixedRate: 0.05 })],
    [
      "a collar",
      DAY,
      { type: "collar", index: "SOFR", start: "1y", maturity: "4y", capStrike: 0.055, floorStrike: 0.03 },
    ],
    ["a Bermudan", DAY, bermudan({ tenor: "4y" })],
    [
      "a far Bermudan on two curves",
      euribor,
      bermudan({ index: "EURIBOR-6M", tenor: "3y", fixedRate: 0.082, notionals }),
    ],
    ["a Bermudan on Black quotes", withQuotes(black), bermudan({ tenor: "3y" })],
    ["a callable bond", DAY, { ...CALLABLE, frequency: 1 }],
  ])("%s", (_, day, instrument) => {
    const request = { ...day, instrument, method: { type: "auto", tolerance: 1e-10 } };
    const { greeks } = price({ ...request, greeks: true });
    const sizeOf = (list, field) => list.reduce((sum, one) => sum + Math.abs(one[field]), 0);
    const central = (value) => (value(1e-5) - value(-1e-5)) / 2e-5;
    for (const [path, name] of [
      ["curve", "discount"],
      ["projectionCurve", "projection"],
    ])
      for (const [k, { dv01 }] of greeks.dv01ByPillar
        .filter(({ curve }) => curve === name)
        .slice(0, 6)
        .entries()) {
        const moved = (rise) => price({ ...request, [path]: raised(day[path], rise, (i) => i === k) }).price;
        expect(Math.abs(dv01 + 1e-4 * central(moved))).toBeLessThan(5e-5 * sizeOf(greeks.dv01ByPillar, "dv01"));
      }
    expect(greeks.vega01).toBeCloseTo(
      greeks.vega01ByQuote.reduce((sum, { vega01 }) => sum + vega01, 0),
      15,
    );
    if (day.volatilities.quotes === black) return;
    for (const { type, expiry, tenor, vega01 } of greeks.vega01ByQuote) {
      const isOwn = ({ instrument: one }) =>
        type ? one.maturity === `${expiry}y` : one.expiry && years(one.expiry) === expiry && years(one.tenor) === tenor;
      const quotesAt = (rise) =>
        day.volatilities.quotes.map((one) => (isOwn(one) ? { ...one, value: one.value + rise } : one));
      const moved = (rise) => price(withQuotes(quotesAt(rise), request)).price;
      expect(Math.abs(vega01 - 1e-4 * central(moved))).toBeLessThan(5e-5 * sizeOf(greeks.vega01ByQuote, "vega01"));
    }
  });

  test("so does the risk to the mean reversion", () => {
    const at = (meanReversion, greeks) =>
      price({ ...DAY, volatilities: { ...DAY.volatilities, meanReversion }, instrument: bermudan(), greeks });
    const { parameters } = at(0.03, true).greeks;
    expect(Object.keys(parameters)).toEqual(["meanReversion"]);
    expect(parameters.meanReversion / slope((move) => at(0.03 + move).price, 0.01)).toBeCloseTo(1, 4);
  });
});
