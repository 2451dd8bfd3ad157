import { readFileSync } from "node:fs";
import {
  americanVolatilityPrice,
  conditionedVolatilityPrice,
  lognormalProcess,
  lognormalVolatilityPrice,
  martingaleDefect,
  streamBounds,
  streamValue,
  zeroBondTaylorBounds,
} from "@x/conditioning";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);
const zeroBond = (time) => ({ payments: [{ time, amount: 1 }] });

const METHODS = {
  "lognormal-rate": {
    auto: (model, { maturity }) => streamValue(lognormalProcess(model.rate, model), zeroBond(maturity), 1e-9),
    conditioning: (model, { maturity }) => streamBounds(lognormalProcess(model.rate, model), zeroBond(maturity)),
    "taylor-bounds": (model, { maturity }) => zeroBondTaylorBounds(lognormalProcess(model.rate, model), maturity),
  },
  "lognormal-sv": { auto: lognormalVolatilityPrice, conditioning: conditionedVolatilityPrice },
};

// Each case was confirmed by two independent routes; its `basis` says which.
test.each(JSON.parse(readFileSync(new URL("reference/lognormal.json", import.meta.url), "utf8")))(
  "$id",
  ({ model, claim, method, price, tolerance }) => {
    near(METHODS[model.type][method === "pde" ? "auto" : method](model, claim).value, price, tolerance);
  },
);

describe("payments under a lognormal process", () => {
  const dynamics = fc.record({
    volatility: between(0, 0.8),
    drift: between(-0.1, 0.05),
    meanReversion: between(0.05, 2),
    start: fc.constantFrom("known", "stationary"),
  });

  test("both kinds of bound hold the true value, for amounts of either sign", () => {
    fc.assert(
      fc.property(between(0.005, 0.1), dynamics, between(0.1, 8), between(-1, 1), (level, fields, time, amount) => {
        const process = lognormalProcess(level, fields);
        const payments = [{ time: time / 2, amount }, ...zeroBond(time).payments];
        const stream = { payments, flow: 0.03, constantRate: 0.02 };
        for (const [{ lower, upper }, held] of [
          [streamBounds(process, stream), stream],
          [zeroBondTaylorBounds(process, time), zeroBond(time)],
        ]) {
          const { value, error } = streamValue(process, held, 1e-9);
          expect([lower <= value + error, value - error <= upper]).toEqual([true, true]);
        }
      }),
      { numRuns: 15 },
    );
  });

  test("with no volatility an annuity has its elementary value", () => {
    const stream = { ...zeroBond(7), flow: 0.03, constantRate: 0.02 };
    const { value } = streamValue(lognormalProcess(0.04, { volatility: 0 }), stream, 1e-10);
    near(value, Math.exp(-0.42) + (0.03 * (1 - Math.exp(-0.42))) / 0.06, 1e-10);
  });
});

describe("options under lognormal volatility", () => {
  const MODEL = {
    spot: 1,
    riskFreeRate: 0.05,
    volatility: 0.2,
    volOfLogVariance: 1,
    meanReversion: 0.5,
    correlation: 0,
  };
  const CALL = { right: "call", expiry: 1, strike: 1 };

  test("with no correlation, a call is a put with spot and strike exchanged", () => {
    fc.assert(
      fc.property(between(0.1, 1.5), between(0.7, 1.4), (volOfLogVariance, strike) => {
        const model = { ...MODEL, riskFreeRate: 0, volOfLogVariance };
        const call = lognormalVolatilityPrice(model, { ...CALL, strike }, 1e-7);
        const put = lognormalVolatilityPrice({ ...model, spot: strike }, { ...CALL, right: "put" }, 1e-7);
        near(call.value, put.value, call.error + put.error);
      }),
      { numRuns: 5 },
    );
  });

  test("as the volatility stops moving, both methods join Black and Scholes's price", () => {
    const model = { ...MODEL, volOfLogVariance: 1e-7 };
    for (const method of [lognormalVolatilityPrice, conditionedVolatilityPrice])
      near(method(model, CALL).value, 0.10450583572, 1e-8);
  });

  test("only a positive correlation costs the price its martingale property", () => {
    const wild = { ...MODEL, volatility: 0.5, volOfLogVariance: 2, meanReversion: 0 };
    expect(martingaleDefect({ ...wild, correlation: -0.9 }, 3).value).toBe(0);
    const [sooner, later] = [1, 3].map((expiry) => martingaleDefect({ ...wild, correlation: 0.9 }, expiry).value);
    expect([sooner > 1e-3, later > sooner, later < 1]).toEqual([true, true, true]);
  });

  test("early exercise adds nothing to a call, and to a put less than the interest on its strike", () => {
    const call = americanVolatilityPrice(MODEL, CALL, 1e-5);
    expect(call.value).toBe(call.european);
    const put = americanVolatilityPrice(MODEL, { ...CALL, right: "put" }, 1e-4);
    expect(put.value - put.european).toBeGreaterThan(1e-3);
    expect(put.value - put.european).toBeLessThan(-Math.expm1(-0.05));
  });
});
