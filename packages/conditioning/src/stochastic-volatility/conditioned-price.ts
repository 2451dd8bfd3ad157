import { ArgumentError, NumericalError } from "@x/solvers";
import { decayIntegral, normalCdf, normalPdf } from "@x/special-fns";
import { blackFormula } from "@x/special-fns/internal";
import { timeRule } from "../bounds/conditioned-process.js";
import { type LognormalProcess, logarithmOf, nodesInTime } from "../process/lognormal-process.js";
import { type ForwardMeasure, forwardMeasure, isCoupled } from "./forward-measure.js";
import { type LognormalVolatility, requireLognormalVolatility, type VanillaOption } from "./model.js";

/** Basu's approximation of an option's price. It is the sum of the two terms, and not a bound. */
export interface ConditionedPrice {
  readonly value: number;
  /** Black's formula at the means, given Z = ∫ V dt, of the two integrals that the price depends on. */
  readonly firstTerm: number;
  /** The second-order term in the variance of the stochastic integral given Z. */
  readonly correction: number;
}

/** V(t) given Z = z is normal with mean `mean` + loading·z and this variance. */
interface Point {
  readonly time: number;
  readonly weight: number;
  /** The part of the drift of V that does not depend on V. */
  readonly drift: number;
  readonly mean: number;
  readonly loading: number;
  readonly variance: number;
}

/** V given Z, at the nodes in time. */
interface Driver {
  readonly meanReversion: number;
  /** Half of `volOfLogVariance`: the volatility is proportional to exp(q·V). */
  readonly q: number;
  /** The standard deviation of ∫ V dt. */
  readonly deviation: number;
  readonly end: Point;
  readonly points: readonly Point[];
  pointsUntil(time: number): Point[];
  covariance(later: Point, earlier: Point): number;
}

/** Standard deviations of Z that are integrated over. They leave out a mass of 1e-15. */
const REACH: number = 8;
const MOST_FACTOR_NODES: number = 20_000;
const MOST_TIME_NODES: number = 128;

/** (e^(q·x) − 1) / q. */
function growth(x: number, q: number): number {
  return decayIntegral(-q, x);
}

function conditionDriver(
  { meanReversion, volOfLogVariance }: LognormalVolatility,
  measure: ForwardMeasure,
  expiry: number,
): Driver {
  const unit: LognormalProcess = { level: 1, drift: 0, volatility: 1, meanReversion, start: "known" };
  const v = logarithmOf(unit);
  const order = Math.min(
    MOST_TIME_NODES,
    Math.max(
      24,
      nodesInTime(
        { ...unit, volatility: volOfLogVariance },
        expiry,
        measure.speed + volOfLogVariance * Math.abs(measure.drift(0)),
      ),
    ),
  );
  const rule = timeRule(0, 1, order);
  const deviation = Math.sqrt(
    rule.times.reduce((sum, y, i) => sum + expiry * rule.weights[i] * v.covarianceWithIntegral(expiry * y, expiry), 0),
  );
  const point = (time: number, weight: number): Point => {
    const loading = v.covarianceWithIntegral(time, expiry) / deviation;
    const variance = v.covariance(time, time) - loading * loading;
    return { time, weight, drift: measure.drift(time), mean: measure.mean(time), loading, variance };
  };
  const pointsUntil = (time: number): Point[] => rule.times.map((y, i) => point(time * y, time * rule.weights[i]));
  return {
    meanReversion,
    q: volOfLogVariance / 2,
    deviation,
    end: point(expiry, 0),
    points: pointsUntil(expiry),
    pointsUntil,
    covariance: (later: Point, earlier: Point): number =>
      v.covariance(later.time, earlier.time) - later.loading * earlier.loading,
  };
}

/** E(exp(q·V) | Z = z). */
function level({ q }: Driver, { mean, loading, variance }: Point, z: number): number {
  return Math.exp(q * (mean + loading * z + (q * variance) / 2));
}

/** E((meanReversion·V − drift − q/2) exp(q·V) | Z = z), divided by `level`. */
function pull({ q, meanReversion }: Driver, { drift, mean, loading, variance }: Point, z: number): number {
  return meanReversion * (mean + loading * z + q * variance) - drift - q / 2;
}

/**
 * The means given Z = z of P = ∫ exp(2q·V) dt and of Q = ∫ exp(q·V) dW. By Itô's formula,
 * Q = (exp(q·V(T)) − 1)/q + ∫ (meanReversion·V − drift − q/2) exp(q·V) dt.
 */
function conditionalMeans(driver: Driver, z: number): { meanP: number; meanQ: number } {
  const { q, end } = driver;
  let meanP = 0;
  let meanQ = growth(end.mean + end.loading * z + (q * end.variance) / 2, q);
  for (const point of driver.points) {
    meanP += point.weight * Math.exp(2 * q * (point.mean + point.loading * z + q * point.variance));
    meanQ += point.weight * pull(driver, point, z) * level(driver, point, z);
  }
  return { meanP, meanQ };
}

/** Var(Q | Z = z) at z = first + k·step: that of the end term, twice its covariance with the integral, and the integral's. */
function conditionalVariances(driver: Driver, first: number, step: number, count: number): Float64Array {
  const { q, end, meanReversion: a } = driver;
  const variances = Float64Array.from(
    { length: count },
    (_, k) => level(driver, end, first + k * step) ** 2 * growth(end.variance, q * q),
  );
  for (const later of driver.points) {
    const withEnd = driver.covariance(end, later);
    for (let k = 0; k < count; k++) {
      const z = first + k * step;
      const joint = pull(driver, later, z) * growth(q * withEnd, q) + a * withEnd * Math.exp(q * q * withEnd);
      variances[k] += 2 * later.weight * level(driver, end, z) * level(driver, later, z) * joint;
    }
    for (const earlier of driver.pointsUntil(later.time)) {
      const y = driver.covariance(later, earlier);
      const excess = Math.expm1(q * q * y);
      const ratio = Math.exp(q * (later.loading + earlier.loading) * step);
      let weight = 2 * later.weight * earlier.weight * level(driver, later, first) * level(driver, earlier, first);
      for (let k = 0; k < count; k++, weight *= ratio) {
        const g = pull(driver, later, first + k * step);
        const h = pull(driver, earlier, first + k * step);
        variances[k] += weight * (g * h * excess + a * y * (q * (g + h + a * q * y) + a) * (1 + excess));
      }
    }
  }
  return variances;
}

/** What a moving rate adds, given Z: its bond's noise G = ∫ b dW along V's own, and M = ∫ b exp(q·V) dt. */
function bondTerms(
  driver: Driver,
  measure: ForwardMeasure,
): (z: number) => { meanG: number; varianceG: number; withQ: number; meanM: number } {
  const { q, end, points, meanReversion } = driver;
  const loading =
    points.reduce((sum, { time, weight }) => sum + weight * measure.bondCovariance(time), 0) / driver.deviation;
  const [atEnd, ...residuals] = [end, ...points].map(
    (point) => measure.bondCovariance(point.time) - loading * point.loading,
  );
  const volatilities = points.map(({ time }) => measure.bondVolatility(time));
  return (z) => {
    // Cov(G, Q) by Stein's lemma, since G is normal.
    let [withQ, meanM] = [atEnd * level(driver, end, z), 0];
    points.forEach((point, i) => {
      const mass = point.weight * level(driver, point, z);
      withQ += mass * residuals[i] * (meanReversion + q * pull(driver, point, z));
      meanM += mass * volatilities[i];
    });
    return { meanG: loading * z, varianceG: measure.bondVariance - loading * loading, withQ, meanM };
  };
}

const NO_BOND_TERMS = { meanG: 0, varianceG: 0, withQ: 0, meanM: 0 } as const;

/**
 * A European option under lognormal volatility, by conditioning on the integral of the driver V. It drifts from the
 * true price as volOfLogVariance²·expiry grows, and needs a correlation short of ±1.
 */
export function conditionedVolatilityPrice(model: LognormalVolatility, option: VanillaOption): ConditionedPrice {
  requireLognormalVolatility(model, option);
  const { spot, volatility, correlation } = model;
  const independent = Math.sqrt(1 - correlation * correlation);
  const step = Math.min(1 / 8, independent / 4);
  const count = 2 * Math.ceil(REACH / step) + 1;
  if (count > MOST_FACTOR_NODES)
    throw new ArgumentError(
      "correlation",
      `must lie between -0.99999 and 0.99999 for conditioning, got ${correlation}`,
    );
  const measure = forwardMeasure(model, option.expiry);
  const { withAsset, withVariance, bondVariance } = measure;
  const strike = option.strike * measure.discount;
  if (volatility * Math.sqrt(option.expiry) < 1e-20 || option.expiry < 1e-40) {
    const value = blackFormula(option.right === "call" ? 1 : -1, spot, strike, bondVariance);
    return { value, firstTerm: value, correction: 0 };
  }
  const driver = conditionDriver(model, measure, option.expiry);
  const bondAt = isCoupled(measure) ? bondTerms(driver, measure) : undefined;
  const first = (-step * (count - 1)) / 2;
  const variances = conditionalVariances(driver, first, step, count);
  const sign = option.right === "call" ? 1 : -1;
  const skew = correlation * volatility;
  let [firstTerm, correction] = [0, 0];
  for (let k = 0; k < count; k++) {
    const z = first + k * step;
    const { meanP, meanQ } = conditionalMeans(driver, z);
    const { meanG, varianceG, withQ, meanM } = bondAt?.(z) ?? NO_BOND_TERMS;
    // The path of V explains the noise skew·Q + withVariance·G of the log price. The rest is normal.
    const explained = skew * (skew * meanP + 2 * withVariance * meanM) + withVariance ** 2 * bondVariance;
    const total = volatility * (volatility * meanP + 2 * withAsset * meanM) + bondVariance;
    const asset = spot * Math.exp(skew * meanQ + withVariance * meanG - explained / 2);
    const deviation = Math.sqrt(total - explained);
    const noise = skew * (skew * variances[k] + 2 * withVariance * withQ) + withVariance ** 2 * varianceG;
    const d = strike > 0 ? Math.log(asset / strike) / deviation + deviation / 2 : Number.POSITIVE_INFINITY;
    const weight = step * normalPdf(z);
    firstTerm += weight * blackFormula(option.right === "call" ? 1 : -1, asset, strike, deviation * deviation);
    correction += weight * 0.5 * noise * asset * (sign * normalCdf(sign * d) + normalPdf(d) / deviation);
  }
  if (!Number.isFinite(firstTerm + correction))
    throw new NumericalError(
      "the conditional moments overflow: volOfLogVariance² times expiry is too large for conditioning",
    );
  return { value: firstTerm + correction, firstTerm, correction };
}
