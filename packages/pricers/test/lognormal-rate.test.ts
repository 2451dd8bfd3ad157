import { price } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const dynamics = fc.record({
  drift: between(-0.1, 0.1),
  volatility: between(0, 1),
  meanReversion: between(0.05, 2),
  start: fc.constantFrom("known", "stationary"),
});
const models = fc
  .tuple(between(0.005, 0.1), dynamics)
  .map(([rate, rest]) => ({ type: "lognormal-rate", rate, ...rest }));
const model = { type: "lognormal-rate", rate: 0.04, volatility: 0.3, meanReversion: 0.1 };
const swaption = { type: "swaption", side: "payer", expiry: 2, tenor: 4, frequency: 1, fixedRate: 0.045 };
const cap = { type: "cap", start: 0, maturity: 2, frequency: 4, strike: 0.042 };
const SOBOL = { type: "monte-carlo", sequence: "sobol", paths: 32_768, controlVariates: false };
const value = (model, instrument, rest = {}) => price({ model, instrument, ...rest }).price;

function expectSimulationAgrees(request, noise) {
  const simulated = price({ ...request, method: SOBOL });
  expect(simulated.error).toBeLessThan(noise);
  expect(Math.abs(simulated.price - price(request).price)).toBeLessThan(4 * simulated.error);
}

describe("bonds", () => {
  test("both pairs of bounds hold the true price", () => {
    fc.assert(
      fc.property(models, between(0, 20), (model, maturity) => {
        const instrument = { type: "zero-bond", maturity };
        const truth = price({ model, instrument });
        for (const type of ["conditioning", "taylor-bounds"]) {
          const { lower, upper } = price({ model, instrument, method: { type } });
          expect(lower).toBeLessThanOrEqual(truth.price + truth.error);
          expect(upper).toBeGreaterThanOrEqual(truth.price - truth.error);
        }
      }),
      { numRuns: 150 },
    );
  });

  test("a change of the unit of time changes nothing", () => {
    const scaled = { ...model, rate: 0.04 * 9, drift: 0.18, meanReversion: 0.9, volatility: 0.9 };
    const long = value({ ...model, drift: 0.02 }, { type: "zero-bond", maturity: 9 });
    expect(value(scaled, { type: "zero-bond", maturity: 1 })).toBeCloseTo(long, 9);
  });

  test.each(["auto", "conditioning", "monte-carlo"])("%s is exact without volatility", (type) => {
    const still = { ...model, volatility: 0, drift: 0.1 };
    const exact = Math.exp(-0.4 * Math.expm1(1));
    expect(value(still, { type: "zero-bond", maturity: 10 }, { method: { type } })).toBeCloseTo(exact, 9);
  });

  test("a long bond at high volatility is priced, and its bounds own up to being useless", () => {
    const request = {
      model: { ...model, volatility: 1.5, meanReversion: 0 },
      instrument: { type: "zero-bond", maturity: 50 },
    };
    const truth = price(request);
    expect(truth.warnings).toEqual([]);
    for (const type of ["conditioning", "taylor-bounds"]) {
      const { lower, upper, warnings } = price({ ...request, method: { type } });
      expect([0, lower, truth.price, upper, 1].toSorted((x, y) => x - y)).toEqual([0, lower, truth.price, upper, 1]);
      expect(warnings).toEqual([expect.stringContaining("too wide to be of use")]);
    }
  });

  test("simulation agrees", () => {
    const instrument = { type: "coupon-bond", maturity: 8, couponRate: 0.05, frequency: "continuous" };
    expectSimulationAgrees({ model: { ...model, start: "stationary" }, instrument }, 1e-4);
  });
});

describe("options", () => {
  test("payer less receiver, and cap less floor, are the swap", () => {
    const curves = fc.constantFrom(undefined, { type: "flat", rate: 0.03 });
    fc.assert(
      fc.property(models, curves, (model, curve) => {
        const overnight = { ...cap, maturity: 0.5, index: "overnight" };
        for (const [long, short, rate] of [
          [swaption, { ...swaption, side: "receiver" }, 0.045],
          [cap, { ...cap, type: "floor" }, 0.042],
          [overnight, { ...overnight, type: "floor" }, 0.042],
        ]) {
          const { price: held, details } = price({ model, curve, instrument: long });
          expect(held - value(model, short, { curve })).toBeCloseTo(details.annuity * (details.forwardRate - rate), 8);
        }
      }),
      { numRuns: 10 },
    );
  });

  test("at the money, the price keeps in step with a vanishing deviation", () => {
    const curve = { type: "flat", rate: 0.015 };
    const call = (volatility) =>
      value(
        { ...model, volatility, drift: -0.05 },
        { type: "zero-bond-option", right: "call", expiry: 1, maturity: 11.7, strike: "atm" },
        { curve },
      );
    expect(Math.abs(call(1e-6) - call(1e-2) / 1e4)).toBeLessThan(1e-10);
  });

  test("a Bermudan with one date is the European, and with more is worth more than any of them", () => {
    const short = { ...swaption, tenor: 1 };
    expect(value(model, { ...short, exercise: "bermudan" })).toBeCloseTo(value(model, short), 10);
    const europeans = [0, 1, 2, 3].map((k) => value(model, { ...swaption, expiry: 2 + k, tenor: 4 - k }));
    const bermudan = value(model, { ...swaption, exercise: "bermudan" });
    expect(bermudan).toBeGreaterThan(Math.max(...europeans));
    expect(bermudan).toBeLessThan(europeans.reduce((sum, one) => sum + one));
  });

  test("a call between coupon dates is the option on the later payments", () => {
    const bond = { type: "coupon-bond", maturity: 3, couponRate: 0.05, frequency: 1 };
    const cashflows = [
      { time: 2, amount: 0.05 },
      { time: 3, amount: 1.05 },
    ];
    const call = { type: "coupon-bond-option", right: "call", expiry: 1.4, strike: 1.02, cashflows };
    const callable = value(model, { ...bond, callSchedule: [{ time: 1.4, price: 1 }] });
    expect(callable).toBeCloseTo(value(model, bond) - value(model, call), 9);
  });

  test.each([
    ["a swaption", swaption],
    ["a cap", cap],
    ["an overnight cap", { ...cap, index: "overnight" }],
    ["a puttable bond", { type: "coupon-bond", maturity: 6, couponRate: 0.04, frequency: 1, putFrom: 1.3 }],
  ])("simulation agrees on %s", (_, instrument) => expectSimulationAgrees({ model, instrument }, 1e-4));

  test("compounding adds to a cap only while the rate moves", () => {
    const overnight = { ...cap, index: "overnight" };
    expect(value(model, overnight)).toBeGreaterThan(1.05 * value(model, cap));
    const still = { ...model, volatility: 0, drift: 0.1 };
    expect(value(still, cap)).toBeGreaterThan(1e-3);
    expect(value(still, overnight)).toBeCloseTo(value(still, cap), 10);
  });

  test("the first overnight caplet is an Asian option with a third of the variance", () => {
    const caplet = { ...cap, maturity: 0.25, strike: "atm", index: "overnight" };
    const { details } = price({ model: { ...model, volatility: 0.05, meanReversion: 0 }, instrument: caplet });
    expect(details.blackVolatility / 0.05).toBeCloseTo(1.005, 2);
  });
});

test.each([
  [{ rate: 0 }, /^model\.rate must be .*got 0$/],
  [{ rate: -0.01 }, /^model\.rate must be .*got -0\.01$/],
  [{ start: "stationary", meanReversion: 0 }, /^model\.meanReversion must be positive for a stationary start/],
  [{ volatility: 1e9 }, /^model: the lattice would be too large/],
  [{ drift: 5 }, /^model: the discount factor at \d years is under/],
])("refuses %o", (fields, message) => {
  expect(() => value({ ...model, ...fields }, swaption)).toThrow(message);
});

test.each(["auto", "conditioning", "taylor-bounds"])("%s refuses a mean reversion that it cannot resolve", (type) => {
  const request = { model: { ...model, meanReversion: 1e6 }, instrument: { type: "zero-bond", maturity: 10 } };
  expect(() => price({ ...request, method: { type } })).toThrow("extreme");
});
