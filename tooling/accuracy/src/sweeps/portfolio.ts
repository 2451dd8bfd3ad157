import type { PricingRequest } from "@x/pricers";
import type { Random } from "../random.js";
import { shortfallByPaths } from "../routes/portfolio-paths.js";
import type { Sweep } from "../sweep.js";

function portfolio(random: Random): PricingRequest {
  const horizon = random.pick([0.5, 1, 1, 2, 3, 5]);
  const meanReversion = random.pick([0, random.logUniform(0.05, 1)]);
  const [hazard, alike] = [random.logUniform(0.002, 0.1), random.pick([true, false])];
  const bonds = [horizon + 1, horizon * random.pick([0.25, 0.5, 2, 2])].map((maturity) => ({
    maturity,
    couponRate: 0.05,
    frequency: 1,
    recovery: 0.4,
    notional: alike ? 1 : random.logUniform(0.3, 3),
    issuers: Math.round(random.logUniform(1, 80)),
    hazard: hazard * random.logUniform(0.5, 2),
  }));
  return {
    model: {
      type: "lognormal-hazard",
      riskFreeRate: 0.04,
      hazard,
      volatility: random.orCorner(random.logUniform(0.1, 1), 0.01, 1.2),
      drift: random.pick([0, random.uniform(-0.1, 0.1)]),
      meanReversion,
      start: meanReversion > 0.3 ? random.pick(["known", "stationary"] as const) : "known",
    },
    instrument: {
      type: "bond-portfolio",
      bonds,
      horizon,
      hazardCorrelation: random.orCorner(random.uniform(0.05, 0.95), 0, 1, 1),
      confidence: random.pick([0.95, 0.99, 0.999]),
    },
  };
}

export const SWEEPS: readonly Sweep[] = [
  {
    model: "lognormal-hazard",
    subject: "a portfolio's shortfall",
    method: { type: "auto" },
    against: "whole paths",
    cases: 60,
    request: portfolio,
    truth: shortfallByPaths,
    figure: ({ details }) => ({ price: details.expectedShortfall, error: details.shortfallError }),
  },
];
