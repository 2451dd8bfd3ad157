import { modelParameters, price, priceAll, samplePaths } from "@x/pricers";
import { describe, expect, test } from "vitest";

const curve = { type: "zero", times: [0.5, 2, 5, 10], rates: [0.022, 0.027, 0.033, 0.038] };
const changes = [
  { from: 0.6, volatility: 0.1 },
  { from: "14m", volatility: 0.5 },
  { from: 3, volatility: 0.25 },
];
const own = { type: "lognormal-rate", rate: 0.04, volatility: 0.3, meanReversion: 0.15 };
const scaled = { type: "lognormal-rate", fit: "scale", volatility: 0.3, meanReversion: 0.15 };
const MARKETS = {
  changes: { model: { ...own, changes } },
  "stationary changes": { model: { ...own, changes, start: "stationary" } },
  scale: { curve, model: { ...scaled, changes } },
  "stationary scale on a smooth curve": {
    curve: { ...curve, interpolation: "monotone-convex" },
    model: { ...scaled, start: "stationary" },
  },
};
const swaption = { type: "swaption", side: "payer", expiry: 2, tenor: 3, frequency: 1, fixedRate: 0.04 };
const bermudan = { ...swaption, exercise: "bermudan" };
const INSTRUMENTS = {
  bond: { type: "coupon-bond", maturity: 4, couponRate: 0.05, frequency: 1 },
  swaption,
  bermudan,
  "overnight cap": { type: "cap", start: 0, maturity: 2, frequency: 2, strike: 0.03, index: "overnight" },
};

describe.each(Object.entries(MARKETS))("%s", (_, market) => {
  test.each([
    [INSTRUMENTS.bond, "double-integral"],
    [INSTRUMENTS.bond, "maturity"],
    [{ type: "zero-bond-option", right: "put", expiry: 1, maturity: 3.5, strike: 0.92 }, undefined],
  ])("bounds %j, conditioned on %s", (instrument, variable) => {
    const exact = price({ ...market, instrument }).price;
    const bounded = price({ ...market, instrument, method: { type: "conditioning", variable } });
    expect(Math.abs(bounded.price - exact)).toBeLessThan(Math.min(bounded.error + 1e-8, 1e-4));
  });

  test.each(Object.entries(INSTRUMENTS))("%s: simulation agrees", (_, instrument) => {
    const exact = price({ ...market, instrument });
    const simulated = price({ ...market, instrument, method: { type: "monte-carlo", paths: 30_000 } });
    expect(exact.error).toBeLessThan(1e-7);
    expect(Math.abs(exact.price - simulated.price)).toBeLessThan(4 * simulated.error + 2e-6);
  });

  test.each(["conditioning", "taylor-bounds"])("%s bounds a bond", (type) => {
    const instrument = { type: "zero-bond", maturity: 2.5 };
    const { lower, upper } = price({ ...market, instrument, method: { type } });
    const exact = price({ ...market, instrument }).price;
    expect(lower).toBeLessThan(exact);
    expect(upper).toBeGreaterThan(exact);
    expect(upper - lower).toBeLessThan(1e-3);
  });
});

test("scaled to its own curve, a model is itself", () => {
  const times = Array.from({ length: 50 }, (_, i) => (i + 1) / 8);
  const { model } = MARKETS.changes;
  const steady = { ...model, changes: undefined };
  const factors = times.map((maturity) => price({ model: steady, instrument: { type: "zero-bond", maturity } }).price);
  const fitted = { curve: { type: "discount", times, factors, interpolation: "cubic-spline" }, model: scaled };
  for (const instrument of [swaption, bermudan, { ...INSTRUMENTS["overnight cap"], start: 0.5 }])
    expect(price({ ...fitted, instrument }).price).toBeCloseTo(price({ model: steady, instrument }).price, 8);
});

describe.each([
  ["its own curve", { model: own }],
  ["scale", { curve, model: scaled }],
])("a volatility of 0, on %s", (_, { curve, model }) => {
  const priced = (instrument, changes, volatility = 0.3) =>
    price({ curve, model: { ...model, volatility, changes }, instrument });

  test.each([
    ["up to the expiry", 1, 2],
    ["between exercises", 2.5, 4],
    ["from today", 0, 2.5],
  ])("%s is the limit of small ones", (_, from, to) => {
    const [none, small, twice] = [0, 0.004, 0.008].map((volatility) =>
      priced(bermudan, [
        { from, volatility },
        { from: to, volatility: 0.3 },
      ]),
    );
    expect(none.warnings).toEqual([]);
    expect(none.price).toBeCloseTo((4 * small.price - twice.price) / 3, 7);
  });

  test("leaves the intrinsic value until it changes", () => {
    const instrument = { ...swaption, fixedRate: 0.02 };
    const later = [{ from: 2, volatility: 0.3 }];
    const swap = priced({ type: "swap", side: "payer", start: 2, tenor: 3, frequency: 1, fixedRate: 0.02 }, later, 0);
    expect(priced(instrument, later, 0).price).toBeCloseTo(swap.price, 9);
  });
});

test("a pillar or a change just beside an exercise date changes little", () => {
  const near = (gap) =>
    price({
      curve: { type: "zero", times: [3 + gap, 10], rates: [0.03, 0.04] },
      model: { ...scaled, changes: [{ from: 2 + gap, volatility: 0.4 }] },
      instrument: bermudan,
    });
  const on = near(0).price;
  for (const gap of [1e-12, 1e-7, 1e-4].flatMap((size) => [size, -size]))
    expect(Math.abs(near(gap).price - on)).toBeLessThan(0.02 * Math.abs(gap) + 1e-9);
});

test("the Greeks of Black–Karasinski refit it, and leave out the fields that drop out", () => {
  const request = (rise) => ({
    curve: { ...curve, rates: curve.rates.map((rate) => rate + rise) },
    model: { ...scaled, rate: 0.09, changes: [changes[1]] },
    instrument: swaption,
  });
  const { greeks } = price({ ...request(0), greeks: true });
  expect(greeks.dv01).toBeCloseTo((price(request(-1e-4)).price - price(request(1e-4)).price) / 2, 10);
  expect(Object.keys(greeks.parameters)).toEqual(["volatility", "meanReversion", "changes[0].volatility"]);
  expect(modelParameters(request(0).model)).toHaveLength(3);
});

test("scaled paths stay positive and discount to the curve", () => {
  const request = { curve, model: { ...scaled, changes }, instrument: swaption };
  const { times, states } = samplePaths(request, { horizon: 5, paths: 2000, steps: 100 });
  const discounts = states[0].paths.map((path) => Math.exp(-times[1] * path.slice(1).reduce((sum, r) => sum + r)));
  expect(states[0].paths.every((path) => path.every((rate) => rate > 0))).toBe(true);
  expect(discounts.reduce((sum, one) => sum + one) / 2000).toBeCloseTo(Math.exp(-5 * 0.033), 2);
});

test("a hazard with changes agrees with simulation, under a correlated rate and in a portfolio", () => {
  const model = { type: "lognormal-hazard", riskFreeRate: 0.04, hazard: 0.05, volatility: 0.9, changes };
  const stochasticRate = { meanReversion: 0.1, longRunRate: 0.04, volatility: 0.03, correlation: -0.9 };
  const bond = { maturity: 4, couponRate: 0.05, frequency: 1, recovery: 0.4 };
  const both = (request) =>
    [undefined, { type: "monte-carlo", paths: 40_000 }].map((method) => price({ ...request, method }));
  const [exact, simulated] = both({
    model: { ...model, stochasticRate },
    instrument: { type: "coupon-bond", ...bond },
  });
  expect(Math.abs(exact.price - simulated.price)).toBeLessThan(4 * simulated.error);
  const instrument = { type: "bond-portfolio", bonds: [{ ...bond, issuers: 10 }], horizon: 2, hazardCorrelation: 0.7 };
  const [conditioned, drawn] = both({ model, instrument }).map(({ details }) => details);
  expect(conditioned.lossDeviation / drawn.lossDeviation).toBeCloseTo(1, 1.5);
});

test.each([
  [{ model: scaled }, /^curve is missing/],
  [{ model: { ...own, rate: undefined } }, /^model.rate is missing/],
  [{ model: scaled, curve: { type: "flat", rate: 0 } }, /^curve has a forward rate of 0 at 0 years/],
  [{ model: scaled, curve: { type: "zero", times: [2, 4], rates: [0.04, 0.01] } }, /forward rate of -0.02 at 2 years/],
  [{ model: { ...own, changes: changes.toReversed() } }, /changes\[1\].from must come after/],
])("%j is refused", (market, message) => {
  expect(priceAll([{ ...market, instrument: swaption }])[0].failure.message).toMatch(message);
});
