import { price } from "@x/pricers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const model = { type: "lognormal-hazard", riskFreeRate: 0.04, hazard: 0.03, volatility: 0.7, meanReversion: 0.2 };
const stochasticRate = { meanReversion: 0.1, longRunRate: 0.05, volatility: 0.02, correlation: -0.7 };
const terms = { maturity: 8, couponRate: 0.06, frequency: 2, recovery: 0.4 };
const bond = { type: "coupon-bond", ...terms };
const zero = { type: "zero-bond", maturity: 8 };
const value = (model, instrument, method) => price({ model, instrument, method }).price;

describe("bonds", () => {
  test("the bounds hold the true price, whichever sign the weights have", () => {
    const fields = fc.record({
      riskFreeRate: between(-0.01, 0.1),
      hazard: between(0.001, 0.2),
      volatility: between(0, 1),
    });
    const bonds = fc.record({
      maturity: between(0, 15),
      couponRate: between(0, 0.1),
      frequency: fc.constantFrom(1, 4, "continuous"),
      recovery: between(0, 1),
    });
    fc.assert(
      fc.property(fields, bonds, (own, drawn) => {
        const request = { model: { ...model, ...own }, instrument: { ...bond, ...drawn } };
        const [truth, { lower, upper }] = [price(request), price({ ...request, method: { type: "conditioning" } })];
        expect(lower).toBeLessThanOrEqual(truth.price + truth.error);
        expect(upper).toBeGreaterThanOrEqual(truth.price - truth.error);
      }),
      { numRuns: 60 },
    );
  });

  test("a zero bond is the risk-free one times the chance of survival, and its spread the mean hazard", () => {
    const { price: worth, details } = price({ model, instrument: zero });
    const survival = value({ type: "lognormal-rate", rate: 0.03, volatility: 0.7, meanReversion: 0.2 }, zero);
    expect(details.survivalProbability).toBeCloseTo(survival, 9);
    expect(worth).toBeCloseTo(Math.exp(-0.32) * survival, 9);
    expect(details.creditSpread).toBeCloseTo(-Math.log(survival) / 8, 9);
  });

  test.each([2, "continuous"])("with a constant hazard and no recovery the spread is the hazard: %s", (frequency) => {
    const instrument = { ...bond, frequency, recovery: 0 };
    expect(price({ model: { ...model, volatility: 0 }, instrument }).details.creditSpread).toBeCloseTo(0.03, 9);
  });

  test("a bond that pays the risk-free rate and recovers in full is at par", () => {
    expect(value(model, { ...bond, couponRate: 0.04, frequency: "continuous", recovery: 1 })).toBeCloseTo(1, 10);
  });

  test.each([
    [{ hazard: 0 }, {}, /^model\.hazard must be .*got 0$/],
    [{}, { recovery: 1.2 }, /^instrument\.recovery must .*got 1\.2$/],
    [{ stochasticRate: { ...stochasticRate, correlation: 2 } }, {}, /^model\.stochasticRate\.correlation must/],
  ])("refuses %o %o", (fields, own, message) => {
    expect(() => value({ ...model, ...fields }, { ...bond, ...own })).toThrow(message);
  });
});

describe("a stochastic risk-free rate", () => {
  const moving = { ...model, stochasticRate };

  test("collapses to the constant one", () => {
    const still = { ...stochasticRate, longRunRate: 0.04, volatility: 1e-10 };
    expect(value({ ...model, stochasticRate: still }, bond)).toBeCloseTo(value(model, bond), 8);
  });

  test("without correlation, multiplies survival by Vasicek's bond", () => {
    const { correlation: _, ...free } = stochasticRate;
    const riskless = value({ type: "vasicek", rate: 0.04, ...free }, zero);
    const { price: worth, details } = price({ model: { ...model, stochasticRate: free }, instrument: zero });
    expect(worth).toBeCloseTo(riskless * details.survivalProbability, 9);
  });

  test.each(["known", "stationary"])("agrees with a joint simulation that sees the correlation: %s start", (start) => {
    const method = { type: "monte-carlo", sequence: "sobol", paths: 32_768, controlVariates: false };
    const simulated = price({ model: { ...moving, start }, instrument: bond, method });
    const independent = value({ ...moving, start, stochasticRate: { ...stochasticRate, correlation: 0 } }, bond);
    expect(Math.abs(simulated.price - value({ ...moving, start }, bond))).toBeLessThan(4 * simulated.error);
    expect(Math.abs(simulated.price - independent)).toBeGreaterThan(40 * simulated.error);
  });

  test.each(["conditioning", "taylor-bounds"])("%s bounds a zero bond", (type) => {
    const instrument = { ...zero, maturity: 2 };
    const { lower, upper } = price({ model: moving, instrument, method: { type } });
    expect(upper - lower).toBeLessThan(2e-4);
    expect(lower).toBeLessThan(value(moving, instrument));
    expect(upper).toBeGreaterThan(value(moving, instrument));
  });

  test("has no bounds on a recovery", () => {
    expect(() => value(moving, bond, { type: "conditioning" })).toThrow("no bounds on a recovery");
  });
});

describe("portfolios", () => {
  const portfolio = (bonds, rest) => ({ type: "bond-portfolio", bonds, ...rest });
  const survival = (hazard, maturity) =>
    price({ model: { ...model, hazard }, instrument: { ...zero, maturity } }).details.survivalProbability;
  const mixed = [
    { ...terms, issuers: 8, notional: 2e6 },
    { ...terms, issuers: 3, notional: 1.37e6, hazard: 0.1, recovery: 0.25 },
    { ...terms, maturity: 1.5, notional: 5e6, hazard: 0.05 },
  ];

  test("values and expected losses add up, whatever the correlation", () => {
    for (const hazardCorrelation of [0, 0.01, 0.5, 0.999, 1]) {
      const result = price({ model, instrument: portfolio(mixed, { hazardCorrelation, horizon: 3 }) });
      let [worth, expected] = [0, 0];
      for (const { issuers = 1, hazard = 0.03, ...one } of mixed) {
        worth += issuers * value({ ...model, hazard }, { type: "coupon-bond", ...one });
        expected += issuers * one.notional * (1 - one.recovery) * (1 - survival(hazard, Math.min(3, one.maturity)));
      }
      expect(result.price / worth).toBeCloseTo(1, 9);
      expect(result.details.expectedLoss / expected).toBeCloseTo(1, 5);
      expect(result.lossDistribution.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 8);
      expect(result.warnings).toEqual([]);
    }
  });

  test("independent issuers default binomially", () => {
    const instrument = portfolio([{ ...terms, issuers: 4 }], { hazardCorrelation: 0, horizon: 5, notional: 10 });
    const { lossDistribution, details } = price({ model, instrument });
    const p = 1 - survival(0.03, 5);
    const binomial = [1, 4, 6, 4, 1].map((ways, k) => ways * p ** k * (1 - p) ** (4 - k));
    expect(lossDistribution).toEqual(
      binomial.map((chance, k) => ({ loss: expect.closeTo(6 * k, 9), probability: expect.closeTo(chance, 8) })),
    );
    expect(details.valueAtRisk).toBeCloseTo(18, 9);
    expect(details.expectedShortfall).toBeCloseTo(18 + (6 * binomial[4]) / 0.01, 6);
  });

  test("with one hazard for all, no default is the survival of their sum", () => {
    const { lossDistribution } = price({ model, instrument: portfolio([{ ...terms, issuers: 30 }], { horizon: 3 }) });
    expect(lossDistribution[0].probability).toBeCloseTo(survival(0.9, 3), 4);
  });

  test("simulation agrees on the value and on the tail", () => {
    const request = { model, instrument: portfolio(mixed, { hazardCorrelation: 0.6, horizon: 3 }) };
    const [truth, simulated] = [price(request), price({ ...request, method: { type: "monte-carlo", paths: 200_000 } })];
    const [ours, theirs] = [truth.details, simulated.details];
    expect(Math.abs(simulated.price - truth.price)).toBeLessThan(4 * simulated.error);
    expect(Math.abs(theirs.expectedLoss - ours.expectedLoss)).toBeLessThan((4 * ours.lossDeviation) / Math.sqrt(2e5));
    expect(theirs.shortfallError / theirs.expectedShortfall).toBeLessThan(0.01);
    expect(Math.abs(theirs.expectedShortfall - ours.expectedShortfall)).toBeLessThan(4 * theirs.shortfallError);
    expect(theirs.valueAtRisk / ours.valueAtRisk).toBeCloseTo(1, 1);
  });

  test("Greeks are those of the bonds", () => {
    const greeksOf = (instrument) => price({ model, instrument, greeks: true }).greeks;
    const one = greeksOf({ ...bond, notional: 300 });
    expect(greeksOf(portfolio([{ ...terms, issuers: 3, notional: 100 }])).dv01).toBeCloseTo(one.dv01, 7);
  });

  test("a bond that has matured is left out, with a warning", () => {
    const bonds = [terms, { ...terms, maturity: "2020-01-15" }];
    const result = price({ valuationDate: "2025-01-15", model, instrument: portfolio(bonds) });
    expect(result.price).toBeCloseTo(value(model, bond), 9);
    expect(result.warnings).toEqual(["instrument.bonds[1] has matured, and is left out."]);
  });

  test.each([
    [portfolio([]), /^instrument\.bonds /],
    [portfolio([terms], { notional: -1 }), /^instrument\.notional must be positive/],
    [portfolio([terms], { confidence: 99 }), /^instrument\.confidence must/],
    [portfolio([terms, { ...terms, maturity: "soon" }]), /^instrument\.bonds\[1\]\.maturity must/],
    [portfolio([terms, { ...terms, issuers: 1000 }]), /at most 1000 issuers in all, got 1001/],
  ])("refuses bad input: %#", (instrument, message) => expect(() => value(model, instrument)).toThrow(message));
});
