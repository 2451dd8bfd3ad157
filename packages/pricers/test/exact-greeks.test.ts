// Greeks that come from one price, against moving each quote or parameter and pricing again.

import { modelParameters, price, withValue } from "@x/pricers";
import { describe, expect, test } from "vitest";
import { quotesCurve, raised, slope, valuationDate } from "./market-day.js";

const HULL_WHITE = { type: "gaussian-hjm", factors: [{ volatility: 0.01, decay: 0.05 }] };
const G2 = {
  type: "gaussian-hjm",
  factors: [
    { volatility: 0.012, decay: 0.5, changes: [{ from: 1, volatility: 0.009 }] },
    { volatility: 0.009, decay: 0.05 },
  ],
  correlation: [
    [1, -0.7],
    [-0.7, 1],
  ],
};
const VASICEK = { type: "vasicek", rate: 0.03, meanReversion: 0.1, longRunRate: 0.04, volatility: 0.01 };
const CIR = { type: "cir", rate: 0.04, meanReversion: 0.2, longRunRate: 0.04, volatility: 0.05 };
const ONE = { curve: quotesCurve() };
const TWO = { curve: quotesCurve("ESTR", 0.035), projectionCurve: quotesCurve("EURIBOR-6M") };
const SPLINE = { curve: quotesCurve("SOFR", 0.04, { interpolation: "cubic-spline" }) };
const PAR = { curve: { type: "par", times: [1, 2, 5, 10], yields: [0.04, 0.042, 0.045, 0.046] } };
const ZERO = { curve: { type: "zero", times: [1, 2, 5, 10], rates: [0.04, 0.042, 0.045, 0.046] } };
const notionals = [{ from: "4y", notional: 0.5 }];
const swaption = (index, more) => ({
  type: "swaption",
  side: "payer",
  index,
  expiry: "2y",
  tenor: "4y",
  fixedRate: 0.047,
  ...more,
});
const cap = (index, more) => ({
  type: "cap",
  index,
  start: "2024-12-16",
  maturity: "3y",
  strike: 0.042,
  fixing: 0.044,
  ...more,
});
const swap = (index) => ({
  type: "swap",
  side: "receiver",
  index,
  start: "2024-12-16",
  tenor: "6y",
  fixedRate: 0.04,
  fixing: 0.044,
});
const bond = { type: "coupon-bond", maturity: "2031-03-15", couponRate: 0.05, frequency: 2, spread: 0.004 };

const CASES = [
  ["a running overnight swap", ONE, undefined, swap("SOFR")],
  ["a running swap on two curves", TWO, undefined, { ...swap("EURIBOR-6M"), spread: 0.001, notionals }],
  ["a bond", SPLINE, undefined, bond],
  ["a Hull–White swaption", ONE, HULL_WHITE, swaption("SOFR")],
  ["a swaption on par yields", PAR, HULL_WHITE, swaption(undefined, { frequency: 2 })],
  [
    "a two-factor swaption on two curves",
    TWO,
    G2,
    swaption("EURIBOR-6M", { side: "receiver", spread: 0.002, notionals }),
  ],
  ["a shifted Vasicek swaption", SPLINE, VASICEK, swaption("SOFR")],
  ["a shifted CIR swaption", ZERO, CIR, swaption(undefined, { frequency: 1 })],
  ["an overnight cap", ONE, G2, cap("SOFR")],
  ["a floor on two curves", TWO, HULL_WHITE, cap("EURIBOR-6M", { type: "floor" })],
  ["a Bachelier cap", ONE, { type: "bachelier", volatility: 0.01 }, cap("SOFR")],
  ["a Black swaption", TWO, { type: "black", volatility: 0.2, shift: 0.01 }, swaption("EURIBOR-6M")],
  ["a bond option", ZERO, G2, { type: "zero-bond-option", right: "put", expiry: 2, maturity: 5, strike: 0.87 }],
];

describe.each(CASES)("%s", (_, curves, model, instrument) => {
  const request = { valuationDate, ...curves, model, instrument, method: { type: "auto", tolerance: 1e-12 } };
  const { greeks } = price({ ...request, greeks: true });

  test("has the DV01 of each quote to 1e-6", () => {
    const size = greeks.dv01ByPillar.reduce((sum, { dv01 }) => sum + Math.abs(dv01), 0);
    for (const [path, name] of [
      ["curve", "discount"],
      ["projectionCurve", "projection"],
    ])
      for (const [k, { dv01 }] of greeks.dv01ByPillar.filter(({ curve }) => curve === name).entries()) {
        const moved = (rise) => price({ ...request, [path]: raised(curves[path], rise, (i) => i === k) }).price;
        expect(Math.abs(dv01 + 1e-4 * slope(moved, 2e-5)), `${path} ${k}`).toBeLessThan(1e-6 * size);
      }
  });

  test.skipIf(!model)("has the derivative by each parameter to 1e-6", () => {
    for (const { path, value } of modelParameters(model)) {
      const moved = (move) => price({ ...request, model: withValue(model, path, value + move) }).price;
      const expected = slope(moved, 3e-3 * Math.abs(value));
      expect(Math.abs(greeks.parameters[path] - expected), path).toBeLessThan(1e-6 * Math.abs(expected) + 1e-10);
    }
  });
});

describe("exercise probabilities", () => {
  const cashflows = [2.5, 3, 4].map((time) => ({ time, amount: time === 4 ? 1.04 : 0.03 }));
  const option = { type: "coupon-bond-option", right: "call", expiry: 2, strike: 1.01, cashflows };
  const curve = { type: "flat", rate: 0.04 };
  const variance = {
    variance: 1,
    varianceMeanReversion: 0.3,
    longRunVariance: 1,
    volOfVariance: 0.8,
    correlation: 0.2,
  };
  const USV = { type: "usv", factors: [{ volatility: 0.01, decay: 0.03, ...variance }] };
  const chances = (model, instrument, method) =>
    price({ curve, model, instrument, method, probabilities: true }).details.exerciseProbabilities;

  test.each([HULL_WHITE, G2, CIR, USV])("under $type they rebuild the price, and a put's are the rest", (model) => {
    const call = chances(model, option);
    expect(call.map(({ time }) => time)).toEqual([2, 2.5, 3, 4]);
    const amounts = [-option.strike, ...cashflows.map(({ amount }) => amount)];
    const rebuilt = call.reduce(
      (sum, { time, probability }, j) => sum + amounts[j] * Math.exp(-0.04 * time) * probability,
      0,
    );
    expect(rebuilt).toBeCloseTo(price({ curve, model, instrument: option }).price, 7);
    for (const [j, { probability }] of chances(model, { ...option, right: "put" }).entries())
      expect(probability + call[j].probability).toBeCloseTo(1, 6);
  });

  test.each([
    [{ type: "edgeworth", order: 7 }, 1e-5],
    [{ type: "monte-carlo", paths: 40_000 }, 0.01],
  ])("%o gives its own", (method, distance) => {
    const exact = chances(G2, option);
    for (const [j, { probability }] of chances(G2, option, method).entries()) {
      expect(probability).not.toBe(exact[j].probability);
      expect(Math.abs(probability - exact[j].probability)).toBeLessThan(distance);
    }
  });

  test("a trade that has none says so", () => {
    const { warnings } = price({ curve, instrument: { type: "zero-bond", maturity: 2 }, probabilities: true });
    expect(warnings.join()).toMatch(/probabilities are given only/);
  });
});

test("the standard errors of simulated Greeks are of the size of their misses", () => {
  const request = { ...ZERO, model: CIR, instrument: swaption(undefined, { frequency: 1 }), greeks: true };
  const exact = price(request).greeks;
  const scores = [1, 2, 3, 4].flatMap((seed) => {
    const { greeks } = price({ ...request, method: { type: "monte-carlo", paths: 8192, seed } });
    const path = "volatility";
    return [
      (greeks.dv01 - exact.dv01) / greeks.standardErrors.dv01,
      (greeks.parameters[path] - exact.parameters[path]) / greeks.standardErrors.parameters[path],
    ];
  });
  const spread = Math.sqrt(scores.reduce((sum, score) => sum + score ** 2, 0) / scores.length);
  expect(spread).toBeGreaterThan(0.3);
  expect(spread).toBeLessThan(2.2);
});
