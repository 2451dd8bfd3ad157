// Recomputes the tables of Sankarshan Basu, "Bonds and Options Valuation using a conditioning factor approach", beside
// the printed figures and the true prices, all per 100. Of Tables 6.1 to 6.3 it takes four rows each.
// Run: npx tsx examples/studies/basu-tables.ts
import { type InstrumentSpec, type MethodType, type ModelSpec, type PricingResult, price } from "@x/pricers";

type Rows = readonly (readonly number[])[];

function per100(model: ModelSpec, instrument: InstrumentSpec, type: MethodType): PricingResult {
  return price({ model, instrument: { ...instrument, notional: 100 }, method: { type } });
}

function printTable(
  title: string,
  headings: readonly string[],
  rows: readonly (readonly (number | undefined)[])[],
): void {
  console.log(`\n${title}\n${headings.map((heading) => heading.padStart(11)).join("")}`);
  for (const row of rows) console.log(row.map((figure) => (figure?.toFixed(3) ?? "").padStart(11)).join(""));
}

/** Drift, volatility, then the printed LB1, UB1 (conditioning), LB2 and UB2 (Taylor series). */
const TABLE_1: Rows = [
  [-0.5, 0.1, 94.657, 94.657, 94.629, 94.636],
  [-0.5, 0.5, 94.368, 94.374, 94.342, 94.347],
  [-0.5, 0.75, 93.965, 93.979, 93.943, 93.951],
  [-0.5, 1, 93.35, 93.375, 93.334, 93.352],
  [-0.2, 0.1, 93.86, 93.86, 93.839, 93.843],
  [-0.2, 0.5, 93.514, 93.52, 93.497, 93.503],
  [-0.2, 0.75, 93.034, 93.047, 93.021, 93.033],
  [-0.2, 1, 92.303, 92.328, 92.297, 92.328],
  [0, 0.1, 93.239, 93.239, 93.224, 93.23],
  [0, 0.5, 92.849, 92.855, 92.838, 92.847],
  [0, 0.75, 92.308, 92.322, 92.303, 92.32],
  [0, 1, 91.49, 91.514, 91.491, 91.538],
  [0.2, 0.1, 92.534, 92.534, 92.526, 92.534],
  [0.2, 0.5, 92.094, 92.1, 92.091, 92.104],
  [0.2, 0.75, 91.486, 91.5, 91.489, 91.513],
  [0.2, 1, 90.57, 90.595, 90.581, 90.649],
  [0.5, 0.1, 91.291, 91.291, 91.297, 91.31],
  [0.5, 0.5, 90.765, 90.771, 90.777, 90.798],
  [0.5, 0.75, 90.041, 90.055, 90.061, 90.102],
  [0.5, 1, 88.962, 88.986, 88.987, 89.11],
];
const TABLE_2: Rows = [
  [0, 0.1, 93.239, 93.25, 93.223, 93.223],
  [0, 0.5, 92.859, 92.898, 92.844, 92.853],
  [0, 0.75, 92.342, 92.382, 92.326, 92.343],
  [0, 1, 91.576, 91.608, 91.561, 91.597],
];
const TABLE_3: Rows = [
  [0, 0.1, 93.245, 93.246, 92.227, 93.233],
  [0, 0.5, 93.029, 93.031, 92.939, 92.948],
  [0, 0.75, 92.736, 92.749, 92.557, 92.575],
  [0, 1, 92.308, 92.331, 92.001, 92.043],
];

/** Prints a table of one-year zero bonds, and returns how many of its printed lower bounds lie above the true price. */
function zeroBondTable(title: string, rows: Rows, meanReversion: number, start: "known" | "stationary"): number {
  const bond: InstrumentSpec = { type: "zero-bond", maturity: 1 };
  let broken = 0;
  const figures = rows.map(([drift, volatility, lb1, ub1, lb2, ub2]) => {
    const model: ModelSpec = { type: "lognormal-rate", rate: 0.07, drift, volatility, meanReversion, start };
    const [one, two] = [per100(model, bond, "conditioning"), per100(model, bond, "taylor-bounds")];
    const truth = per100(model, bond, "auto").price;
    if (lb1 > truth) broken++;
    return [drift, volatility, truth, one.lower, lb1, one.upper, ub1, two.lower, lb2, two.upper, ub2];
  });
  const bounds = ["LB1", "UB1", "LB2", "UB2"].flatMap((bound) => [bound, "printed"]);
  printTable(title, ["drift", "volatility", "true", ...bounds], figures);
  return broken;
}

const broken: number =
  zeroBondTable("Table 1: Brownian driver", TABLE_1, 0, "known") +
  zeroBondTable("Table 2: stationary Ornstein–Uhlenbeck driver", TABLE_2, 1, "stationary") +
  zeroBondTable("Table 3: Ornstein–Uhlenbeck driver from a known start", TABLE_3, 1, "known");
console.log(`\nThe printed LB1 is above the true price in ${broken} of 28 rows.`);

/** Each row is the volatility, then the printed calculated and simulated prices. With a risk-free rate the bond can default. */
function couponBondTable(title: string, rows: Rows, maturity: number, couponRate: number, riskFreeRate?: number): void {
  const recovery = riskFreeRate === undefined ? 0 : 0.5;
  const bond: InstrumentSpec = { type: "coupon-bond", maturity, couponRate, frequency: "continuous", recovery };
  const figures = rows.map(([volatility, calculated, simulated]) => {
    const modelAt = (rate?: number): ModelSpec =>
      rate === undefined
        ? { type: "lognormal-rate", rate: 0.07, volatility, meanReversion: 1 }
        : { type: "lognormal-hazard", riskFreeRate: rate, hazard: 0.07, volatility, meanReversion: 1 };
    const [bound, truth] = (["conditioning", "auto"] as const).map(
      (type) => per100(modelAt(riskFreeRate), bond, type).price,
    );
    const stated = per100(modelAt(riskFreeRate && 0.05), { ...bond, couponRate: 0.05 }, "auto").price;
    return [volatility, bound, calculated, truth, simulated, stated];
  });
  printTable(title, ["volatility", "bound", "printed", "true", "simulated", "as stated"], figures);
}

console.log(
  "\nTables 4.2 to 5.2 state a coupon and a risk-free rate of 5%, but their figures fit those in the titles.",
);
const ROOT_TENTH: number = Math.sqrt(0.1);
couponBondTable(
  "Table 4.1: one year, coupon 5%",
  [
    [0.1, 98.07985, 98.05825],
    [0.5, 97.68948, 97.82111],
    [0.75, 97.16662, 97.54738],
  ],
  1,
  0.05,
);
couponBondTable(
  "Table 4.2: with default, coupon 4%",
  [
    [0.1, 95.7805, 95.7549],
    [0.5, 95.6761, 95.652],
    [0.75, 95.5354, 95.4768],
  ],
  1,
  0.04,
  0.05,
);
couponBondTable(
  "Table 5.1: ten years, coupon 0.5%",
  [
    [0.1, 53.25209, 53.17027],
    [ROOT_TENTH, 52.58027, 52.4876],
    [0.5, 51.46158, 51.37964],
    [0.75, 49.1404, 49.1597],
  ],
  10,
  0.005,
);
couponBondTable(
  "Table 5.2: with default, coupon 0.4%, risk-free rate 0.5%",
  [
    [0.1, 74.6547, 74.65141],
    [ROOT_TENTH, 74.3201, 74.3066],
    [0.5, 73.795, 73.8483],
    [0.75, 72.705, 72.7103],
  ],
  10,
  0.004,
  0.005,
);

/** Each row is the correlation and the strike, then the printed first term, correction and simulated price. */
function optionTable(title: string, meanReversion: number, rows: Rows): void {
  const figures = rows.map(([correlation, strike, firstTerm, correction, simulated]) => {
    const terms = { spot: 1, riskFreeRate: 0.05, volatility: 0.1, volOfLogVariance: 1, meanReversion, correlation };
    const model: ModelSpec = { type: "lognormal-sv", ...terms };
    const call: InstrumentSpec = { type: "european-option", right: "call", expiry: 1, strike: strike / 100 };
    const [{ details, price: sum }, truth] = [per100(model, call, "conditioning"), per100(model, call, "auto").price];
    return [correlation, strike, details.firstTerm, firstTerm, details.correction, correction, sum, truth, simulated];
  });
  const headings = [
    "correlation",
    "strike",
    "first term",
    "printed",
    "correction",
    "printed",
    "sum",
    "true",
    "simulated",
  ];
  printTable(title, headings, figures);
}

optionTable("Table 6.1: calls, Brownian log variance", 0, [
  [0.75, 110, 2.321014, 0.440063, 2.79501],
  [0.5, 100, 6.703056, 0.18134, 6.887848],
  [-0.5, 100, 7.104181, 0.168977, 7.214149],
  [-0.75, 90, 14.852886, 0.136765, 15.024697],
]);
optionTable("Table 6.2: calls, mean reversion 0.1", 0.1, [
  [0.75, 110, 2.312387, 0.4122456, 2.963393],
  [0.5, 100, 6.69702, 0.1717737, 7.086679],
  [-0.5, 100, 7.085885, 0.1602199, 7.371216],
  [-0.75, 90, 14.84905, 0.25439755, 15.24523],
]);
optionTable("Table 6.3: calls, mean reversion 10", 10, [
  [0.75, 110, 2.180094, 0.053217, 2.299371],
  [0.5, 100, 6.74748, 0.025112, 6.803292],
  [-0.5, 100, 6.818265, 0.024318, 6.809635],
  [-0.75, 90, 14.611664, 0.027673, 14.625447],
]);
