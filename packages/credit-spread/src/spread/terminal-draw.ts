import { type Estimate, type MonteCarloSettings, type PathBlock, type Row, simulate } from "@x/montecarlo";
import { rounding } from "./black.js";
import type { SpreadValuation } from "./option.js";

/** A spread at expiry and a discount factor that are jointly lognormal. */
export interface TerminalLaw {
  /** The mean of the spread under the forward measure. */
  readonly forward: number;
  readonly discount: number;
  readonly spreadVariance: number;
  /** The variance of ∫r dt, and its covariance with ln S. */
  readonly rateVariance: number;
  readonly covariance: number;
}

export function simulatedValuation(estimate: Estimate, scale: number, known: number = 0): SpreadValuation {
  return {
    price: Math.max(known + scale * estimate.mean, 0),
    error: scale * estimate.standardError,
    method: "monte-carlo",
    details: { paths: estimate.paths },
    warnings: estimate.warnings,
  };
}

/** Standard deviations past which a payoff's chance underflows. */
const FARTHEST_SHIFT: number = 30;
/** Past this deviation the payoff is all but constant, save on paths that may be too rare to be drawn. */
const WIDE: number = 3;

/**
 * Draws both exactly, in one step. Unless control variates are off, it simulates whichever of the call and the put is
 * out of the money, with the draws moved to its strike, and gets the other from the forward.
 */
export function terminalMonteCarlo(
  sign: number,
  strike: number,
  law: TerminalLaw,
  settings: MonteCarloSettings,
): SpreadValuation {
  const { forward, discount, spreadVariance, rateVariance, covariance } = law;
  const deviation = Math.sqrt(spreadVariance);
  const shared = deviation > 0 ? covariance / deviation : 0;
  const own = Math.sqrt(Math.max(rateVariance - shared * shared, 0));
  const median = Math.log(forward) + covariance - spreadVariance / 2;
  const plain = settings.controlVariates === false || deviation === 0;
  // Most of a wide call's value lies on paths too rare to be drawn, so without the shift the put is simulated.
  const side = plain ? (deviation > 1 ? -1 : sign) : forward < strike ? 1 : -1;
  const atStrike = (Math.log(strike) - median) / deviation;
  const aim = side > 0 ? Math.max(atStrike, deviation) : Math.min(atStrike, 0);
  const shift = plain ? 0 : Math.min(Math.max(aim, -FARTHEST_SHIFT), FARTHEST_SHIFT);
  const sample = (block: PathBlock): readonly Row[] => {
    const [payoff, weight] = [block.row(), block.row()];
    block.normals(payoff, 0);
    block.normals(weight, 1);
    block.combine(weight, -rateVariance / 2 - shared * shift, -shared - shift, payoff, -own, weight);
    block.exp(weight, (-shift * shift) / 2, 1, weight);
    block.exp(payoff, median + deviation * shift, deviation, payoff);
    block.positivePart(payoff, -side * strike, side, payoff);
    block.multiply(payoff, payoff, weight);
    return [payoff];
  };
  const tolerance = settings.tolerance === undefined ? undefined : settings.tolerance / discount;
  const scale = deviation > WIDE ? Math.min(forward, strike) : 0;
  const estimate = simulate({ drivers: [1, 1], scale, sample }, { ...settings, tolerance });
  const valuation = simulatedValuation(estimate, discount, side === sign ? 0 : sign * discount * (forward - strike));
  return { ...valuation, error: valuation.error + rounding(discount * forward, discount * strike) };
}
