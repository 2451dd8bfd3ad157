import { type ExercisePremium, exercisePremium } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { type AmericanValuation, americanValuation, boundedPremium, constantRate, REACH } from "../spread/american.js";
import { intrinsic } from "../spread/black.js";
import { type SpreadOption, signOf } from "../spread/option.js";
import { type LongstaffSchwartz, longstaffSchwartzGreeks, longstaffSchwartzPrice } from "./model.js";

/** A log spread with a smaller standard deviation is taken to follow its mean. */
const STILL: number = 1e-9;
const SCAN_POINTS: number = 256;
const SCAN_ROUNDS: number = 5;

/** The time at which a smooth function with few turns is largest, by scanning ever closer around the best point. */
function bestTime(value: (t: number) => number, expiry: number): number {
  let [from, to, best] = [0, expiry, 0];
  for (let round = 0; round < SCAN_ROUNDS; round++) {
    const step = (to - from) / SCAN_POINTS;
    for (let i = 0; i <= SCAN_POINTS; i++) if (value(from + i * step) > value(best)) best = from + i * step;
    [from, to] = [Math.max(best - step, 0), Math.min(best + step, expiry)];
  }
  return best;
}

/**
 * An American option under Longstaff–Schwartz with constant rates. The grid follows the mean of the log spread, so a
 * spread far from its long-run level needs no more points.
 * @example longstaffSchwartzAmerican(model, { right: "call", expiry: 1, strike: 0.022 }, 1e-6).price
 */
export function longstaffSchwartzAmerican(
  model: LongstaffSchwartz,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): AmericanValuation {
  const sign = signOf(option);
  const { spread, meanReversion: k, longRunLogSpread, volatility } = model;
  const { expiry, strike } = option;
  const rate = constantRate(model.rates);
  const valuation = longstaffSchwartzPrice(model, option);
  const distance = Math.log(spread) - longRunLogSpread;
  const asset = (t: number): number => spread * Math.exp(distance * Math.expm1(-k * t) - rate * t);
  const cash = (t: number): number => strike * Math.exp(-rate * t);
  const variance = model.logVariance(expiry);
  const deviation = Math.sqrt(variance);
  const payoff = intrinsic(sign, spread, strike);
  if (deviation < STILL) {
    const best = { ...option, expiry: bestTime((t) => sign * (asset(t) - cash(t)), expiry) };
    const european = {
      valuation: longstaffSchwartzPrice(model, best),
      greeks: () => longstaffSchwartzGreeks(model, best),
    };
    const { price, ...rest } = americanValuation(
      sign,
      spread,
      payoff,
      european,
      boundedPremium(REACH * deviation * asset(best.expiry)),
    );
    return { ...rest, price, amounts: { europeanPrice: valuation.price, exercisePremium: price - valuation.price } };
  }
  const reach = [REACH * deviation, REACH * deviation + variance] as const;
  const premium: ExercisePremium = exercisePremium(
    { sign, expiry, asset, cash, reach, focus: deviation },
    { drift: (x) => -k * x, variance: volatility * volatility },
    tolerance,
  );
  return americanValuation(
    sign,
    spread,
    payoff,
    { valuation, greeks: () => longstaffSchwartzGreeks(model, option) },
    premium,
  );
}
