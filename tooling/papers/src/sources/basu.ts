import { type InstrumentSpec, type MethodSpec, type ModelSpec, type PricingResult, price } from "@x/pricers";
import { type Page, type Table, tableOf } from "../page.js";
import { printedRows } from "../printed.js";
import { termsBySums } from "./ito-sums.js";

function per100(model: ModelSpec, instrument: InstrumentSpec, method?: MethodSpec): PricingResult {
  return price({ model, instrument: { ...instrument, notional: 100 }, method });
}

function zeroBonds(table: string, meanReversion: number, start: "known" | "stationary"): Table {
  const bounds = ["LB1", "UB1", "LB2", "UB2"].flatMap((bound) => [`${bound} printed`, bound]);
  return tableOf(["drift", "σ", ...bounds, "true"], printedRows("basu-zero-bonds", table), (row) => {
    const [drift, volatility] = [row.drift, row.volatility].map(Number);
    const model: ModelSpec = { type: "lognormal-rate", rate: 0.07, drift, volatility, meanReversion, start };
    const [one, two, truth] = (["conditioning", "taylor-bounds", "auto"] as const).map((type) =>
      per100(model, { type: "zero-bond", maturity: 1 }, { type }),
    );
    const ours = [one.lower, one.upper, two.lower, two.upper] as number[];
    const pairs = [row.lb1, row.ub1, row.lb2, row.ub2].flatMap((printed, k) => [printed, ours[k].toFixed(4)]);
    return [row.drift, row.volatility, ...pairs, truth.price.toFixed(4)];
  });
}

/** The coupon and the risk-free rate are those that fit the figures. With a risk-free rate, the bond can default. */
function couponBonds(table: string, maturity: number, couponRate: number, riskFreeRate?: number): Table {
  const headings = ["σ", "calculated, printed", "`conditioning`", "simulated, printed", "true", "true, as stated"];
  const defaults = riskFreeRate !== undefined;
  const bond: InstrumentSpec = {
    type: "coupon-bond",
    maturity,
    couponRate,
    frequency: "continuous",
    recovery: defaults ? 0.5 : 0,
  };
  return tableOf(headings, printedRows("basu-coupon-bonds", table), (row) => {
    const volatility = row.volatility.startsWith("√")
      ? Math.sqrt(Number(row.volatility.slice(1)))
      : Number(row.volatility);
    const modelAt = (rate: number = 0): ModelSpec =>
      defaults
        ? { type: "lognormal-hazard", riskFreeRate: rate, hazard: 0.07, volatility, meanReversion: 1 }
        : { type: "lognormal-rate", rate: 0.07, volatility, meanReversion: 1 };
    const [own, truth, stated] = [
      per100(modelAt(riskFreeRate), bond, {
        type: "conditioning",
        variable: defaults ? "maturity" : "double-integral",
      }),
      per100(modelAt(riskFreeRate), bond),
      per100(modelAt(0.05), { ...bond, couponRate: 0.05 }),
    ].map((result) => result.price.toFixed(4));
    return [row.volatility, row.calculated, own, `${row.simulated} ± ${row.deviation}`, truth, stated];
  });
}

const STRIKES: readonly number[] = [110, 105, 100, 95, 90];

function options(table: string, meanReversion: number): Table {
  const headings = [
    ...["ρ", "strike", "first term, printed", "first term", "Z cut at ±3"],
    ...["correction, printed", "correction", "by sums", "total, printed", "simulated, printed", "true"],
  ];
  // Every block has the same strikes, though one is misprinted.
  const rows = printedRows("basu-options", table).map((row, i) => [row, STRIKES[i % STRIKES.length]] as const);
  return tableOf(headings, rows, ([row, strike]) => {
    const correlation = Number(row.correlation);
    const dynamics = { volatility: 0.1, volOfLogVariance: 1, meanReversion, correlation };
    const model: ModelSpec = { type: "lognormal-sv", spot: 100, riskFreeRate: 0.05, ...dynamics };
    const instrument: InstrumentSpec = { type: "european-option", right: "call", expiry: 1, strike };
    const { details } = price({ model, instrument, method: { type: "conditioning" } });
    return [
      ...[row.correlation, String(strike), row.first, details.firstTerm.toFixed(4)],
      termsBySums(meanReversion, correlation, strike, 3).first.toFixed(4),
      ...[row.correction, details.correction.toFixed(4)],
      termsBySums(meanReversion, correlation, strike).correction.toFixed(4),
      ...[row.sum, `${row.simulated} ± ${row.deviation}`, price({ model, instrument }).price.toFixed(4)],
    ];
  });
}

export const BASU: Page = {
  name: "basu",
  tables: {
    1: zeroBonds("1", 0, "known"),
    2: zeroBonds("2", 1, "stationary"),
    3: zeroBonds("3", 1, "known"),
    4.1: couponBonds("4.1", 1, 0.05),
    4.2: couponBonds("4.2", 1, 0.04, 0.05),
    5.1: couponBonds("5.1", 10, 0.005),
    5.2: couponBonds("5.2", 10, 0.004, 0.005),
    6.1: options("6.1", 0),
    6.2: options("6.2", 0.1),
    6.3: options("6.3", 10),
  },
  figures: {},
};
