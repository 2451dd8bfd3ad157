import { expect, test } from "vitest";
import { discountBounds } from "../src/bounds/rogers-shi.js";
import { logarithmOf, lognormalProcess } from "../src/process/lognormal-process.js";
import { logarithmForBounds } from "../src/process/past-covariance.js";

test.each([
  { volatility: 0.25 },
  { volatility: 0.8, meanReversion: 2, drift: -0.1 },
  { volatility: 0.5, meanReversion: 0.3, drift: 0.05, start: "stationary" },
  { volatility: 0.3, meanReversion: 0.1, changes: [{ from: 2, volatility: 0.5 }] },
])("the faster upper bound is the general one under %j", (dynamics) => {
  const process = lognormalProcess(0.04, dynamics);
  for (const nodes of [15, 24]) {
    const [fast, general] = [logarithmForBounds, logarithmOf].map((of) => discountBounds(of(process), 7, nodes));
    expect(general.upper).toBeGreaterThan(general.lower);
    expect(fast.upper).toBeCloseTo(general.upper, 14);
  }
});
