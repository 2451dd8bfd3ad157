import { type Estimate, type MonteCarloSettings, type PathBlock, type Row, simulate } from "@x/montecarlo";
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

/** Draws both exactly, in one step. A call is a put and a forward, which is the control: the put's payoff has no tail. */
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
  const side = settings.controlVariates === false || forward < strike * Math.exp(-spreadVariance) ? sign : -1;
  const sample = (block: PathBlock): readonly Row[] => {
    const [spread, weight] = [block.row(), block.row()];
    block.normals(spread, 0);
    block.normals(weight, 1);
    block.combine(weight, -rateVariance / 2, -shared, spread, -own, weight);
    block.exp(weight, 0, 1, weight);
    block.exp(spread, Math.log(forward) + covariance - spreadVariance / 2, deviation, spread);
    const payoff = block.row();
    block.positivePart(payoff, -side * strike, side, spread);
    block.multiply(payoff, payoff, weight);
    block.multiply(spread, spread, weight);
    return [payoff, weight, spread];
  };
  // The sample says little about the mean of a wide lognormal, so only a narrow spread is regressed on.
  const controlMeans = spreadVariance < 1 ? [1, forward] : [1];
  const tolerance = settings.tolerance === undefined ? undefined : settings.tolerance / discount;
  const estimate = simulate({ drivers: [1, 1], controlMeans, sample }, { ...settings, tolerance });
  return simulatedValuation(estimate, discount, side === sign ? 0 : discount * (forward - strike));
}
