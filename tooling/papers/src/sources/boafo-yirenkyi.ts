import { type PricingRequest, type PricingResult, price, type SpreadRatesSpec } from "@x/pricers";
import { evenly, linesOf } from "../figures.js";
import { type Page, type Table, tableOf } from "../page.js";
import { type Printed, printedRows } from "../printed.js";

type VarianceType = "gaussian" | "cir" | "three-halves";

const CONSTANT_RATE: SpreadRatesSpec = { type: "constant", rate: 0.06 };

/** The variance starts at its long-run level. */
function callOf(type: VarianceType, row: Printed, rates: SpreadRatesSpec, spread = 0.3, expiry = 0.5): PricingRequest {
  const [meanReversion, level, volatility] = [row.speed, row.variance, row.volatility].map(Number);
  const variance = { type, initial: level, meanReversion, longRun: level, volatility };
  return {
    model: { type: "spread-sv", spread, variance, rates },
    instrument: { type: "spread-option", right: "call", expiry, strike: 0.1 },
  };
}

function constantRate(table: string, type: VarianceType): Table {
  const rows = printedRows("boafo-yirenkyi-constant-rate", table);
  const hasPlain = rows[0].plain !== "";
  const simulated = ["simulated, printed", ...(hasPlain ? ["the same, not antithetic"] : [])];
  return tableOf(["κ", "v₀", "ξ", "closed form, printed", "`laplace-density`", ...simulated, "true"], rows, (row) => {
    const [own, truth] = (["laplace-density", "auto"] as const).map((method) =>
      price({ ...callOf(type, row, CONSTANT_RATE), method: { type: method } }).price.toFixed(7),
    );
    return [
      row.speed,
      row.variance,
      row.volatility,
      row.formula,
      own,
      row.simulated,
      ...(hasPlain ? [row.plain] : []),
      truth,
    ];
  });
}

/** The thesis gives dr = (0.5 − 0.5 r) dt + σ dZ, but not σ. */
function movingRate(table: string, type: VarianceType): Table {
  const headings = ["κ", "v₀", "ξ", "ρ", "closed form, printed", "`variance-proxy`", "simulated, printed", "true"];
  return tableOf(headings, printedRows("boafo-yirenkyi-moving-rate", table), (row) => {
    const correlation = Number(row.correlation);
    const rates = {
      type: "vasicek",
      rate: 0.06,
      meanReversion: 0.5,
      longRunRate: 1,
      volatility: 0.02,
      correlation,
    } as const;
    const [own, truth] = (["variance-proxy", "auto"] as const).map((method) =>
      price({ ...callOf(type, row, rates), method: { type: method, tolerance: 1e-7 } }).price.toFixed(6),
    );
    return [row.speed, row.variance, row.volatility, row.correlation, row.formula, own, row.simulated, truth];
  });
}

function exhibit(up: string, quantityOf: (result: PricingResult) => number): Page["figures"][string] {
  return () => {
    const spreads = evenly(0.04, 0.2, 41);
    const row = { speed: "0.5", variance: "0.09", volatility: "0.4" };
    const lines = [0.5, 1, 1.5].map((expiry) => {
      const requests = spreads.map((spread) => callOf("cir", row, CONSTANT_RATE, spread, expiry));
      return [String(expiry), requests.map((request) => quantityOf(price({ ...request, greeks: true })))] as const;
    });
    const title = `The ${up} of a call struck at 0.1, under a square-root variance`;
    return linesOf({ title, across: "spread", up, legend: "years to expiry" }, spreads, lines);
  };
}

export const BOAFO_YIRENKYI: Page = {
  name: "boafo-yirenkyi",
  tables: {
    5.7: constantRate("5.7", "gaussian"),
    6.7: constantRate("6.7", "cir"),
    7.7: constantRate("7.7", "three-halves"),
    5.8: movingRate("5.8", "gaussian"),
    6.8: movingRate("6.8", "cir"),
    7.8: movingRate("7.8", "three-halves"),
  },
  figures: {
    "boafo-yirenkyi-prices": exhibit("price", (result) => result.price),
    "boafo-yirenkyi-deltas": exhibit("delta", (result) => result.greeks?.delta as number),
  },
};
