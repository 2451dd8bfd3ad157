import { calibrate } from "@x/calibration";
import { price } from "@x/pricers";
import { expect, test } from "vitest";

const market = {
  valuationDate: "2025-02-10",
  curve: { type: "flat", rate: 0.04 },
  creditCurve: { type: "cds", terms: ["1y", "5y"], spreads: [0.003, 0.006] },
};
const options = ["2m", "6m"].flatMap((expiry) =>
  [0.005, 0.006, 0.007, 0.009].map((strike) => ({ type: "cds-option", side: "payer", expiry, maturity: "2y", strike })),
);
const variance = { type: "cir", initial: 0.2, meanReversion: 2, longRun: 0.3, volatility: 1.5, correlation: 0.7 };
const hazard = { type: "lognormal-hazard", volatility: 0.8, meanReversion: 0.1 };

test.each([
  [{ type: "black", volatility: 0.5 }, { volatility: 0.2 }, "price"],
  [
    { type: "spread-sv", variance },
    { variance: { ...variance, volatility: 0.5, correlation: -0.2 } },
    "blackVolatility",
  ],
  [hazard, { volatility: 0.3 }, "blackVolatility"],
])("options on a default swap give back %j", (truth, start, measure) => {
  const quotes = options.map((instrument) => {
    const { price: value, details } = price({ ...market, model: truth, instrument });
    return { instrument, measure, value: details[measure] ?? value };
  });
  const fit = calibrate({
    ...market,
    model: { ...truth, ...start },
    quotes,
    fix: truth.type === "black" ? [] : ["meanReversion"],
  });
  expect(fit.rmsError).toBeLessThan(1e-6);
  expect((fit.model.variance ?? fit.model).volatility).toBeCloseTo((truth.variance ?? truth).volatility, 3);
});

test("a fault of the credit curve is not laid on a quote", () => {
  const quotes = [{ instrument: options[0], measure: "blackVolatility", value: 0.5 }];
  const creditCurve = { ...market.creditCurve, recovery: 40 };
  expect(() => calibrate({ ...market, creditCurve, model: hazard, quotes })).toThrow(/^creditCurve.recovery must be/);
});

test("a smile too steep for a lognormal hazard rate leaves it within its default bounds", () => {
  const quotes = options.slice(0, 4).map((instrument, i) => ({
    instrument,
    measure: "blackVolatility",
    value: 0.3 + 0.25 * i,
  }));
  const model = { ...hazard, volatility: 5, meanReversion: 1 };
  const fit = calibrate({ ...market, model, quotes, starts: 1, iterations: 5 });
  expect(fit.model.volatility).toBeLessThanOrEqual(6);
  expect(fit.model.meanReversion).toBeLessThanOrEqual(1);
  expect(fit.parameters.map(({ status }) => status)).toContain("on-bound");
});
