import { blackFormula } from "@x/special-fns/internal";
import { stepWidth } from "../lattice/transition.js";
import type { PathRows, PathSimulation } from "../process/path-rows.js";
import { type LognormalVolatility, requireLognormalVolatility } from "./model.js";

const FEWEST_STEPS: number = 32;
const MOST_DEFAULT_STEPS: number = 4000;
/** With a smaller exponent, (exp(q·V) − 1)/q would cancel, and V is as good. */
const LINEAR_EXPONENT: number = 1e-8;

function defaultSteps({ meanReversion, volOfLogVariance }: LognormalVolatility, expiry: number): number {
  const stepsAYear = Math.max(24, 12 * meanReversion * (1 + volOfLogVariance), 16 * volOfLogVariance ** 2);
  return Math.min(MOST_DEFAULT_STEPS, Math.max(FEWEST_STEPS, Math.ceil(stepsAYear * expiry)));
}

/**
 * The simulation of a European put under lognormal volatility. Only the driver V is drawn: given its path the log price
 * is normal, and depends on P = ∫ exp(2q·V) dt and Q = ∫ exp(q·V) dW, where q is half of `volOfLogVariance`. The
 * controls are a like put at constant volatility, and ∫ V dt. A call's payoff may have no variance to speak of, so
 * take it from the put and `martingaleDefect`.
 * @internal
 */
export function volatilityPutSimulation(
  model: LognormalVolatility,
  { expiry, strike }: { readonly expiry: number; readonly strike: number },
  steps: number = defaultSteps(model, expiry),
): PathSimulation {
  requireLognormalVolatility(model, { right: "put", expiry, strike });
  const { spot, volatility, meanReversion } = model;
  const q = model.volOfLogVariance / 2;
  const length = expiry / steps;
  const [slope, width] = [Math.exp(-meanReversion * length), stepWidth(meanReversion, length)];
  // The nodes of V explain only this share of the variance of W. The rest joins the asset's own noise.
  const halfDecay = (meanReversion * length) / 2;
  const share = halfDecay > 0 ? Math.tanh(halfDecay) / halfDecay : 1;
  const reversion = meanReversion * share;
  const skew = model.correlation * volatility;
  const explained = skew * skew * share;
  const discounted = strike * Math.exp(-model.riskFreeRate * expiry);
  // A control that pays on only a few paths would get a wild weight, so its strike stays near the money.
  const controlStrike = Math.max(discounted, spot * Math.exp(-volatility * Math.sqrt(expiry)));

  function putGiven<Row>(block: PathRows<Row>, struck: number, p: Row, noise: Row): Row {
    block.combine(noise, 0, skew, noise, -explained / 2, p);
    block.exp(noise, Math.log(spot), 1, noise);
    block.affine(p, 0, volatility * volatility - explained, p);
    block.black(noise, -1, noise, struck, p);
    return noise;
  }

  function sample<Row>(block: PathRows<Row>): Row[] {
    const [v, level, normals, area] = [block.row(), block.row(), block.row(), block.row()];
    const [p, noise] = [block.row(length / 2), block.row((-q * length) / 4)];
    for (let k = 1; k <= steps; k++) {
      const weight = k === steps ? length / 2 : length;
      block.normals(normals);
      block.combine(v, 0, slope, v, width, normals);
      block.exp(level, 0, q, v);
      block.addScaled(area, weight, v);
      block.addProduct(p, weight, level, level);
      // Itô: Q = (exp(q·V(T)) − 1)/q + ∫ (meanReversion·V − q/2) exp(q·V) dt.
      block.affine(normals, -q / 2, reversion, v);
      block.addProduct(noise, weight, normals, level);
    }
    if (q * Math.sqrt(expiry) < LINEAR_EXPONENT) block.addScaled(noise, 1, v);
    else block.combine(noise, -1 / q, 1, noise, 1 / q, level);
    block.addScaled(v, reversion, area);
    return [putGiven(block, discounted, p, noise), putGiven(block, controlStrike, block.row(expiry), v), area];
  }

  const constant = blackFormula(-1, spot, controlStrike, volatility * volatility * expiry);
  const scale = Math.min(spot, Math.abs(discounted)) * Math.min(1, volatility * Math.sqrt(expiry));
  return { steps, drivers: [steps], controlMeans: [constant, 0], scale, sample };
}
