import { type Calibration, calibrate } from "@x/calibration";
import { buildCurve, parseTerm } from "@x/curves";
import type { ModelSpec } from "@x/pricers";
import { type EuroMarket, euroMarket } from "../euro-quotes.js";
import { runPeer } from "../peers.js";
import { cpuSeconds, duration, reportFigure, reportRatio } from "../report.js";
import { twoFactors } from "../requests.js";

const USV_START: ModelSpec = {
  type: "usv",
  factors: [
    {
      volatility: 0.01,
      decay: 0.05,
      variance: 1,
      varianceMeanReversion: 0.5,
      longRunVariance: 1,
      volOfVariance: 0.6,
      correlation: 0,
    },
  ],
};

/** One run with all its starts. The time of the compiler's threads counts too. */
function timedFit(model: ModelSpec, market: EuroMarket): Calibration & { seconds: number } {
  const before = process.cpuUsage();
  const fit = calibrate({ model, ...market });
  const { user, system } = process.cpuUsage(before);
  if (!fit.converged) throw new Error(`${model.type} did not converge`);
  return { ...fit, seconds: (user + system) / 1e6 };
}

function quantLibFit({ curve, quotes }: EuroMarket): { seconds: number; rmsError: number; parameters: number[] } {
  const { discount } = buildCurve(curve);
  const months = (term: string): number => Math.round(12 * (parseTerm(term) ?? Number.NaN));
  const discounts = Array.from({ length: 12 * 61 }, (_, month) => discount(month / 12));
  const terms = quotes.flatMap(({ instrument, value }) => {
    const { expiry, tenor } = instrument as { expiry: string; tenor: string };
    return [months(expiry), months(tenor), value];
  });
  const input = [discounts.length, ...discounts, ...terms].join(" ");
  const [seconds, rmsError, ...parameters] = runPeer("quantlib_calibration", [], input);
  return { seconds, rmsError, parameters };
}

function basisPoints(error: number): string {
  return `${(1e4 * error).toFixed(4)} bp`;
}

export async function run(): Promise<void> {
  const market = await euroMarket();
  const name = `${market.quotes.length} euro swaptions`;
  const cold = timedFit(twoFactors(1), market);
  const warm = cpuSeconds((scale) => calibrate({ model: twoFactors(scale), ...market }));
  const theirs = quantLibFit(market);
  reportRatio(`two factors to ${name}`, warm, "QuantLib G2", theirs.seconds);
  reportRatio("  the first fit of a process", cold.seconds, "QuantLib G2", theirs.seconds);
  const [a, sigma, b, eta, rho] = theirs.parameters;
  const factors = [
    { volatility: sigma, decay: a },
    { volatility: eta, decay: b },
  ];
  const model: ModelSpec = {
    type: "gaussian-hjm",
    factors,
    correlation: [
      [1, rho],
      [rho, 1],
    ],
  };
  // QuantLib's 16-interval rule has an error of its own, which its search can fit to.
  const repriced = calibrate({ model, ...market, fix: ["factors", "correlation"] }).rmsError;
  const remark = `QuantLib's is ${basisPoints(theirs.rmsError)}, or ${basisPoints(repriced)} at true prices`;
  reportFigure("  root-mean-square error", basisPoints(cold.rmsError), remark);
  const usv = timedFit(USV_START, market);
  reportFigure(`USV to ${name}`, duration(usv.seconds), `root-mean-square error ${basisPoints(usv.rmsError)}`);
}
