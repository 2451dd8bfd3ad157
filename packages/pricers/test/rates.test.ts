import { listModels, price, priceAll, withValue } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const curve = { type: "zero", times: [1, 5, 30], rates: [-0.004, 0.02, 0.035] };
const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const swaption = { type: "swaption", side: "payer", expiry: 2, tenor: 5, frequency: 2, fixedRate: 0.03 };
const strip = { start: 0.5, maturity: 3, frequency: 2 };
const models = Object.fromEntries(
  listModels()
    .filter(({ type }) => ["vasicek", "cir", "fong-vasicek", "gaussian-hjm"].includes(type))
    .map(({ type, presets }) => [type, presets[0].request.model]),
);

describe.each(Object.entries(models))("%s", (_, model) => {
  const priced = (instrument, method) => price({ curve, model, instrument, method });

  test("a payer less a receiver is the swap, and neither is below its payoff", () =>
    fc.assert(
      fc.property(between(0, 15), fc.integer({ min: 1, max: 25 }), between(-0.02, 0.1), (expiry, tenor, fixedRate) => {
        const [payer, receiver] = ["payer", "receiver"].map((side) =>
          priced({ ...swaption, side, expiry, tenor, fixedRate }),
        );
        const swap = payer.details.annuity * (payer.details.forwardRate - fixedRate);
        expect(payer.price - receiver.price).toBeCloseTo(swap, 9);
        expect(payer.price).toBeGreaterThan(Math.max(swap, 0) - 1e-9);
      }),
      { numRuns: 30 },
    ));

  test.each(["term", "overnight"])("a collar on a %s rate with one strike is the swap", (index) => {
    const { price: value, details } = priced({ type: "collar", ...strip, capStrike: 0.01, floorStrike: 0.01, index });
    expect(value).toBeCloseTo(details.annuity * (details.forwardRate - 0.01), 9);
  });

  test("an overnight cap is worth more than a term cap, and the same as its periods shrink", () => {
    const ratio = (frequency) => {
      const cap = { type: "cap", start: 2, maturity: 2 + 1 / frequency, frequency, strike: "atm" };
      return priced({ ...cap, index: "overnight" }).price / priced(cap).price;
    };
    expect(ratio(1)).toBeGreaterThan(1.02);
    expect(ratio(365)).toBeCloseTo(1, 2);
  });

  test.each([
    swaption,
    { type: "floor", ...strip, strike: 0.02 },
    { type: "cap", ...strip, strike: 0.02, index: "overnight" },
    { type: "zero-bond-option", right: "call", expiry: 1, maturity: 6, strike: "atm" },
    { type: "coupon-bond", maturity: 4, couponRate: 0.05, frequency: 2 },
  ])("Monte Carlo without controls agrees with auto on a $type", (instrument) => {
    const method = { type: "monte-carlo", paths: 30_000, controlVariates: false, seed: 3 };
    const simulated = priced(instrument, method);
    expect(Math.abs(simulated.price - priced(instrument).price)).toBeLessThanOrEqual(4 * simulated.error);
    expect(simulated.error).toBeLessThan(0.02 * simulated.price);
    expect(priced(instrument, method)).toEqual(simulated);
  });

  test("the curve is repriced", () =>
    expect(priced({ type: "zero-bond", maturity: 5 }).price).toBeCloseTo(Math.exp(-0.1), 14));

  test("a tiny expiry gives the square root of time", () => {
    const at = (expiry) => priced({ ...swaption, expiry, fixedRate: "atm" }).price;
    expect(at(4e-10) / at(1e-10)).toBeCloseTo(2, 4);
    expect(at(0)).toBeCloseTo(0, 14);
  });

  test("payments that change sign twice keep parity", () => {
    const cashflows = [
      { time: 2, amount: 2.1 },
      { time: 3, amount: -1.12 },
    ];
    const [call, put] = ["call", "put"].map((right) =>
      priced({ type: "coupon-bond-option", right, expiry: 1, strike: 0.99, cashflows }),
    );
    expect(call.price - put.price).toBeCloseTo(Math.exp(0.004) * (call.details.forwardPrice - 0.99), 7);
    const simulated = priced(
      { type: "coupon-bond-option", right: "put", expiry: 1, strike: 0.99, cashflows },
      { type: "monte-carlo" },
    );
    expect(Math.abs(simulated.price - put.price)).toBeLessThanOrEqual(4 * simulated.error + put.error);
  });
});

test("Vasicek with a curve is one-factor HJM", () =>
  fc.assert(
    fc.property(between(0, 2), between(0, 0.03), between(0, 10), (decay, volatility, expiry) => {
      const request = { curve, instrument: { ...swaption, expiry } };
      const vasicek = { type: "vasicek", rate: 0.07, meanReversion: decay, longRunRate: 0.01, volatility };
      const hjm = { type: "gaussian-hjm", factors: [{ volatility, decay }] };
      expect(price({ ...request, model: vasicek }).price).toBeCloseTo(price({ ...request, model: hjm }).price, 12);
    }),
  ));

test.each(["vasicek", "cir", "fong-vasicek"])("%s is smooth as its mean reversion goes to 0", (type) => {
  const at = (reversion) =>
    price({ model: withValue(models[type], "meanReversion", reversion), instrument: swaption }).price;
  const slope = (at(1e-5) - at(0)) / 1e-5;
  for (const reversion of [1e-14, 1e-10, 1e-7]) expect(at(reversion)).toBeCloseTo(at(0) + slope * reversion, 10);
});

test("Fong–Vasicek with a constant variance is Vasicek", () => {
  const shared = { rate: 0.03, meanReversion: 0.2, longRunRate: 0.04 };
  const constant = { variance: 1e-4, varianceMeanReversion: 1, longRunVariance: 1e-4, correlation: 0.5 };
  const wanted = price({ model: { type: "vasicek", ...shared, volatility: 0.01 }, instrument: swaption }).price;
  for (const volOfVariance of [0, 1e-12])
    expect(
      price({ model: { type: "fong-vasicek", ...shared, ...constant, volOfVariance }, instrument: swaption }).price,
    ).toBeCloseTo(wanted, 11);
});

test("too few time steps are named", () => {
  const { warnings } = price({
    model: models.cir,
    instrument: swaption,
    method: { type: "monte-carlo", steps: 2, paths: 1000 },
  });
  expect(warnings).toContainEqual(expect.stringContaining("so few time steps"));
});

describe("bad input", () => {
  const good = { id: "a", curve, model: models["gaussian-hjm"], instrument: swaption };
  const notCorrelation = [
    [1, 0.9, -0.9],
    [0.9, 1, 0.9],
    [-0.9, 0.9, 1],
  ];
  const three = {
    type: "gaussian-hjm",
    factors: [0.1, 0.2, 0.3].map((decay) => ({ volatility: 0.01, decay })),
    correlation: notCorrelation,
  };

  test.each([
    ["model.factors[0].volatility", -0.01, "model.factors[0].volatility", /-0.01/],
    ["model.correlation[0][1]", 1.2, "model.correlation[0][1]", /1\.2/],
    ["model", three, "model.correlation", /correlation/],
    ["model.type", "gausian-hjm", "model.type", /did you mean "gaussian-hjm"/],
    ["instrument.fixedrate", 0.03, "instrument.fixedrate", /did you mean "fixedRate"/],
    ["instrument.expiry", "soon", "instrument.expiry", /years, a term/],
    ["instrument.tenor", 5.3, "instrument.tenor", /whole number of periods/],
    ["method", { type: "frobenius" }, "method.type", /its methods are auto, .*quadrature/],
    ["curve", undefined, "curve", /is missing/],
    ["curve.times[1]", 0.5, "curve.times[1]", /must come after/],
  ])("%s = %j fails alone, in one line", (field, value, path, message) => {
    const [bad, next] = priceAll([withValue(good, field, value), good]);
    expect(bad).toMatchObject({ id: "a", failure: { path, message: expect.stringMatching(message) } });
    expect(bad.failure.message).not.toContain("\n");
    expect(next).toEqual(price(good));
  });
});
