import { type Calibration, calibrate } from "@x/calibration";
import { buildCurve, parseTerm } from "@x/curves";
import type { ModelSpec } from "@x/pricers";
import { type EuroMarket, euroMarket } from "../euro-quotes.js";
import { runQuantLib } from "../peers.js";
import { duration, reportFigure, reportRatio } from "../report.js";
import { twoFactors } from "../requests.js";

/** `twoFactors(1)` in the order of QuantLib's G2. */
const G2_START: readonly number[] = [0.5, 0.012, 0.05, 0.009, -0.7];

/** One cold run, as a user has it: all the starts, and the compiler's warm-up. */
function timedFit(model: ModelSpec, market: EuroMarket): Calibration & { seconds: number } {
  const before = process.cpuUsage();
  const fit = calibrate({ model, ...market });
  const { user, system } = process.cpuUsage(before);
  if (!fit.converged) throw new Error(`${model.type} did not converge`);
  return { ...fit, seconds: (user + system) / 1e6 };
}

function quantLibFit({ curve, quotes }: EuroMarket): { seconds: number; rmsError: number } {
  const { discount } = buildCurve(curve);
  const months = (term: string): number => Math.round(12 * (parseTerm(term) ?? Number.NaN));
  const job = {
    start: G2_START,
    monthlyDiscounts: Array.from({ length: 12 * 61 }, (_, month) => discount(month / 12)),
    quotes: quotes.map(({ instrument, value }) => {
      const { expiry, tenor } = instrument as { expiry: string; tenor: string };
      return [months(expiry), months(tenor), value];
    }),
  };
  return runQuantLib("quantlib_calibration.py", JSON.stringify(job));
}

function basisPoints(error: number): string {
  return `${(1e4 * error).toFixed(4)} bp`;
}

export async function run(): Promise<void> {
  const market = await euroMarket();
  const ours = timedFit(twoFactors(1), market);
  const theirs = quantLibFit(market);
  reportRatio(`two factors to ${market.quotes.length} euro swaptions`, ours.seconds, "QuantLib G2", theirs.seconds);
  reportFigure(
    "  its root-mean-square error",
    basisPoints(ours.rmsError),
    `QuantLib's is ${basisPoints(theirs.rmsError)}`,
  );
  void duration;
}
