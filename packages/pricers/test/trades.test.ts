import { addBusinessDays, formatDate, parseDate } from "@x/curves";
import { listModels, price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";

const valuationDate = "2025-02-10";
const curve = { type: "zero", times: [1, 5, 20], rates: [0.035, 0.04, 0.043] };
const projectionCurve = { type: "zero", times: [1, 5, 20], rates: [0.037, 0.0425, 0.045] };
const MODELS = listModels()
  .filter(({ instruments }) => instruments.some(({ variant }) => variant?.exercise === "bermudan"))
  .map(({ type, presets }) => [type, presets[0].request.model]);
const hullWhite = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.05 }] };

const swaption = { type: "swaption", side: "payer", index: "SOFR", expiry: "2y", tenor: "5y", fixedRate: 0.04 };
const amortising = [
  { from: "4y", notional: 0.7 },
  { from: "6y", notional: 0.3 },
];
const SWAPTIONS = {
  "on SOFR": [swaption],
  "far below the forward": [{ ...swaption, side: "receiver", fixedRate: 0.025 }],
  "on one month": [{ ...swaption, tenor: "1m" }],
  "amortising, with a spread and two curves": [
    { ...swaption, index: "EURIBOR-3M", notionals: amortising, spread: 0.002 },
    projectionCurve,
  ],
};

describe.each(MODELS)("%s", (type, model) => {
  const priced = (instrument, more = {}) => price({ valuationDate, curve, model, instrument, ...more });
  const near = (result, simulated) =>
    expect(Math.abs(result.price - simulated.price)).toBeLessThan(4 * simulated.error + 1e-3 * result.price + 1e-9);
  const PATHS = { type: "monte-carlo", paths: 10_000 };

  test.each(Object.entries(SWAPTIONS))("a swaption %s takes the fast route, and keeps parity", (_, [terms, other]) => {
    const [payer, receiver] = ["payer", "receiver"].map((side) =>
      priced({ ...terms, side }, { projectionCurve: other }),
    );
    expect(payer.method).toBe(
      priced({ type: "swaption", side: "payer", expiry: 2, tenor: 5, frequency: 1, fixedRate: 0.04 }).method,
    );
    expect(payer.warnings).toEqual([]);
    const { forwardRate, annuity } = payer.details;
    expect(payer.price - receiver.price).toBeCloseTo(annuity * (forwardRate - terms.fixedRate), 7);
    near(payer, priced({ ...terms, side: "payer" }, { projectionCurve: other, method: PATHS }));
  });

  test.each(["SOFR", "EURIBOR-6M"])("a cap less a floor on %s is the swap", (index) => {
    const strip = { index, start: "1y", maturity: "3y", frequency: 2, strike: 0.04 };
    const [cap, floor] = ["cap", "floor"].map((kind) => priced({ ...strip, type: kind }, { projectionCurve }));
    const terms = { index, start: "1y", tenor: "2y", frequency: 2, floatFrequency: 2, dayCount: "ACT/360" };
    const swap = priced({ ...terms, type: "swap", side: "payer", fixedRate: 0.04 }, { projectionCurve });
    expect(cap.price - floor.price).toBeCloseTo(swap.price, 7);
    near(cap, priced({ ...strip, type: "cap" }, { projectionCurve, method: PATHS }));
  });

  test("a par-yield swaption on one period is the physical one", () => {
    // Its sum is then 1/(1 + S), which is just what the period's payment is worth at its start.
    const terms = { type: "swaption", side: "payer", expiry: 3, tenor: 1, frequency: 1, fixedRate: 0.045 };
    const cash = priced({ ...terms, settlement: "par-yield" });
    expect(Math.abs(cash.price - priced(terms).price)).toBeLessThan(2e-8);
    expect(cash.error).toBeLessThan(1e-7);
  });

  test("a bond with a call and a put at one price is redeemed then", () => {
    const bond = { type: "coupon-bond", maturity: 4, couponRate: 0.045, frequency: 1 };
    const schedule = [{ time: 2, price: 1 }];
    const both = priced(
      { ...bond, callSchedule: schedule, putSchedule: schedule },
      { method: { type: "auto", tolerance: 1e-6 } },
    );
    expect(Math.abs(both.price - priced({ ...bond, maturity: 2 }).price)).toBeLessThan(4 * both.error + 1e-7);
  });

  test("an option-adjusted spread gives the market price back", () => {
    const bond = { type: "coupon-bond", maturity: "2029-05-15", couponRate: 0.05, frequency: 1, settlementDays: 2 };
    const terms = type === "gaussian-hjm" ? { ...bond, callFrom: "2027-05-15" } : bond;
    const spread = priced({ ...terms, marketPrice: 0.98 }).details.optionAdjustedSpread;
    expect(priced({ ...terms, spread }).details.cleanPrice).toBeCloseTo(0.98, 7);
  });
});

describe("quoted volatilities", () => {
  const INSTRUMENTS = [
    swaption,
    { ...swaption, spread: 0.003, notionals: amortising },
    { ...swaption, settlement: "par-yield" },
    { type: "cap", index: "SOFR", start: "2024-12-18", maturity: "2027-12-18", strike: 0.04, fixing: 0.043 },
    { type: "floor", index: "EURIBOR-6M", start: "0d", maturity: "5y", strike: 0.04 },
  ];

  test.each(INSTRUMENTS)("are what the reported ones invert: %j", (instrument) => {
    const priced = (model) => price({ valuationDate, curve, model, instrument });
    const { price: value, details } = priced(hullWhite);
    expect(priced({ type: "bachelier", volatility: details.normalVolatility }).price).toBeCloseTo(value, 13);
    expect(priced({ type: "black", volatility: details.blackVolatility }).price).toBeCloseTo(value, 13);
    expect(priced({ type: "black", volatility: 0.15, shift: 0.02 }).details.blackVolatility).toBeCloseTo(0.15, 11);
  });

  test("black refuses a forward rate that its shift leaves negative", () => {
    const request = { valuationDate, curve: { type: "flat", rate: -0.005 }, instrument: swaption };
    expect(() => price({ ...request, model: { type: "black", volatility: 0.2 } })).toThrow(/model.shift must make/);
  });
});

describe("theta is a day's repricing", () => {
  const day = (date, count) => formatDate(parseDate(date) + count);
  const dated = { dayCount: "ACT/360", frequency: 2 };
  const life = { start: "2025-03-12", maturity: "2026-03-12", strike: 0.03, ...dated };
  // Each case: its terms, its dates, and its fields once it has begun.
  const CASES = {
    "zero bond": [{ type: "zero-bond", maturity: "2025-09-12" }, ["2025-09-12"]],
    "coupon bond": [{ type: "coupon-bond", maturity: "2026-09-12", couponRate: 0.05, frequency: 2 }, ["2025-09-12"]],
    "bond option": [
      { type: "zero-bond-option", right: "call", expiry: "2025-03-12", maturity: "2027-03-12", strike: 0.85 },
      ["2025-03-12"],
    ],
    swaption: [
      { type: "swaption", side: "payer", expiry: "2025-03-12", tenor: "2y", fixedRate: 0.01, ...dated },
      ["2025-03-12"],
    ],
    "term cap": [{ type: "cap", ...life, fixing: 0.05 }, ["2025-03-12", "2025-09-12"]],
    "overnight cap": [{ type: "cap", ...life, index: "overnight", fixing: 0.05 }, ["2025-03-12", "2025-09-12"]],
    "overnight swap": [
      {
        type: "swap",
        side: "payer",
        start: "2025-03-12",
        tenor: "1y",
        fixedRate: 0.03,
        ...dated,
        index: "overnight",
        fixing: 0.05,
      },
      ["2025-03-12", "2025-09-12"],
    ],
    "term swap": [
      { type: "swap", side: "receiver", start: "2025-03-12", tenor: "1y", fixedRate: 0.03, ...dated, fixing: 0.05 },
      ["2025-03-12", "2025-09-12"],
    ],
  };
  const sloped = { type: "svensson", beta0: 0.045, beta1: -0.01, beta2: 0, beta3: 0, tau1: 2, tau2: 5 };
  const quoted = [["bachelier", { type: "bachelier", volatility: 0.01 }]];

  describe.each([...MODELS, ...quoted])("%s", (type, model) => {
    const cases = Object.entries(CASES).filter(([name]) => type !== "bachelier" || name !== "bond option");
    test.each(cases)("%s, before, on and after its dates", (_, [instrument, dates]) => {
      const on = (date, greeks = false) => price({ valuationDate: date, curve: sloped, model, instrument, greeks });
      for (const date of dates)
        for (const offset of [-2, 0, 1]) {
          const today = day(date, offset);
          const { price: value, greeks } = on(today, true);
          const next = on(day(today, 1));
          // What ends today has no tomorrow, and has the theta that it came in with.
          const ends = next.warnings.some((warning) => warning.includes("has expired"));
          if (ends && offset > 0) expect(greeks.theta).toBe(0);
          const daily = ends ? value - on(day(today, -1)).price : next.price - value;
          if (!(ends && offset > 0)) expect(Math.abs(greeks.theta - 365 * daily), today).toBeLessThan(1e-4);
        }
    });
  });

  test("for a Bermudan too, on a day on which it is not exercised", () => {
    const instrument = { ...swaption, expiry: "2025-03-12", fixedRate: 0.05, exercise: "bermudan" };
    const on = (date, greeks = false) =>
      price({ valuationDate: date, curve: sloped, model: hullWhite, instrument, greeks });
    for (const today of ["2025-03-10", "2025-03-12", "2025-03-13"]) {
      const { price: value, greeks } = on(today, true);
      expect(Math.abs(greeks.theta - 365 * (on(day(today, 1)).price - value))).toBeLessThan(2e-5);
    }
  });
});

describe("a curve of quotes", () => {
  const terms = ["1w", "3m", "1y", "18m", "2y", "5y", "10y", "30y"];
  const quotesOf = (index, level, interpolation) => ({
    type: "quotes",
    index,
    interpolation,
    quotes: terms.map((term, i) => ({ type: "swap", term, rate: level + 0.001 * Math.sin(i) })).reverse(),
  });

  describe.each(["log-linear", "cubic-spline", "monotone-convex"])("%s", (interpolation) => {
    test.each([
      ["SOFR", 0.04],
      ["SONIA", 0.045],
      ["TONA", -0.002],
      ["EURIBOR-6M", 0.025, "ESTR"],
    ])("%s reprices every quote", (index, level, discounting?) => {
      const own = quotesOf(index, level, interpolation);
      const curves = discounting ? { curve: quotesOf(discounting, 0.02), projectionCurve: own } : { curve: own };
      for (const date of [valuationDate, "2025-02-26", "2025-12-25"])
        for (const { term, rate } of own.quotes) {
          const instrument = { type: "swap", side: "payer", index, tenor: term, fixedRate: rate };
          expect(Math.abs(price({ valuationDate: date, ...curves, instrument }).price)).toBeLessThan(1e-13);
        }
    });
  });

  test("puts all the risk of a par swap on its own quote", () => {
    const own = quotesOf("SOFR", 0.04);
    const { greeks, details } = price({
      valuationDate,
      curve: own,
      instrument: { type: "swap", side: "receiver", index: "SOFR", tenor: "5y", fixedRate: "atm" },
      greeks: true,
    });
    const last = addBusinessDays(parseDate("2030-02-12"), 2, "US");
    for (const { time, dv01 } of greeks.dv01ByPillar)
      expect(dv01).toBeCloseTo(time === (last - parseDate(valuationDate)) / 365 ? 1e-4 * details.annuity : 0, 10);
  });

  test("warns of a trade that runs over a year past its last quote", () => {
    const warningsAt = (tenor) =>
      price({
        valuationDate,
        curve: quotesOf("SOFR", 0.04),
        instrument: { type: "swap", side: "payer", index: "SOFR", tenor, fixedRate: 0.04 },
      }).warnings;
    expect(warningsAt("30y6m")).toEqual([]);
    expect(warningsAt("32y")).toEqual([expect.stringContaining("past the last quote of curve")]);
  });

  test.each([
    [
      {
        quotes: [
          { type: "swap", term: "1y", rate: 0.04 },
          { type: "swap", term: "12m", rate: 0.04 },
        ],
      },
      /curve.quotes\[1\] is the 12m swap.*the 1y swap/,
    ],
    [{ quotes: [{ type: "swap", term: "soon", rate: 0.04 }] }, /curve.quotes\[0\].term must be a term/],
    [
      {
        quotes: [
          { type: "swap", term: "1y", rate: 0.04 },
          { type: "swap", term: "2y", rate: 4 },
        ],
      },
      /2y swap.*is its rate a decimal/,
    ],
    [
      { quotes: [{ type: "future", start: "2024-12-18", end: "2025-03-19", price: 95.7 }] },
      /quotes\[0\].start must lie/,
    ],
    [{ index: "LIBOR" }, /curve.index must be one of SOFR/],
  ])("refuses %j", (fields, message) => {
    const [{ failure }] = priceAll([
      {
        valuationDate,
        curve: { ...quotesOf("SOFR", 0.04), ...fields },
        instrument: { type: "zero-bond", maturity: 1 },
      },
    ]);
    expect(failure.message).toMatch(message);
  });
});

describe("mistakes", () => {
  const said = (instrument, more = {}) => {
    const [result] = priceAll([{ valuationDate, curve, model: hullWhite, instrument, ...more }]);
    return [result.failure?.message, ...(result.warnings ?? [])].join(" ");
  };
  const swap = { type: "swap", side: "payer", index: "SOFR", tenor: "5y", fixedRate: 0.04 };
  const bond = { type: "coupon-bond", maturity: "2030-05-15", couponRate: 0.05, frequency: 2 };

  test.each([
    [{ ...swap, start: "2024-06-19" }, /instrument.fixing is missing/],
    [{ ...swap, start: "2024-06-19", fixing: [0.05, 0.05] }, /instrument.fixing lists 2 rates/],
    [{ ...swap, index: undefined }, /instrument.frequency is missing/],
    [{ ...swap, fixedRate: 4 }, /fixedRate is 4.*4% is written 0.04/],
    [{ ...swap, spread: 25 }, /spread is 25/],
    [{ ...swap, notional: 1e7, notionals: [{ from: "2y", notional: 0.5 }] }, /amounts, not shares/],
    [{ ...swap, notional: -1e7, notionals: [{ from: "2y", notional: 5e6 }] }, /must have the sign of notional/],
    [{ ...swaption, exerciseDates: ["1y", "2y"] }, /instrument.exercise must be bermudan/],
    [{ ...swaption, exercise: "bermudan", exerciseDates: ["1y", "3y"] }, /expiry must be the first of exerciseDates/],
    [{ ...swaption, exercise: "bermudan", exerciseDates: ["2y", "9y"] }, /exerciseDates\[1\] must not come after/],
    [{ ...swaption, exercise: "bermudan", settlement: "par-yield" }, /par-yield is for a plain European/],
    [{ ...bond, marketPrice: 98.5 }, /marketPrice is 98.5/],
    [{ ...bond, callStyle: "continuous" }, /callStyle needs callFrom/],
    [{ type: "zero-bond-option", right: "call", expiry: 1, maturity: 5, strike: 85 }, /strike is 85/],
    [{ type: "coupon-bond-option", right: "call", expiry: 1, strike: 100, bond }, /same unit/],
  ])("%j", (instrument, message) => expect(said(instrument)).toMatch(message));

  test("in a model or a curve", () => {
    expect(said(swaption, { model: { type: "bachelier", volatility: 85 } })).toMatch(/model.volatility is 85/);
    expect(said(swaption, { curve: { type: "flat", rate: 0.9 } })).toMatch(/curve.rate is 0.9/);
    expect(said(swaption, { model: undefined })).toMatch(/model is missing/);
  });

  test("no preset is taken for one", () => {
    for (const { request } of listModels().flatMap(({ presets }) => presets))
      expect(price(request).warnings.join()).not.toMatch(/hardly be meant/);
  });
});
