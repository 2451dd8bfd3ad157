// Euro quotes of 2016-02-05. The few figures here are rounded from the Open Source Risk Engine's example market,
// © Quaternion Risk Management Ltd, under the three-clause BSD licence. ORE_QUOTES may name that day's whole file.
import { readFileSync } from "node:fs";
import type { Quote } from "@x/calibration";
import type { CurveSpec } from "@x/curves";
import { readCurve, readQuotes } from "@x/market-data";
import { oreQuotes } from "./ore-quotes.js";

export interface EuroMarket {
  readonly curve: CurveSpec;
  readonly quotes: readonly Quote[];
}

const OVERNIGHT_SWAPS: CurveSpec = {
  type: "par",
  times: [1, 2, 3, 5, 7, 10, 15, 20, 30, 50],
  yields: [-0.00313, -0.00347, -0.0031, -0.00175, 0.00051, 0.00388, 0.00736, 0.0089, 0.00969, 0.00921],
  frequency: 1,
};
const TENORS: readonly string[] = ["1y", "2y", "5y", "10y", "20y"];
const BASIS_POINTS: readonly (readonly [expiry: string, volatilities: readonly number[]])[] = [
  ["3m", [33.4, 35.2, 49.7, 66.7, 80.2]],
  ["1y", [35.4, 38.9, 52.7, 69.8, 79.2]],
  ["2y", [47.3, 49.8, 59.6, 72.7, 77.5]],
  ["5y", [70.1, 71.2, 74.4, 78.2, 73.6]],
  ["10y", [76.7, 76.4, 77.0, 76.1, 68.5]],
  ["20y", [72.0, 73.6, 72.2, 69.6, 59.9]],
];

export async function euroMarket(): Promise<EuroMarket> {
  const name = oreQuotes(/^2016-?02-?05/m);
  if (name) {
    const file = { name, bytes: readFileSync(name) };
    const { quotes, curveName } = await readQuotes(file, { quoteSet: "EUR-swaption-normal" });
    return { quotes, curve: (await readCurve([file], { curveName })).curve };
  }
  const quotes = BASIS_POINTS.flatMap(([expiry, row]) =>
    row.map(
      (volatility, i): Quote => ({
        instrument: { type: "swaption", side: "payer", expiry, tenor: TENORS[i], frequency: 1, fixedRate: "atm" },
        measure: "normalVolatility",
        value: volatility / 1e4,
      }),
    ),
  );
  return { curve: OVERNIGHT_SWAPS, quotes };
}
