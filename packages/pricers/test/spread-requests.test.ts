import { price, priceAll } from "@x/pricers";
import { describe, expect, test } from "vitest";

const CIR = { type: "cir", initial: 0.16, meanReversion: 1.5, longRun: 0.2, volatility: 0.6 };
const VASICEK = {
  type: "vasicek",
  rate: 0.04,
  meanReversion: 0.3,
  longRunRate: 0.04,
  volatility: 0.01,
  correlation: -0.7,
};
const MODEL = { type: "spread-sv", spread: 0.02, variance: CIR, rates: { type: "constant", rate: 0.04 } };
const REVERTING = {
  type: "longstaff-schwartz",
  spread: 0.02,
  meanReversion: 1,
  longRunLogSpread: -3.8,
  volatility: 0.4,
  rates: MODEL.rates,
};
const PUT = { type: "spread-option", right: "put", expiry: 1, strike: 0.022 };
const AMERICAN = { ...PUT, exercise: "american" };
const varying = (changes) => ({ ...MODEL, variance: { ...CIR, ...changes } });
const CONSTANT = { ...MODEL, variance: { type: "constant", initial: 0.16 } };

test.each([
  ["model.spread", { ...MODEL, spread: 0 }],
  ["model.spread", { ...REVERTING, spread: -0.01 }],
  ["model.variance.type", varying({ type: "heston" })],
  ["model.variance.initial", varying({ type: "three-halves", initial: 0 })],
  ["model.variance.correlation", varying({ type: "three-halves", meanReversion: 0.1, correlation: 0.9 })],
  ["model.rates.correlation", { ...varying({ correlation: 0.8 }), rates: VASICEK }],
  ["model.variance.volatility", MODEL, "closed-form"],
  ["model.variance.type", varying({ type: "gaussian" }), "fourier"],
  ["model.variance.type", CONSTANT, "pde"],
  ["model.rates.correlation", { ...MODEL, rates: VASICEK }, "fourier"],
  ["model.rates.correlation", { ...MODEL, rates: VASICEK }, "laplace-density"],
  ["model.variance.correlation", varying({ correlation: 0.2 }), "variance-proxy"],
  ["model.variance.volatility", varying({ type: "three-halves", volatility: 1e-5 }), "fourier"],
  ["method.type", REVERTING, "fourier"],
  ["method.type", MODEL, "monte-carlo", AMERICAN],
  ["model.rates.type", { ...MODEL, rates: VASICEK }, "auto", AMERICAN],
  ["model.rates.type", { ...REVERTING, rates: VASICEK }, "auto", AMERICAN],
  ["instrument.strike", MODEL, "auto", { ...PUT, strike: -0.01 }],
  ["model", { ...REVERTING, longRunLogSpread: 2000 }],
])("a refusal names %s, in one line (%#)", (path, model, type = "auto", instrument = PUT) => {
  const [{ failure }] = priceAll([{ model, instrument, method: { type } }]);
  expect(failure.path).toBe(path);
  expect(failure.message).toMatch(new RegExp(`^${path}[^\\n]+$`));
});

test("Gaussian variance warns, with the figure, only when it is likely to go negative", () => {
  const warnings = (volatility) =>
    price({ model: varying({ type: "gaussian", volatility }), instrument: PUT }).warnings;
  expect(warnings(0.05)).toEqual([]);
  expect(warnings(0.4)).toEqual([expect.stringContaining("20%")]);
});

describe("American exercise", () => {
  const american = (model, changes = {}, tolerance = 1e-7) =>
    price({ model, instrument: { ...AMERICAN, ...changes }, method: { type: "auto", tolerance } });

  test("under a traded spread, a call is European unless the rate is negative, and a put unless it is positive", () => {
    const negative = { ...CONSTANT, rates: { type: "constant", rate: -0.02 } };
    expect(american(MODEL, { right: "call" }).details.exercisePremium).toBe(0);
    expect(american(negative).details.exercisePremium).toBe(0);
    expect(american(negative, { right: "call" }).details.exercisePremium).toBeGreaterThan(1e-5);
  });

  test.each([CONSTANT, MODEL, REVERTING])(
    "it adds to the European price, and deep in the money is the payoff (%#)",
    (model) => {
      expect(american(model).price).toBeGreaterThan(price({ model, instrument: PUT }).price + 1e-5);
      expect(american({ ...model, spread: 0.004 }).price).toBeCloseTo(0.018, 15);
      expect(american(model, { expiry: 0 }).price).toBeCloseTo(0.002, 15);
    },
  );

  test.each(["gaussian", "cir", "three-halves"])("a quiet %s variance on two states is its drift on one", (type) => {
    const [still, quiet] = [0, 1e-5].map((volatility) => american(varying({ type, volatility, longRun: 0.4 })));
    expect(Math.abs(still.price - quiet.price)).toBeLessThan(still.error + quiet.error);
  });

  test("with no volatility it is exercised at the best time", () => {
    const model = { ...REVERTING, volatility: 0, longRunLogSpread: -3 };
    const call = { right: "call", expiry: 10 };
    const europeans = Array.from(
      { length: 1000 },
      (_, i) => price({ model, instrument: { ...PUT, ...call, expiry: i / 100 } }).price,
    );
    expect(american(model, call).price).toBeCloseTo(Math.max(...europeans), 7);
    expect(american({ ...model, volatility: 1e-5 }, call).price).toBeCloseTo(Math.max(...europeans), 6);
  });

  test.each([CONSTANT, REVERTING])("delta and gamma are those of its price (%#)", (model) => {
    const { greeks } = price({ model, instrument: AMERICAN, method: { type: "auto", tolerance: 1e-5 }, greeks: true });
    const [down, here, up] = [0.0197, 0.02, 0.0203].map((spread) => american({ ...model, spread }, {}, 2e-9).price);
    expect(greeks.delta / ((up - down) / 6e-4)).toBeCloseTo(1, 2);
    expect(greeks.gamma / ((up - 2 * here + down) / 3e-4 ** 2)).toBeCloseTo(1, 1);
  });
});
