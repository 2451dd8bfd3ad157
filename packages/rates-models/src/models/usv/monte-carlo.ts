import { type MonteCarloSettings, type PathBlock, type Row, simulate } from "@x/montecarlo";
import { decayIntegral } from "@x/special-fns";
import { type CashflowOption, intrinsicValue } from "../../claims/cashflow-option.js";
import { type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import { type Valuation, valuationOf } from "../../claims/valuation.js";
import { HEAVY_TAIL_WARNING, hasHeavyTail } from "../../methods/heavy-tails.js";
import { meanVariance } from "./bonds.js";
import { bondLaw } from "./fourier.js";
import { largestUntil, type Usv } from "./model.js";
import { defaultSteps, PERIOD_ROWS, type Period, periodOver } from "./paths.js";

export const FEWEST_STEPS: number = 32;
/** Jumps are rare if a path expects fewer than this. */
const RARE: number = 0.01;

/** How far the payments move in a usual life, or in one jump if jumps are rarer than that. */
function typicalMove({ factors, jumps }: Usv, { tenors, forwards }: ForwardOption, life: number): number {
  const exposure = (decay: number): number =>
    forwards.reduce((sum, forward, m) => sum + Math.abs(forward) * decayIntegral(decay, tenors[m]), 0);
  const moves = [
    ...factors.map((factor) => {
      // A variance that starts near 0 seldom escapes, but then reaches about this level.
      const escaped = {
        ...factor,
        variance: Math.max(factor.variance, (largestUntil(factor, life, (one) => one.volOfVariance) ** 2 * life) / 2),
      };
      return exposure(factor.decay) * Math.sqrt(meanVariance(escaped, life));
    }),
    ...jumps.map(
      ({ intensity, mean, volatility, decay }) =>
        exposure(decay) * Math.hypot(mean, volatility) * Math.sqrt(1 + intensity * life),
    ),
  ];
  return Math.hypot(...moves);
}

/** Leaves the payoff in the first row, and returns the value of the payments. */
function settle(block: PathBlock, option: ForwardOption, sign: number, logs: readonly Row[], rest?: Row): Row[] {
  const { forwards, strike } = option;
  const [payoff, value] = [block.row(), block.row()];
  for (let m = 0; m < logs.length; m++) block.addExponential(value, forwards[m], 1, logs[m], 0, logs[m]);
  if (rest === undefined) block.positivePart(payoff, -sign * strike, sign, value);
  else block.black(payoff, sign, value, strike, rest);
  return [payoff, value];
}

/**
 * Simulates an option whose bonds `period` moves. With controls on, the side that is out of the money is simulated and
 * parity gives the other; where the longest bond has a `heavy` tail it is always the side that is bounded.
 */
export function simulatePeriod(
  model: Usv,
  option: ForwardOption,
  period: Period,
  heavy: boolean,
  life: number,
  steps: number,
  settings: MonteCarloSettings,
): Valuation {
  const { forwards, strike, discount } = option;
  const forward = forwards.reduce((sum, one) => sum + one);
  const cheaper = settings.controlVariates === false ? option.sign : forward > strike ? -1 : 1;
  const sign = heavy ? (forwards[forwards.length - 1] > 0 ? -1 : 1) : cheaper;
  const lognormal = forwards.length === 1 && forward > 0 && strike > 0;
  const sample = (block: PathBlock): Row[] => {
    const variances = model.factors.map(({ variance }) => block.row(variance));
    const logs = forwards.map(() => block.row());
    const rest = lognormal ? block.row() : undefined;
    const rows = Array.from({ length: PERIOD_ROWS }, () => block.row());
    period.advance(block, variances, logs, rows, rest);
    return settle(block, option, sign, logs, rest);
  };
  // A control's mean would miss the jumps that were not drawn, and its slope would magnify that.
  const controlled = !heavy && model.jumps.every(({ intensity }) => intensity * life > RARE);
  const scale = typicalMove(model, option, life);
  const estimate = simulate(
    { drivers: period.drivers, controlMeans: controlled ? [forward] : [], scale, sample },
    { ...settings, tolerance: settings.tolerance && settings.tolerance / discount },
  );
  if (heavy && forwards.some((one) => sign * one > 0)) estimate.warnings.push(HEAVY_TAIL_WARNING);
  const known = sign === option.sign ? 0 : discount * option.sign * (forward - strike);
  const { price, error, details, warnings } = valuationOf(estimate, discount, known);
  return {
    price: Math.max(price, 0),
    error: error + discount * option.rounding,
    details: { ...details, steps },
    warnings,
  };
}

/**
 * Monte Carlo under the forward measure of the expiry, with Andersen's step for each variance. For one payment, what
 * is normal given the variances and the jumps is integrated out. The control is the value of the payments.
 */
export function usvMonteCarlo(model: Usv, option: CashflowOption, settings: MonteCarloSettings = {}): Valuation {
  const { expiry } = option;
  if (expiry === 0 || model.factors.length + model.jumps.length === 0) return intrinsicValue(model, option);
  const forward = forwardOption(model, option);
  const { tenors } = forward;
  const steps = settings.steps ?? defaultSteps(model, expiry, FEWEST_STEPS);
  const heavy = hasHeavyTail(() => bondLaw(model, expiry, tenors[tenors.length - 1]).logMoment);
  return simulatePeriod(
    model,
    forward,
    periodOver(model, { from: 0, to: expiry }, tenors, steps),
    heavy,
    expiry,
    steps,
    settings,
  );
}
