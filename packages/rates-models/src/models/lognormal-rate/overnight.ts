import { type LognormalProcess, stateVariance, withScale } from "@x/conditioning";
import { isQuiet, latticeOn, sharesOver } from "@x/conditioning/internal";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { type CashflowOption, signOf, type WeightedOption } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { NO_TIME_VALUE, type Period, periodOf, type TimeValue, timeValue } from "./compounding.js";
import { optionLimit, UNMATCHED } from "./forward-matching.js";
import { floorAtZeroIfLong, type Settlement, stripDates, stripValue } from "./lattice-options.js";
import type { LognormalRate } from "./model.js";

/** The fourth moment's term is at most about this share of the second's, for each unit of the rate's log variance. */
const NEXT_TERM_SHARE: number = 0.15;
/**
 * The curvature's term takes the variance at one typical point, and is off by up to this share. Both shares are
 * empirical; the sweep of overnight caps checks them only to the noise of a simulation.
 */
const CURVATURE_SHARE: number = 0.25;

/** The variance that a period's own noise gives to the integral of the state over it. */
function ownVariance(process: LognormalProcess, from: number, to: number): number {
  const a = process.meanReversion;
  const since = (time: number): number => 2 * decayConvolution([0, 0, a, 2 * a], to - time);
  return sharesOver(process, from, to).reduce(
    (sum, part) => sum + part.parameters ** 2 * (since(part.from) - since(part.to)),
    0,
  );
}

/** How far a period's own noise moves the state. A changing volatility counts as it does in the compounded rate. */
function ownDeviation(process: LognormalProcess, { expiry, cashflows: [{ time }] }: CashflowOption): number {
  const share = ownVariance(process, expiry, time) / ownVariance({ ...process, noise: undefined }, expiry, time);
  return Math.sqrt(share * decayIntegral(2 * process.meanReversion, time - expiry));
}

/** Falls from 1 as the state at the start of a period outweighs its own noise, and smooths what conditioning leaves out. */
function ownShare(process: LognormalProcess, { expiry, cashflows }: CashflowOption): number {
  const [a, length] = [process.meanReversion, cashflows[0].time - expiry];
  const own = ownVariance(process, expiry, cashflows[0].time);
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
  const dates = stripDates(strip);
  const scaled = withScale(process, Math.max(...dates));
  const deviationOver = (option: CashflowOption): number => ownDeviation(process, option);
  for (const { option } of strip) {
    const [{ time, amount }] = option.cashflows;
    // The rate is positive, so the option can end on either side of the money only if the payment outweighs the strike.
    const moves =
      process.volatility * deviationOver(option) > 1e-12 && !isQuiet(process, { from: option.expiry, to: time });
    if (amount / option.strike > 1 && moves) periods.set(option, periodOf(scaled, option.expiry, time - option.expiry));
  }
  const settlement =
    (worth: (option: CashflowOption, exercise: number, value: TimeValue) => number): Settlement =>
    (option, exerciseAt) => {
      const period = periods.get(option);
      const at = (state: number): number => {
        const exercise = exerciseAt(state);
        const side = exercise * option.strike > 0 ? 1 : -1;
        return worth(option, exercise, period ? timeValue(period, option, state, side) : NO_TIME_VALUE);
      };
      return { at, grain: period ? deviationOver(option) / 2 : Number.POSITIVE_INFINITY };
    };
  const whole = settlement((option, exercise, { value }) => Math.max(signOf(option) * exercise, 0) + value);
  const nextTerm = settlement((option, _gap, { kink, curvature }) => {
    if (!periods.has(option)) return 0;
    const variance = (process.volatility * deviationOver(option)) ** 2 * ownShare(process, option);
    return NEXT_TERM_SHARE * variance * Math.abs(kink) + CURVATURE_SHARE * Math.abs(curvature);
  });
  const { value, error } = optionLimit(process, dates, tolerance, (grid, match) =>
    stripValue(process, grid, strip, whole, match),
  );
  const long = strip.map(({ weight, option }) => ({ weight: Math.abs(weight), option }));
  const neglected = stripValue(process, latticeOn(process, { level: 1, work: 0 }, dates), long, nextTerm, UNMATCHED);
  return { price: floorAtZeroIfLong(strip, value), error: error + neglected };
}
