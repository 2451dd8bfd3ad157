import { type InstrumentSpec, type ModelSpec, price } from "@x/pricers";
import { cpuSeconds, duration, reportFigure, reportPricing } from "../report.js";

type SpreadSvSpec = Extract<ModelSpec, { type: "spread-sv" }>;

const FLAT: SpreadSvSpec["rates"] = { type: "constant", rate: 0.04 };
const CORRELATED: SpreadSvSpec["rates"] = {
  type: "vasicek",
  rate: 0.04,
  meanReversion: 0.3,
  longRunRate: 0.04,
  volatility: 0.01,
  correlation: -0.3,
};
const CALL: InstrumentSpec = { type: "spread-option", right: "call", expiry: 1, strike: 0.022 };
const AMERICAN_PUT: InstrumentSpec = { ...CALL, right: "put", exercise: "american" };

function stochastic(type: "cir" | "three-halves", scale: number, rates: SpreadSvSpec["rates"] = FLAT): ModelSpec {
  const [meanReversion, volatility] = type === "cir" ? [1.5, 0.6] : [8, 3];
  const variance = {
    type,
    initial: 0.16,
    meanReversion,
    longRun: 0.2,
    volatility: volatility * scale,
    correlation: -0.4,
  };
  return { type: "spread-sv", spread: 0.02, variance, rates };
}

function constant(scale: number): ModelSpec {
  return { type: "spread-sv", spread: 0.02, variance: { type: "constant", initial: 0.16 * scale }, rates: FLAT };
}

export function run(): void {
  reportPricing([
    {
      name: "CIR-variance spread call",
      request: (s) => ({ model: stochastic("cir", s), instrument: CALL }),
      price: 0.0027093475,
      peers: ["heston"],
    },
    {
      name: "3/2 spread call",
      request: (s) => ({ model: stochastic("three-halves", s), instrument: CALL }),
      price: 0.0025122045,
    },
    {
      name: "non-affine spread call",
      request: (s) => ({ model: stochastic("cir", s, CORRELATED), instrument: CALL }),
      price: 0.0026986683,
    },
    {
      name: "CIR-variance paths, 20,000 x 50",
      request: (s) => ({
        model: stochastic("cir", s),
        instrument: CALL,
        method: { type: "monte-carlo", paths: 20_000, steps: 50 },
      }),
      price: 0.0027093475,
      peers: ["heston-paths", "heston-antithetic-paths"],
    },
  ]);
  for (const [name, model] of [
    ["constant", constant],
    ["CIR", (s: number) => stochastic("cir", s)],
  ] as const) {
    const put = (s: number): number => price({ model: model(s), instrument: AMERICAN_PUT }).error;
    reportFigure(
      `American spread put, ${name} variance`,
      duration(cpuSeconds(put)),
      `error ${put(1).toExponential(0)}`,
    );
  }
}
