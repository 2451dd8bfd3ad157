// A state x with the variance σ²v a year, which decays at a constant rate, and its square-root variance v.
import type { Span, Stretch } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";

export interface VarianceParameters {
  readonly volatility: number;
  readonly volOfVariance: number;
  readonly correlation: number;
}

/** dx = (premium·v − decay·x + …) dt + σ√v dW,  dv = (inflow − reversion·v) dt + η√v dZ,  dW dZ = ρ dt. */
export interface VarianceDynamics {
  readonly decay: number;
  readonly premium: number;
  readonly initial: number;
  readonly inflow: number;
  readonly reversion: number;
  stretches(span: Span): readonly Stretch<VarianceParameters>[];
}

/** What a grid needs to know of the law of the states at the end of a period. It is only roughly right. */
export interface VarianceLaw extends Span {
  /** The mean of y = ∫ σ² exp(−2·decay·(to − t)) v dt, which is x's variance: from today, and over the period alone. */
  readonly total: number;
  readonly step: number;
  /** The variance of y, over its squared mean. */
  readonly totalDispersion: number;
  /** The covariance of x with y, from today. */
  readonly skew: number;
  /** What `step` would be if v stayed at `level`. */
  readonly stepAtLevel: number;
  /**
   * The mean of v over all the periods, or its largest mean so far if that is less; and the largest mean squared distance of
   * v from the level so far, over its square. Neither falls, so the nodes of v never narrow, and no step extrapolates far.
   */
  readonly level: number;
  readonly dispersion: number;
}

/** The mean of y, its covariance with v, and its variance. */
type Moments = [number, number, number];

/** x′ = source − rate·x, over a time. */
function relaxed(x: number, rate: number, source: number, time: number): number {
  return x * Math.exp(-rate * time) + source * decayIntegral(rate, time);
}

/** The laws at rising times after today. */
export function varianceLaws(dynamics: VarianceDynamics, times: readonly number[]): VarianceLaw[] {
  const { decay, initial, inflow, reversion } = dynamics;
  const total: Moments = [0, 0, 0];
  let [mean, variance, leverage, skew] = [initial, 0, 0, 0];
  const last = times.at(-1) ?? 0;
  const lasting = decayIntegral(reversion, last) / last;
  const overall =
    initial * lasting + inflow * (Math.abs(reversion * last) > 1e-6 ? (1 - lasting) / reversion : last / 2);
  let [highest, dispersion] = [initial, 0];
  return times.map((to, k): VarianceLaw => {
    const from = times[k - 1] ?? 0;
    const seen = [[mean, variance]];
    let [step, unitStep] = [0, 0];
    for (const stretch of dynamics.stretches({ from, to })) {
      const { volatility, volOfVariance: noise, correlation: rho } = stretch.parameters;
      const [length, rate] = [stretch.to - stretch.from, volatility * volatility];
      const count = Math.min(Math.ceil(2 * length * (1 + Math.abs(reversion))), 24);
      for (let i = 0, h = length / count; i < count; i++) {
        const [middle, before] = [relaxed(mean, reversion, inflow, h / 2), [variance, leverage]];
        mean = relaxed(mean, reversion, inflow, h);
        variance = relaxed(variance, 2 * reversion, noise * noise * middle, h);
        leverage = relaxed(leverage, decay + reversion, rho * noise * volatility * middle, h);
        skew = relaxed(skew, 3 * decay, (rate * (before[1] + leverage)) / 2, h);
        const covariance = relaxed(total[1], 2 * decay + reversion, (rate * (before[0] + variance)) / 2, h);
        total[2] = relaxed(total[2], 4 * decay, rate * (total[1] + covariance), h);
        total[1] = covariance;
        total[0] = relaxed(total[0], 2 * decay, rate * middle, h);
        step = relaxed(step, 2 * decay, rate * middle, h);
        unitStep = relaxed(unitStep, 2 * decay, rate, h);
        seen.push([mean, variance]);
      }
    }
    highest = Math.max(highest, mean);
    const level = Math.min(overall, highest);
    for (const [m, spread] of seen) dispersion = Math.max(dispersion, spread / level / level + (m / level - 1) ** 2);
    return {
      from,
      to,
      total: total[0],
      step,
      stepAtLevel: level * unitStep,
      totalDispersion: total[2] / total[0] / total[0] || 0,
      skew,
      level,
      dispersion,
    };
  });
}
