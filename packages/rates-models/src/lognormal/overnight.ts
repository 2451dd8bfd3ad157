import { type LognormalProcess, lattice, stateVariance } from "@x/conditioning";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { type CashflowOption, DEFAULT_TOLERANCE, signOf, type Valuation, type WeightedOption } from "../cashflows.js";
import { NO_TIME_VALUE, type Period, periodOf, type TimeValue, timeValue } from "./compounding.js";
import { heldLong, type Settlement, stripValue } from "./lattice-options.js";
import type { LognormalRate } from "./model.js";
import { optionLimit, UNPINNED } from "./pinning.js";

/** The fourth moment's term is at most about this share of the second's, for each unit of the rate's log variance. */
const NEXT_TERM_SHARE: number = 0.15;
/** The curvature's term takes the variance at one typical point, and is off by up to this share. */
const CURVATURE_SHARE: number = 0.25;

/** Falls from 1 as the state at the start of a period outweighs its own noise, and smooths what conditioning leaves out. */
function ownShare(process: LognormalProcess, { expiry, cashflows }: CashflowOption): number {
  const [a, length] = [process.meanReversion, cashflows[0].time - expiry];
  const own = 2 * decayConvolution([0, 0, a, 2 * a], length);
  return Math.sqrt(own / (own + (stateVariance(process, expiry) * decayIntegral(a, length) ** 2) / 8));
}

/**
 * Caplets and floorlets on the compounded overnight rate: `lognormalOptions` with exp(−∫r) from each expiry to its one
 * payment in place of the bond. The lattice carries the state, and conditioning to third order each period.
 */
export function lognormalOvernight(
  { process }: LognormalRate,
  strip: readonly WeightedOption[],
  tolerance: number = DEFAULT_TOLERANCE,
): Valuation {
  const periods = new Map<CashflowOption, Period>();
  const deviationOver = ({ expiry, cashflows }: CashflowOption): number =>
    Math.sqrt(decayIntegral(2 * process.meanReversion, cashflows[0].time - expiry));
  for (const { option } of strip) {
    const [{ time, amount }] = option.cashflows;
    // The rate is positive, so the option can end on either side of the money only if the payment outweighs the strike.
    if (amount / option.strike > 1 && process.volatility * deviationOver(option) > 1e-12)
      periods.set(option, periodOf(process, option.expiry, time - option.expiry));
  }
  const settlement =
    (worth: (option: CashflowOption, gap: number, value: TimeValue) => number): Settlement =>
    (option, gapAt) => {
      const period = periods.get(option);
      const at = (state: number): number => {
        const gap = gapAt(state);
        const side = gap * option.strike > 0 ? 1 : -1;
        return worth(option, gap, period ? timeValue(period, option, state, side) : NO_TIME_VALUE);
      };
      return { at, grain: deviationOver(option) / 2 };
    };
  const whole = settlement((option, gap, { value }) => Math.max(signOf(option) * gap, 0) + value);
  const nextTerm = settlement((option, _gap, { kink, curvature }) => {
    const variance = (process.volatility * deviationOver(option)) ** 2 * ownShare(process, option);
    return NEXT_TERM_SHARE * variance * Math.abs(kink) + CURVATURE_SHARE * Math.abs(curvature);
  });
  const { value, error } = optionLimit(process, tolerance, (grid, pin) => stripValue(process, grid, strip, whole, pin));
  const long = strip.map(({ weight, option }) => ({ weight: Math.abs(weight), option }));
  const neglected = stripValue(process, lattice(process, { level: 1, work: 0 }), long, nextTerm, UNPINNED);
  return { price: heldLong(strip, value), error: error + neglected };
}
