// The option formulas of Black (1976) and Bachelier (1900), undiscounted. `sign` is 1 for a call and −1 for a put.
import { normalCdf, normalPdf } from "./normal.js";

/** The option that is out of the money has the same time value as its twin, and no intrinsic value to cancel against. */
function withIntrinsic(sign: number, forward: number, strike: number, timeValue: number): number {
  return Math.max(sign * (forward - strike), 0) + Math.max(timeValue, 0);
}

/**
 * An option on a lognormal variable whose logarithm has the given variance. The forward and the strike may have any
 * signs: if they differ, there is no time value.
 */
export function blackFormula(sign: number, forward: number, strike: number, variance: number): number {
  if (!(variance > 0 && forward / strike > 0 && strike !== 0)) return withIntrinsic(sign, forward, strike, 0);
  const low = Math.min(Math.abs(forward), Math.abs(strike));
  const high = Math.max(Math.abs(forward), Math.abs(strike));
  const deviation = Math.sqrt(variance);
  const d = Math.log(low / high) / deviation;
  const timeValue = low * normalCdf(d + deviation / 2) - high * normalCdf(d - deviation / 2);
  return withIntrinsic(sign, forward, strike, timeValue);
}

/** An option on a normal variable of the given variance. */
export function bachelierFormula(sign: number, forward: number, strike: number, variance: number): number {
  if (!(variance > 0)) return withIntrinsic(sign, forward, strike, 0);
  const deviation = Math.sqrt(variance);
  const d = -Math.abs(forward - strike) / deviation;
  return withIntrinsic(sign, forward, strike, deviation * (normalPdf(d) + d * normalCdf(d)));
}

/** The derivative of either formula by the standard deviation, which must be positive. */
export function optionVega(lognormal: boolean, forward: number, strike: number, deviation: number): number {
  return lognormal
    ? forward * normalPdf(Math.log(forward / strike) / deviation + deviation / 2)
    : normalPdf((forward - strike) / deviation);
}
