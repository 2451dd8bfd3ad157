import {
  creditSpreadOf,
  defaultableBond,
  defaultableBondBounds,
  defaultableBondMonteCarlo,
  lognormalHazard,
  portfolioLosses,
  portfolioLossesMonteCarlo,
  portfolioValue,
} from "@x/credit-spread";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const near = (got, wanted, allowed) =>
  expect(Math.abs(got - wanted), `${got} against ${wanted}`).toBeLessThanOrEqual(allowed);
const PARAMETERS = { riskFreeRate: 0.04, hazard: 0.03, volatility: 0.5, meanReversion: 0.3 };
const BOND = { cashflows: [1, 2, 3].map((time) => ({ time, amount: time === 3 ? 1.05 : 0.05 })), recovery: 0.4 };

test("under a constant hazard a bond has its elementary price, and a zero bond's spread is the hazard", () => {
  const model = lognormalHazard({ ...PARAMETERS, volatility: 0 });
  const promised = BOND.cashflows.reduce((sum, { time, amount }) => sum + amount * Math.exp(-0.07 * time), 0);
  near(defaultableBond(model, BOND).price, promised + (0.4 * 0.03 * (1 - Math.exp(-0.21))) / 0.07, 1e-9);
  const zero = { cashflows: [{ time: 3, amount: 1 }] };
  near(creditSpreadOf(model, zero, defaultableBond(model, zero).price), 0.03, 1e-9);
});

test("a price lies within its bounds, and is linear and rising in the recovery", () => {
  fc.assert(
    fc.property(between(0.001, 0.2), between(0, 1), between(0, 2), (hazard, volatility, meanReversion) => {
      const model = lognormalHazard({ ...PARAMETERS, hazard, volatility, meanReversion });
      const [low, middle, high] = [0, 0.4, 0.8].map((recovery) => defaultableBond(model, { ...BOND, recovery }).price);
      const { lower, upper } = defaultableBondBounds(model, BOND);
      expect([lower < middle + 1e-8, middle < upper + 1e-8, low < middle]).toEqual([true, true, true]);
      near(middle, (low + high) / 2, 2e-8);
    }),
    { numRuns: 15 },
  );
});

test.each([undefined, { meanReversion: 0.2, longRunRate: 0.05, volatility: 0.02, correlation: -0.6 }])(
  "a simulation agrees with the lattice when the rate is %j",
  (stochasticRate) => {
    const model = lognormalHazard({ ...PARAMETERS, stochasticRate });
    const { price, error } = defaultableBondMonteCarlo(model, BOND, { paths: 20_000 });
    near(price, defaultableBond(model, BOND).price, 4 * error);
    expect(error).toBeLessThan(1e-4);
  },
);

describe("a portfolio of twenty issuers", () => {
  const model = lognormalHazard(PARAMETERS);
  const holdings = [{ bond: BOND, notional: 5, issuers: 20 }];
  const portfolio = (hazardCorrelation) => ({ holdings, hazardCorrelation, horizon: 2, confidence: 0.99 });
  const chance = 1 - model.survival(2);

  test("is worth its bonds", () => {
    near(portfolioValue(model, portfolio(0.5)).price, 100 * defaultableBond(model, BOND).price, 1e-6);
  });

  test("has binomial losses when the hazards are independent", () => {
    const { expectedLoss, lossDeviation, distribution } = portfolioLosses(model, portfolio(0));
    near(expectedLoss, 20 * 3 * chance, 1e-6);
    near(lossDeviation, 3 * Math.sqrt(20 * chance * (1 - chance)), 1e-5);
    near(distribution[0].probability, (1 - chance) ** 20, 1e-6);
  });

  test("has a heavier tail when they are correlated, as a simulation confirms", () => {
    const [alone, together] = [0, 0.8].map((correlation) => portfolioLosses(model, portfolio(correlation)));
    expect(together.expectedShortfall).toBeGreaterThan(1.1 * alone.expectedShortfall);
    const simulated = portfolioLossesMonteCarlo(model, portfolio(0.8), { paths: 20_000 });
    near(
      together.expectedShortfall,
      simulated.expectedShortfall,
      4 * simulated.shortfallError + together.shortfallError,
    );
  });
});
