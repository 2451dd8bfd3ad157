import fc from "fast-check";
import { expect, test } from "vitest";
import {
  conditioningBounds,
  discountBounds,
  logarithmOf,
  lognormalDiscounts,
  lognormalProcess,
  streamValue,
  taylorBounds,
} from "../src/index.js";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const brownian = (level, drift, volatility) => ({
  mean: (t) => Math.log(level) + drift * t,
  covariance: (s, t) => volatility ** 2 * Math.min(s, t),
});

test("bounds on an Asian call hold Linetsky's (2004) exact price", () => {
  // Spot 2, strike 2, rate 5%, volatility 50%, one year: 0.2464156905.
  const call = { value: (x) => Math.max(x - 2, 0), slopeRange: 1, kinks: [2] };
  const { lower, upper } = conditioningBounds(brownian(2, 0.05 - 0.125, 0.5), 1, call);
  const exact = 0.2464156905 * Math.exp(0.05);
  expect(lower).toBeLessThan(exact);
  expect(lower).toBeGreaterThan(exact - 2e-4);
  expect(upper).toBeGreaterThan(exact);
});

test("the upper bound is exact for a square", () => {
  const { upper } = conditioningBounds(brownian(1, -0.5, 1), 1, { value: (x) => x * x, curvature: 2 });
  expect(upper).toBeCloseTo(2 * (Math.E - 2), 10);
});

test("the general bounds, the fast ones and the closed-form covariance agree", () => {
  const process = logarithmOf(lognormalProcess(0.05, { volatility: 0.6, meanReversion: 0.4, start: "stationary" }));
  const plain = { mean: process.mean, covariance: process.covariance };
  const general = conditioningBounds(plain, 5, { value: (x) => Math.exp(-x), curvature: 1 });
  expect(discountBounds(process, 5).lower).toBeCloseTo(general.lower, 11);
  expect(discountBounds(process, 5).upper).toBeCloseTo(general.upper, 11);
});

test("Taylor bounds that leave [0, 1] are clipped and say so", () => {
  expect(taylorBounds(brownian(0.05, 0, 1.5), 30)).toEqual({ lower: 0, upper: 1, clipped: true });
});

test("the lattice gives the same discount factors forward and backward", () => {
  const dynamics = fc.record({
    volatility: between(0, 1),
    drift: between(-0.1, 0.05),
    meanReversion: between(0.05, 2),
    start: fc.constantFrom("known", "stationary"),
  });
  fc.assert(
    fc.property(between(0.005, 0.1), dynamics, (level, fields) => {
      const process = lognormalProcess(level, fields);
      const times = [0, 1e-6, 0.5, 1, 1, 1.5, 1.5001, 9];
      lognormalDiscounts(process, times).values.forEach((factor, i) => {
        expect(factor).toBeCloseTo(streamValue(process, { payments: [{ time: times[i], amount: 1 }] }, 1e-10).value, 9);
      });
    }),
    { numRuns: 15 },
  );
});

test("bad arguments are named", () => {
  const process = brownian(1, 0, 1);
  expect(() => discountBounds(process, -1)).toThrow("horizon must be at least 0, got -1");
  expect(() => taylorBounds(process, 1, 1.5)).toThrow("nodes must be a whole number");
  expect(() => conditioningBounds(process, 1, { value: Math.abs, slopeRange: -1 })).toThrow("slopeRange");
  expect(() => lognormalProcess(0, { volatility: 1 })).toThrow("level must be positive, got 0");
});
