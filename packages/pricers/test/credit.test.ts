import { buildCurve } from "@x/curves";
import {
  creditRiskByName,
  explainAll,
  methodsFor,
  price,
  priceAll,
  samplePaths,
  survivalCurve,
  volatilitySmile,
  withValue,
  yieldCurve,
} from "@x/pricers";
import { describe, expect, test } from "vitest";
import {
  curvesOf,
  dayOf,
  forwardByHand,
  forwardDays,
  maturityOf,
  payerOnTree,
  swapByHand,
  textOf,
} from "./credit-by-hand.js";

const zero = { type: "zero", times: [0.2, 1, 2, 5], rates: [0.043, 0.041, 0.036, 0.04] };
const CURVES = [
  zero,
  { type: "flat", rate: -0.02 },
  { ...zero, interpolation: "monotone-convex" },
  { ...zero, interpolation: "cubic-spline" },
  { type: "svensson", beta0: 0.04, beta1: -0.05, beta2: 0.03, beta3: 0.01, tau1: 0.4, tau2: 9 },
];
const HAZARDS = [
  [0.008, 0.02, 0.05],
  [0, 0.02, 0],
  [3, 0.5, 1],
].map((rates) => ({ type: "hazard", times: [0.4, 1, 3], rates, recovery: 0.35 }));
const byHand = (curve, creditCurve) => curvesOf(buildCurve(curve).discount, creditCurve);
// The 20th is a Thursday in March 2025, a Saturday in September 2025 and a Sunday in December 2026.
const DAYS = ["2025-03-20", "2025-09-20", "2026-12-20"].flatMap((date) =>
  [-3, -2, -1, 0, 1, 2].map((n) => dayOf(date) + n),
);

test.each(DAYS.map((day, i) => [textOf(day), day, i]))(
  "swaps and forward swaps on %s are their definitions",
  (valuationDate, today, i) => {
    const [curve, creditCurve] = [CURVES[i % 5], HAZARDS[Math.floor(i / 2) % 3]];
    const curves = byHand(curve, creditCurve);
    const soon = [0, 1, 2, 3].map((days) => textOf(today + days));
    for (const maturity of [
      "3m",
      "2y",
      "2027-03-20",
      "2027-03-21",
      "2027-03-22",
      "2027-06-20",
      "2027-05-05",
      ...soon,
    ]) {
      const instrument = { type: "cds", side: "seller", maturity, coupon: 0.05, notional: 3 };
      const { price: value, details } = price({ valuationDate, curve, creditCurve, instrument });
      const end = maturityOf(today, maturity);
      const { protection, premium, accrued, annuity, settled } = swapByHand(today, end, curves, 0.35);
      expect(value, maturity).toBeCloseTo(3 * (0.05 * premium - protection), 10);
      expect(details.annuity).toBeCloseTo(annuity, 11);
      expect(details.upfront).toBeCloseTo((protection - 0.05 * annuity) / settled, 11);
      expect(details.accruedInterest).toBeCloseTo(0.15 * accrued, 14);
      if (end > today) expect(details.parSpread).toBeCloseTo(protection / annuity, 9);
      for (const expiry of [today, today + 2, dayOf("2026-12-20"), dayOf("2026-12-21")].filter(
        (day) => day >= today && day < end,
      )) {
        const option = { type: "cds-option", side: "payer", expiry: textOf(expiry), maturity, strike: 0.01 };
        const found = price({
          valuationDate,
          curve,
          creditCurve,
          model: { type: "black", volatility: 0.5 },
          instrument: option,
        });
        const wanted = forwardByHand(forwardDays(today, expiry, end), curves, 0.35);
        expect(found.details.annuity).toBeCloseTo(wanted.annuity, 11);
        expect(found.details.forwardSpread).toBeCloseTo(wanted.forwardSpread, 10);
      }
    }
  },
);

test.each(CURVES)("a bond with a continuous coupon on a $type curve is its definition", (curve) => {
  const { P, Q, overDefaults } = byHand(curve, HAZARDS[0]);
  const instrument = { type: "coupon-bond", maturity: 2, couponRate: 0.06, frequency: "continuous", recovery: 0.3 };
  const perDefault = (t) => 0.06 / (t < 146 ? 0.008 : t < 365 ? 0.02 : 0.05);
  const coupons = [0, 146, 365].map(
    (from, k, all) => perDefault(from) * overDefaults(from, all[k + 1] ?? 730, () => 1),
  );
  const wanted = P(730) * Q(730) + 0.3 * overDefaults(0, 730, () => 1) + coupons.reduce((x, y) => x + y);
  expect(price({ curve, creditCurve: HAZARDS[0], instrument }).price).toBeCloseTo(wanted, 11);
});

const valuationDate = "2025-02-10";
const quoted = { type: "cds", terms: ["1y", "3y", "5y", "10y"], spreads: [0.006, 0.01, 0.014, 0.017] };
const market = { valuationDate, curve: zero, creditCurve: quoted };
const swap = { type: "cds", side: "buyer", maturity: "4y", coupon: 0.01 };
const payer = { type: "cds-option", side: "payer", expiry: "6m", maturity: "2y", strike: 0.011 };
const bond = { type: "coupon-bond", maturity: 4, couponRate: 0.05, frequency: 2, recovery: 0.3 };
const variance = { initial: 0.3, meanReversion: 2, longRun: 0.3, volatility: 0.2, correlation: 0.4 };
const lognormal = { type: "lognormal-hazard", volatility: 0.7, meanReversion: 0.2 };
const MODELS = {
  black: { type: "black", volatility: 0.5 },
  constant: { type: "spread-sv", variance: { type: "constant", initial: 0.25 } },
  gaussian: { type: "spread-sv", variance: { type: "gaussian", ...variance } },
  cir: { type: "spread-sv", variance: { type: "cir", ...variance } },
  "three-halves": { type: "spread-sv", variance: { type: "three-halves", ...variance } },
  lognormal,
};

test.each([[[0, 0, 0, 0]], [[0, 0.01, 0.01, 0.01]], [[3, 2.9, 2.9, 2.9]], [[0.28, 0.2, 0.18, 0.17]]])(
  "the curve of %j reprices its quotes, in any order",
  (spreads) => {
    for (const curve of CURVES) {
      const creditCurve = { type: "cds", terms: quoted.terms.toReversed(), spreads: spreads.toReversed() };
      const [row] = priceAll([{ valuationDate, curve, creditCurve, instrument: swap }]);
      // Far out, a name this risky has no survivors left to carry a difference in the quotes.
      if (spreads[0] > 1 && row.failure) expect(row.failure.message).toMatch(/for the term \d+y/);
      else
        for (const [k, { parSpread }] of survivalCurve({ valuationDate, curve, creditCurve }).points.entries())
          expect(Math.abs(parSpread - spreads[k])).toBeLessThan(1e-13);
    }
  },
);

describe.each(Object.entries(MODELS))("an option under %s", (_, model) => {
  const priced = (fields, rest = {}) => price({ ...market, model, instrument: { ...payer, ...fields }, ...rest });

  test("has parity, and collects an earlier default only as a payer without knockOut", () => {
    const [call, put] = [priced({}), priced({ side: "receiver", knockOut: false })];
    expect(call.price - put.price).toBeCloseTo(call.details.annuity * (call.details.forwardSpread - 0.011), 9);
    const open = priced({ knockOut: false });
    const { P, Q } = byHand(zero, { times: [1], rates: [survivalCurve(market).points[0].hazard] });
    const days = dayOf("2025-08-10") - dayOf(valuationDate);
    expect(open.price - call.price).toBeCloseTo(0.6 * P(days) * (1 - Q(days)), 13);
    expect(open.details.blackVolatility).toBeCloseTo(call.details.blackVolatility, 9);
  });

  test("is worth its intrinsic value today, at a strike of 0 and with no hazard", () => {
    const today = priced({ expiry: valuationDate, strike: 0.005 });
    expect(today.price).toBeCloseTo(today.details.annuity * (today.details.forwardSpread - 0.005), 12);
    const free = priced({ strike: 0 });
    expect(free.price).toBeCloseTo(free.details.annuity * free.details.forwardSpread, 12);
    const safe = priced({ side: "receiver" }, { creditCurve: { ...quoted, spreads: [0, 0, 0, 0] } });
    expect(safe.price).toBeCloseTo(0.011 * safe.details.annuity, 14);
  });
});

test("a constant variance is Black's model, and every method of spread-sv prices the option", () => {
  const under = (model, type = "auto") => price({ ...market, model, instrument: payer, method: { type } });
  expect(under(MODELS.constant).price).toBeCloseTo(under(MODELS.black).price, 14);
  expect(under(MODELS.black).details.blackVolatility).toBeCloseTo(0.5, 10);
  const model = withValue(MODELS.cir, "variance.correlation", 0);
  for (const type of ["fourier", "pde", "laplace-density", "monte-carlo"])
    expect(Math.abs(under(model, type).price - under(model).price)).toBeLessThan(4 * under(model, type).error + 1e-9);
  expect(methodsFor({ ...market, model: lognormal, instrument: payer })).toEqual(["auto", "pde"]);
  expect(volatilitySmile({ ...market, model: MODELS.cir, instrument: payer }).points).toHaveLength(25);
});

test("a lognormal hazard with changes agrees with a trinomial tree, across a stretch with no hazard", () => {
  const creditCurve = { type: "hazard", times: [0.2, 0.6, 3], rates: [0.05, 0, 0.08], recovery: 0.35 };
  const model = {
    ...lognormal,
    changes: [
      { from: 0.2, volatility: 0.4 },
      { from: 0.8, volatility: 0.9 },
    ],
  };
  const instrument = { ...payer, maturity: "1y", expiry: "2025-06-20", strike: 0.03 };
  const days = forwardDays(dayOf(valuationDate), dayOf("2025-06-20"), dayOf("2025-12-20"));
  const volatilityAt = (t) => (t < 0.2 ? 0.7 : t < 0.8 ? 0.4 : 0.9);
  const terms = { recovery: 0.35, strike: 0.03, volatilityAt, meanReversion: 0.2 };
  const tree = payerOnTree(days, byHand(CURVES[3], creditCurve), terms, 4);
  const lattice = price({ valuationDate, curve: CURVES[3], creditCurve, model, instrument });
  expect(lattice.warnings).toEqual([]);
  expect(lattice.price / tree).toBeCloseTo(1, 2.5);
});

describe.each([
  ["swap", swap, undefined],
  ["bond", { ...bond, spread: 0.002, notional: -2 }, lognormal],
  ["option", { ...payer, strike: 0.009, knockOut: false }, MODELS.cir],
  ["lattice option", payer, lognormal],
])("the Greeks of a %s", (_, instrument, model) => {
  const terms = ["1y", "2y", "3y", "5y", "10y"];
  const curve = {
    type: "quotes",
    index: "SOFR",
    quotes: terms.map((term, i) => ({ type: "swap", term, rate: 0.04 + i / 1000 })),
  };
  const request = { ...market, curve, model, instrument };
  const { greeks } = price({ ...request, greeks: true });
  const slope = (path, value) =>
    (price(withValue(request, path, value + 2e-6)).price - price(withValue(request, path, value - 2e-6)).price) / 4e-2;

  test("are those of each quote moved alone", () => {
    for (const [k, spread] of quoted.spreads.entries())
      expect(greeks.cs01ByPillar[k].cs01).toBeCloseTo(slope(`creditCurve.spreads[${k}]`, spread), 9);
    for (const [k, { rate }] of curve.quotes.entries())
      expect(greeks.dv01ByPillar[k].dv01).toBeCloseTo(-slope(`curve.quotes[${k}].rate`, rate), 9);
    expect(greeks.cs01).toBe(greeks.cs01ByPillar.reduce((sum, { cs01 }) => sum + cs01, 0));
    expect(Object.keys(greeks.parameters).filter((path) => /drift|spread|rates/.test(path))).toEqual([]);
  });
});

test("cs01 is there for spreads of 0 and for hazard rates, and theta is a day's change on level curves", () => {
  const safe = price({
    ...market,
    creditCurve: { ...quoted, spreads: [0, 0, 0, 0] },
    instrument: { ...swap, maturity: "5y", coupon: 0 },
    greeks: true,
  });
  expect(safe.greeks.cs01).toBeCloseTo(1e-4 * safe.details.annuity, 10);
  const at = (rate, date = valuationDate, greeks = false) =>
    price({
      valuationDate: date,
      curve: CURVES[1],
      creditCurve: { type: "hazard", times: [1], rates: [rate] },
      instrument: swap,
      greeks,
    });
  const { greeks } = at(0.1, valuationDate, true);
  expect(greeks.cs01).toBeCloseTo((at(0.1 + 1e-5 / 0.6).price - at(0.1 - 1e-5 / 0.6).price) / 0.2, 10);
  expect(greeks.theta).toBeCloseTo((365 * (at(0.1, "2025-02-11").price - at(0.1, "2025-02-09").price)) / 2, 7);
});

test("a portfolio is its bonds, and loses what the curve says", () => {
  const { type: _, ...line } = bond;
  const instrument = { type: "bond-portfolio", bonds: [{ ...line, issuers: 20 }], horizon: 2, hazardCorrelation: 0.6 };
  const request = { ...market, model: lognormal, instrument };
  const [one, all] = [price({ ...market, instrument: bond, greeks: true }), price({ ...request, greeks: true })];
  expect(all.price).toBeCloseTo(20 * one.price, 12);
  expect(all.greeks.jumpToDefault).toBeCloseTo(20 * (0.3 - one.price), 12);
  const survival = yieldCurve(request, [2]).points[0].discount / buildCurve(zero).discount(2);
  expect(all.details.expectedLoss).toBeCloseTo(14 * (1 - survival), 8);
  const drawn = price({ ...request, method: { type: "monte-carlo", paths: 40_000 } }).details;
  expect(drawn.lossDeviation / all.details.lossDeviation).toBeCloseTo(1, 1.5);
  expect(samplePaths(request, { paths: 1 }).states[0].paths[0][0]).toBeCloseTo(
    survivalCurve(market).points[0].hazard,
    8,
  );
});

test("one model prices a mixed book, and a trade that cannot default says that it ignores the credit curve", () => {
  const rates = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.1 }] };
  const swaption = { type: "swaption", side: "payer", expiry: 1, tenor: 2, frequency: 1, fixedRate: 0.04 };
  for (const model of [rates, MODELS.black]) {
    const rows = priceAll([swap, swaption, bond].map((instrument) => ({ ...market, model, instrument })));
    expect(rows[0].price).toBe(price({ ...market, instrument: swap }).price);
    expect(rows[1].price).toBe(price({ curve: zero, model, instrument: swaption }).price);
    expect(rows[1].warnings).toEqual(["A swaption cannot default, so the request's creditCurve is ignored."]);
    expect(rows[2].price).toBe(price({ ...market, model: lognormal, instrument: bond }).price);
  }
});

test("a book's credit risk is summed by name, and a shared curve gives each swap its own price", () => {
  const on = (name, instrument) => ({ ...market, creditCurve: { ...quoted, name }, instrument, greeks: true });
  const short = { ...swap, side: "seller", maturity: "2026-05-05", notional: 3 };
  const requests = [on("B", swap), on("A", bond), on("B", short), on("B", { ...swap, maturity: "9y" }), on("C", payer)];
  const rows = priceAll(requests);
  for (const i of [0, 2, 3]) expect(rows[i].price).toBe(price(requests[i]).price);
  const sum = (read) => [0, 2, 3].reduce((total, i) => total + read(rows[i].greeks), 0);
  const [b, a, none] = creditRiskByName(rows);
  expect([b.name, b.trades, a.name, a.cs01, none]).toEqual(["B", 3, "A", rows[1].greeks.cs01, undefined]);
  expect([b.cs01, b.jumpToDefault]).toEqual([sum(({ cs01 }) => cs01), sum(({ jumpToDefault }) => jumpToDefault)]);
  expect(b.cs01ByPillar.map(({ cs01 }) => cs01)).toEqual(
    quoted.terms.map((_, k) => sum(({ cs01ByPillar }) => cs01ByPillar[k].cs01)),
  );
});

test.each(["2025-03-17", "2025-03-18", "2025-03-19", "2025-12-19", "2025-12-20"])(
  "a swap that is explained from %s to the next day does not jump at a coupon",
  (date) => {
    const from = { ...market, valuationDate: date, instrument: { ...swap, maturity: "2025-12-20" } };
    const creditCurve = { type: "hazard", times: [1], rates: [0.01] };
    const to = { ...from, creditCurve, valuationDate: textOf(dayOf(date) + 1) };
    const [{ change, paid }] = explainAll([{ from: { ...from, creditCurve }, to }]);
    expect(Math.abs(change)).toBeLessThan(3e-5);
    expect(paid).toBeCloseTo({ "2025-03-18": -0.01 * (90 / 360), "2025-12-20": -0.01 * (90 / 360) }[date] ?? 0, 14);
  },
);

const spreads = (...values) => ({ creditCurve: { ...quoted, spreads: values } });
test.each([
  [spreads(60, 100, 140, 170), /^creditCurve.spreads\[0\] must be a decimal, got 60: 60 bp is written 0.006/],
  [
    spreads(0.05, 0.01, 0.02, 0.02),
    /spreads\[1\] is 100 bp for the term 3y, which needs a negative hazard rate after 2025-12-20/,
  ],
  [spreads(0.01, 0.01, 0.9, 0.9), /spreads\[2\] is 9000 bp for the term 5y, which no hazard rate reaches/],
  [spreads(0.01), /one value for each of the 4 terms/],
  [
    { creditCurve: { ...quoted, recovery: 40, name: "ACME" } },
    /recovery must be a decimal, got 40: 40% is written 0.4.*"ACME"/,
  ],
  [
    { creditCurve: { ...quoted, terms: ["1y", "12m", "5y", "7y"] } },
    /terms\[1\] is 12m, which ends on 2025-12-20 as 1y does/,
  ],
  [
    { creditCurve: { ...quoted, terms: ["1m", "3y", "5y", "7y"] } },
    /terms\[0\] must be a date YYYY-MM-DD, or a term of whole quarters/,
  ],
  [{ creditCurve: { type: "hazard", times: [1], rates: [-0.01] } }, /rates\[0\] must be at least 0/],
  [{ creditCurve: undefined }, /^creditCurve is missing/],
  [{ curve: undefined }, /^curve is missing/],
  [{ valuationDate: undefined }, /^valuationDate is missing/],
  [{ instrument: { ...swap, coupon: 100 } }, /^instrument.coupon must be a decimal/],
  [{ instrument: payer }, /^model is missing: .* lognormal-hazard, spread-sv, black$/],
  [{ instrument: { ...payer, expiry: "3y" }, model: MODELS.black }, /maturity must come after the expiry/],
  [{ instrument: { ...bond, callFrom: 1 }, model: lognormal }, /callFrom is not priced on a creditCurve/],
  [
    { model: { ...lognormal, stochasticRate: { meanReversion: 0, longRunRate: 0, volatility: 0 } } },
    /^model.stochasticRate cannot/,
  ],
  [
    {
      model: lognormal,
      instrument: { type: "bond-portfolio", bonds: [{ maturity: 1, couponRate: 0, frequency: 1, hazard: 0.1 }] },
    },
    /bonds\[0\].hazard cannot/,
  ],
  [{ model: lognormal, instrument: bond, creditCurve: undefined }, /^model.riskFreeRate is missing/],
])("%j is refused", (fields, message) => {
  expect(priceAll([{ ...market, instrument: swap, ...fields }])[0].failure.message).toMatch(message);
});
