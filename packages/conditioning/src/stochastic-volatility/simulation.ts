import { blackFormula } from "@x/special-fns/internal";
import { stepWidth } from "../lattice/transition.js";
import type { PathRows, PathSimulation } from "../process/path-rows.js";
import { forwardMeasure, isCoupled } from "./forward-measure.js";
import { type LognormalVolatility, requireLognormalVolatility } from "./model.js";

const FEWEST_STEPS: number = 32;
const MOST_DEFAULT_STEPS: number = 4000;
/** With a smaller exponent, (exp(q·V) − 1)/q would cancel, and V is as good. */
const LINEAR_EXPONENT: number = 1e-8;

function defaultSteps(model: LognormalVolatility, expiry: number): number {
  const { meanReversion, volOfLogVariance, drift = 0 } = model;
  const speed = Math.max(meanReversion, 2 * Math.abs(drift), forwardMeasure(model, expiry).speed);
  const stepsAYear = Math.max(24, 12 * speed * (1 + volOfLogVariance), 16 * volOfLogVariance ** 2);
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
  const measure = forwardMeasure(model, expiry);
  const { withAsset, withVariance, bondVariance } = measure;
  const coupled = isCoupled(measure);
  const nodes = Array.from({ length: steps + 1 }, (_, k) => {
    const [time, weight] = [k * length, k % steps === 0 ? length / 2 : length];
    const mean = measure.mean(time);
    // Itô: Q = (exp(q·V(T)) − 1)/q + ∫ (meanReversion·V − drift − q/2) exp(q·V) dt, where V = mean + v.
    const pull = meanReversion * mean - measure.drift(time) - q / 2;
    return {
      weight,
      mean,
      pull,
      bond: measure.bondVolatility(time),
      midway: measure.bondVolatility(time - length / 2),
    };
  });
  const byBond = share * withVariance ** 2 * nodes.slice(1).reduce((sum, { midway }) => sum + length * midway ** 2, 0);
  const discounted = strike * measure.discount;
  // A control that pays on only a few paths would get a wild weight, so its strike stays near the money.
  const controlStrike = Math.max(discounted, spot * Math.exp(-volatility * Math.sqrt(expiry)));

  /** `noise` is the part of the log price that the path of V explains, and `rest` the variance of the other part. */
  function putGiven<Row>(block: PathRows<Row>, struck: number, noise: Row, rest: Row): Row {
    block.exp(noise, Math.log(spot), 1, noise);
    block.black(noise, -1, noise, struck, rest);
    return noise;
  }

  function sample<Row>(block: PathRows<Row>): Row[] {
    const [v, level, normals, area] = [block.row(), block.row(), block.row(), block.row()];
    const [p, noise] = [block.row(length / 2), block.row((nodes[0].pull * length) / 2)];
    // G = ∫ b dW and M = ∫ b exp(q·V) dt, for the bond's volatility b.
    const [g, m] = [block.row(), block.row((nodes[0].bond * length) / 2)];
    for (let k = 1; k <= steps; k++) {
      const { weight, mean, pull, bond, midway } = nodes[k];
      block.normals(normals);
      block.combine(v, 0, slope, v, width, normals);
      block.exp(level, q * mean, q, v);
      block.addScaled(area, weight, v);
      block.addProduct(p, weight, level, level);
      if (coupled) {
        block.addScaled(g, midway * Math.sqrt(length * share), normals);
        block.addScaled(m, weight * bond, level);
      }
      block.affine(normals, pull, reversion, v);
      block.addProduct(noise, weight, normals, level);
    }
    if (q * Math.sqrt(expiry) < LINEAR_EXPONENT) block.combine(noise, nodes[steps].mean, 1, noise, 1, v);
    else block.combine(noise, -1 / q, 1, noise, 1 / q, level);
    block.combine(noise, -byBond / 2, skew, noise, -explained / 2, p);
    block.affine(p, bondVariance - byBond, volatility * volatility - explained, p);
    if (coupled) {
      block.addScaled(noise, withVariance, g);
      block.addScaled(noise, -share * skew * withVariance, m);
      block.addScaled(p, 2 * (withAsset * volatility - share * skew * withVariance), m);
    }
    block.combine(v, (-explained * expiry) / 2, skew, v, skew * reversion, area);
    const rest = block.row((volatility * volatility - explained) * expiry);
    return [putGiven(block, discounted, noise, p), putGiven(block, controlStrike, v, rest), area];
  }

  const constant = blackFormula(-1, spot, controlStrike, volatility * volatility * expiry);
  const scale = Math.min(spot, Math.abs(discounted)) * Math.min(1, volatility * Math.sqrt(expiry));
  return { steps, drivers: [steps], controlMeans: [constant, 0], scale, sample };
}
