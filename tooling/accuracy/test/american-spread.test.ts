import { price } from "@x/pricers";
import { expect, test } from "vitest";
import { explicitAmerican } from "../src/explicit-american.js";

const rates = { type: "constant", rate: 0.06 };
const traded = (variance, rate = 0.06) => ({ type: "spread-sv", spread: 0.02, variance, rates: { ...rates, rate } });
const stochastic = (type, meanReversion, volatility, correlation) => ({
  type,
  initial: 0.16,
  meanReversion,
  longRun: 0.2,
  volatility,
  correlation,
});
const reverting = {
  type: "longstaff-schwartz",
  spread: 0.02,
  meanReversion: 0.8,
  longRunLogSpread: -3.8,
  volatility: 0.5,
  rates,
};

test.each([
  ["constant variance", traded({ type: "constant", initial: 0.16 }), "put"],
  ["Gaussian variance", traded(stochastic("gaussian", 1.5, 0.2, 0.5)), "put"],
  ["CIR variance", traded(stochastic("cir", 1.5, 0.5, -0.5)), "put"],
  ["CIR variance and a negative rate", traded(stochastic("cir", 1.5, 0.5, -0.5), -0.04), "call"],
  ["3/2 variance", traded(stochastic("three-halves", 8, 2, 0.5)), "put"],
  ["a Longstaff–Schwartz call", reverting, "call"],
  ["a Longstaff–Schwartz put and a negative rate", { ...reverting, rates: { ...rates, rate: -0.02 } }, "put"],
])("explicit finite differences confirm the American price under %s", (_, model, right) => {
  const request = {
    model,
    instrument: { type: "spread-option", right, expiry: 1, strike: 0.021, exercise: "american" },
  };
  const [result, truth] = [price(request), explicitAmerican(request)];
  expect(result.error).toBeLessThan(result.details.exercisePremium / 200);
  expect(Math.abs(result.price - truth.price)).toBeLessThan(result.details.exercisePremium / 200);
});
