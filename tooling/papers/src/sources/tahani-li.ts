import { type InstrumentSpec, type ModelSpec, type PricingRequest, price, yieldCurve } from "@x/pricers";
import { errorText, evenly, linesOf } from "../figures.js";
import { type Page, type Table, tableOf } from "../page.js";
import { printedRows } from "../printed.js";

const VASICEK: ModelSpec = {
  type: "vasicek",
  rate: 0.08,
  meanReversion: 1.2,
  longRunRate: 0.095,
  volatility: Math.sqrt(0.015),
};

function fongVasicek(longRunRate: number, variance: number, correlation: number): ModelSpec {
  return {
    type: "fong-vasicek",
    rate: 0.08,
    meanReversion: 2,
    longRunRate,
    variance,
    varianceMeanReversion: 2,
    longRunVariance: variance,
    volOfVariance: 0.0001,
    correlation,
    rateRiskPremium: 0.2,
    varianceRiskPremium: 0.1,
  };
}

function zeroCall(model: ModelSpec, maturity: number): PricingRequest {
  return { model, instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity, strike: "atm" } };
}

/** The strike is today's value of the payments, over `moneyness`. */
function couponCall(model: ModelSpec, moneyness: number): PricingRequest {
  const cashflows = evenly(1.5, 6, 10).map((time) => ({ time, amount: time === 6 ? 1.04 : 0.04 }));
  const callAt = (strike: number): InstrumentSpec => ({
    type: "coupon-bond-option",
    right: "call",
    expiry: 1,
    strike,
    cashflows,
  });
  const bonds = cashflows.map(({ time, amount }) =>
    price({ model, instrument: { type: "zero-bond", maturity: time, notional: amount } }),
  );
  return { model, instrument: callAt(bonds.reduce((sum, bond) => sum + bond.price, 0) / moneyness) };
}

const FIVE_YEARS: ModelSpec = fongVasicek(0.095, 0.015, 0.6);
const REQUESTS: Readonly<Record<string, PricingRequest>> = {
  2: zeroCall(VASICEK, 6),
  3: zeroCall(fongVasicek(0.07, 0.02, 0.2), 2),
  4: zeroCall(FIVE_YEARS, 6),
  5: couponCall(VASICEK, 1),
  6: couponCall(VASICEK, 1.1),
  7: couponCall(FIVE_YEARS, 1),
  8: couponCall(FIVE_YEARS, 1.05),
};

function truePrice(table: string): number {
  return price({ ...REQUESTS[table], method: { type: "auto", tolerance: 1e-11 } }).price;
}

function atOrder(table: string, order: number): number {
  return price({ ...REQUESTS[table], method: { type: "frobenius", order } }).price;
}

function byOrder(table: string): Table {
  const rows = printedRows("tahani-li", table).filter(({ error }) => error !== "");
  return tableOf(["order", "printed", "`frobenius`", "printed error", "true error"], rows, (row) => {
    const found = atOrder(table, Number(row.order));
    return [row.order, row.price, found.toFixed(8), row.error, errorText(found - truePrice(table), 1e-10)];
  });
}

const SUMMARY: Table = tableOf(
  ["table", "strike", "printed, order 30", "`frobenius`, order 30", "printed benchmark", "true"],
  Object.keys(REQUESTS),
  (table) => {
    const printed = Object.fromEntries(printedRows("tahani-li", table).map((row) => [row.order, row.price]));
    const { strike } = REQUESTS[table].instrument as { strike: number | "atm" };
    return [
      table,
      (strike === "atm" ? price(REQUESTS[table]).details.forwardPrice : strike).toFixed(8),
      printed[30],
      atOrder(table, 30).toFixed(8),
      printed.exact ?? `${printed.simulated} ± ${printed.deviation}`,
      truePrice(table).toFixed(8),
    ];
  },
);

/** Today's rate and variance, under one model whose long-run rate is 7%. */
const SHAPES: readonly (readonly [name: string, rate: number, variance: number])[] = [
  ["rising", 0.05, 0.002],
  ["falling", 0.1, 0.002],
  ["humped", 0.068, 0.03],
];

export const TAHANI_LI: Page = {
  name: "tahani-li",
  tables: { summary: SUMMARY, ...Object.fromEntries(Object.keys(REQUESTS).map((table) => [table, byOrder(table)])) },
  figures: {
    "tahani-li-curves": () => {
      const times = evenly(0.25, 20, 80);
      const lines = SHAPES.map(([name, rate, variance]) => {
        const model = { ...fongVasicek(0.07, 0.002, 0.2), meanReversion: 0.5, rateRiskPremium: 2, rate, variance };
        const { points } = yieldCurve(zeroCall(model as ModelSpec, 2), times);
        return [name, points.map(({ zeroRate }) => 100 * zeroRate)] as const;
      });
      const title = "Three yield curves of one Fong–Vasicek model";
      return linesOf({ title, across: "years", up: "zero rate (%)", legend: "shape" }, times, lines);
    },
  },
};
