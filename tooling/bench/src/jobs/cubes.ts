import { readFileSync } from "node:fs";
import type { Calibration } from "@x/calibration";
import { type PricingRequest, priceAll, type UsvSpec } from "@x/pricers";
import { openDesk, TENOR } from "../command.js";
import { oreQuotes } from "../ore-quotes.js";
import { cpuSeconds, duration, reportFigure, reportScale } from "../report.js";

const FACTOR: UsvSpec["factors"][number] = {
  volatility: 0.01,
  decay: 0.1,
  variance: 1,
  varianceMeanReversion: 0.8,
  longRunVariance: 1,
  volOfVariance: 1,
  correlation: 0.3,
};
const FLAGS: string = "--changes 3m,1y,2y,5y,10y --strikes=-200bp:200bp --deviations 2 --expiries :20y --tenors 1y:30y";

/** Each fit must reach its error, in basis points, within its seconds. */
const FITS: readonly { set: string; factors: number; error: number; seconds: number }[] = [
  { set: "EUR", factors: 1, error: 2.1, seconds: 10 },
  { set: "SOFR", factors: 1, error: 5.4, seconds: 10 },
  { set: "SOFR", factors: 2, error: 4, seconds: 60 },
];

function cube(scale: number): PricingRequest[] {
  const model: UsvSpec = { type: "usv", factors: [{ ...FACTOR, volatility: scale * FACTOR.volatility }] };
  const curve = { type: "flat", rate: 0.04 } as const;
  return [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20].flatMap((expiry) =>
    [1, 2, 3, 5, 7, 10, 15, 20, 25, 30].flatMap((tenor) =>
      [-2, -1.5, -1, -0.5, 0, 0.25, 0.5, 1, 1.5, 2].map((steps): PricingRequest => {
        const fixedRate = 0.04 + 0.004 * steps * Math.sqrt(expiry);
        return {
          curve,
          model,
          instrument: { type: "swaption", side: "payer", expiry, tenor, frequency: 1, fixedRate },
        };
      }),
    ),
  );
}

function reportFits(quotes: string): void {
  const desk = openDesk();
  try {
    const missed = FITS.filter(({ set, factors, error, seconds }) => {
      const start = desk.file("start.json", JSON.stringify({ type: "usv", factors: Array(factors).fill(FACTOR) }));
      const output = desk.file("fit.json", "");
      const call = [TENOR, "calibrate", `${quotes}#${set}-swaption-normal`, "--model", start, "--output", output];
      const [taken] = desk.race(factors > 1 ? 1 : 2, [...call, ...FLAGS.split(" ")]);
      const fit: Calibration = JSON.parse(readFileSync(output, "utf8"));
      const remark = `root-mean-square error ${(1e4 * fit.rmsError).toFixed(2)} bp; the goal is ${error} bp in ${seconds} s`;
      reportFigure(`${factors}-factor USV to ${fit.quotes.length} ${set} quotes, cold`, duration(taken), remark);
      return !(1e4 * fit.rmsError <= error && taken <= seconds);
    });
    if (missed.length > 0) throw new Error(`${missed.length} of the fits missed their goals`);
  } finally {
    desk.close();
  }
}

export function run(): void {
  const name = oreQuotes(/^2025-?02-?10.SWAPTION\/RATE_NVOL\/EUR/m);
  if (name) reportFits(name);
  else console.log("  Name ORE's quotes of 2025-02-10 in ORE_QUOTES to time the fits to its two cubes.");
  if (!priceAll(cube(1)).every((row) => "price" in row && row.warnings.length === 0))
    throw new Error("the cube is not priced to its tolerance");
  const seconds = cpuSeconds((scale) => priceAll(cube(scale)));
  reportScale("a USV swaption in a cube of 1,000", seconds / 1000);
}
