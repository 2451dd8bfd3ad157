// How option prices depend on the correlation between rates and their variance (Repplinger, chapter 7).
// The volatility of variance bends the smile, and the correlation tilts it. No bond price moves.
import { type ModelSpec, price, priceStrikes } from "@x/pricers";

const CORRELATIONS: readonly number[] = [-1, -0.5, 0, 0.5, 1];
const RATES: readonly number[] = [0.02, 0.03, 0.04, 0.05, 0.06];
const BOND_STRIKES: readonly number[] = [0.76, 0.79, 0.82, 0.85, 0.88];
const curve = { type: "flat", rate: 0.04 } as const;

function model(correlation: number, volOfVariance: number): ModelSpec {
  const variance = { variance: 1, varianceMeanReversion: 1.5, longRunVariance: 1, volOfVariance, correlation };
  return { type: "usv", factors: [{ volatility: 0.012, decay: 0.1, ...variance }] };
}

function printTable(title: string, strikes: readonly number[], row: (model: ModelSpec) => number[]): void {
  const print = (label: string, cells: readonly string[]): void =>
    console.log(label.padEnd(18) + cells.map((cell) => cell.padStart(8)).join(""));
  const inBasisPoints = (values: number[]): string[] => values.map((value) => (1e4 * value).toFixed(1));
  console.log(`\n${title}`);
  print("strike", strikes.map(String));
  print("steady variance", inBasisPoints(row(model(0, 0))));
  for (const correlation of CORRELATIONS)
    print(`correlation ${correlation}`, inBasisPoints(row(model(correlation, 1.2))));
}

printTable("Price of a 1-year call on a 6-year bond, in basis points", BOND_STRIKES, (model) => {
  const instrument = { type: "zero-bond-option", right: "call", expiry: 1, maturity: 6, strike: "atm" } as const;
  return priceStrikes({ curve, model, instrument }, BOND_STRIKES).map((result) => result.price);
});

printTable("Normal volatility of a 2x5 swaption, in basis points a year", RATES, (model) =>
  RATES.map((fixedRate) => {
    const instrument = { type: "swaption", side: "payer", expiry: 2, tenor: 5, frequency: 2, fixedRate } as const;
    return price({ curve, model, instrument }).details.normalVolatility;
  }),
);
