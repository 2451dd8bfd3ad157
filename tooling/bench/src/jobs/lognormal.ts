import type { InstrumentSpec, ModelSpec } from "@x/pricers";
import { reportPricing } from "../report.js";
import { payer } from "../requests.js";

function rate(scale: number): ModelSpec {
  return { type: "lognormal-rate", rate: 0.04, volatility: 0.25 * scale, meanReversion: 0.1 };
}

function volatility(scale: number): ModelSpec {
  return {
    type: "lognormal-sv",
    spot: 1,
    riskFreeRate: 0.04,
    volatility: 0.2 * scale,
    volOfLogVariance: 1,
    meanReversion: 0.5,
    correlation: -0.5,
  };
}

const BOND: InstrumentSpec = { type: "zero-bond", maturity: 10 };
const CALL: InstrumentSpec = { type: "european-option", right: "call", expiry: 1, strike: 1 };

export function run(): void {
  reportPricing([
    {
      name: "lognormal rate, bounds on a 10-year bond",
      request: (s) => ({ model: rate(s), instrument: BOND, method: { type: "conditioning" } }),
      price: 0.6524997175,
    },
    {
      name: "lognormal rate, 10-year bond",
      request: (s) => ({ model: rate(s), instrument: BOND }),
      price: 0.652539277,
    },
    {
      name: "lognormal rate, 5x5 swaption",
      request: (s) => ({ model: rate(s), instrument: payer(5, 5) }),
      price: 0.0284233981,
    },
    {
      name: "lognormal rate, 5x5 Bermudan",
      request: (s) => ({ model: rate(s), instrument: payer(5, 5, "bermudan") }),
      price: 0.0328386715,
    },
    {
      name: "lognormal volatility, call",
      request: (s) => ({ model: volatility(s), instrument: CALL }),
      price: 0.1044373866,
    },
  ]);
}
