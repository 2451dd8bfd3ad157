// The likelihood of a series whose variance is not observed, by Bates's (2006) approximate filter. The variance is given a
// gamma law with the right mean and variance before each step. The step's density is then a mixture of normal ones, and
// Bayes's rule gives the mean and variance after it. Under the 3/2 model the same is done for 1/v, a square-root process.
import { decayConvolution, decayIntegral } from "@x/special-fns";
import { observePrecision, observeVariance, posterior } from "./variance-update.js";

export type VarianceType = "cir" | "gaussian" | "three-halves";

/** dx = (inflow − reversion·x) dt + √v dW, where v follows the process of that name in `spread-sv`. */
export interface LatentModel {
  readonly type: VarianceType;
  readonly inflow: number;
  readonly reversion: number;
  readonly meanReversion: number;
  readonly longRun: number;
  readonly volatility: number;
  readonly correlation: number;
}

export interface Observations {
  readonly states: readonly number[];
  readonly steps: readonly number[];
  /** For each step, the mean square of a move that rounding has hidden; 0 where the series did move. */
  readonly hidden: readonly number[];
}

export interface Filtered {
  readonly logLikelihood: number;
  /** The mean and the standard deviation of the variance at the last observation. */
  readonly variance: number;
  readonly deviation: number;
}

/** The mean and the variance that a move's sign leaves are kept smoothly above this share of what they were without it. */
const LEAST_SHARE: number = 0.05;

/** The covariance of the state's noise with a move is proportional to the move's variance times the state to this power. */
const POWERS: Readonly<Record<VarianceType, number>> = { cir: 0, gaussian: -0.5, "three-halves": 1 };

/** The parts of a step that depend on its length alone. The state's noise has a variance of 1 a year. */
interface StepLaw {
  /** Of x: the factor of its drift, and of the variance of its move. */
  readonly span: number;
  readonly spread: number;
  /** What is left of the state's distance from its level, at the end and on average. */
  readonly kept: number;
  readonly keptOnAverage: number;
  /** The variances of the noise in the state's end and in its average, and their covariance. */
  readonly ofEnd: number;
  readonly ofAverage: number;
  readonly ofBoth: number;
  /** The covariance of that average with the sum of the shocks, over the length. */
  readonly leaning: number;
}

function stepLaw(reversion: number, speed: number, length: number): StepLaw {
  const lasting = decayIntegral(speed, length);
  return {
    span: decayIntegral(reversion, length),
    spread: decayIntegral(2 * reversion, length),
    kept: Math.exp(-speed * length),
    keptOnAverage: lasting / length,
    ofEnd: decayIntegral(2 * speed, length),
    ofAverage: (2 * decayConvolution([0, 0, speed, 2 * speed], length)) / (length * length),
    leaning: decayConvolution([0, 0, speed], length) / (length * length),
    ofBoth: (lasting * lasting) / (2 * length),
  };
}

/** x itself from twice `least` on. Below that it falls smoothly towards `least`. */
function above(least: number, x: number): number {
  const shortfall = 2 - x / least;
  return shortfall <= 0 ? x : least + least / (1 + shortfall + shortfall * shortfall);
}

/** Runs the filter from the variance's stationary law. `terms` gets the log density of each step, given those before. */
export function filterVariance(
  model: LatentModel,
  { states, steps, hidden }: Observations,
  terms?: Float64Array,
): Filtered {
  const { type, inflow, reversion, meanReversion, longRun, volatility, correlation } = model;
  const inverted = type === "three-halves";
  const speed = inverted ? meanReversion * longRun : meanReversion;
  const level = inverted ? (meanReversion + volatility * volatility) / speed : longRun;
  const power = POWERS[type];
  const laws = new Map<number, StepLaw>();
  let mean = level;
  let variance = (volatility * volatility * (type === "gaussian" ? 1 : level)) / (2 * speed);
  let logLikelihood = 0;
  for (let i = 0; i < steps.length; i++) {
    let law = laws.get(steps[i]);
    if (!law) {
      law = stepLaw(reversion, speed, steps[i]);
      laws.set(steps[i], law);
    }
    const { kept, keptOnAverage } = law;
    // A move tells of the state's average over its step. The state at the end is regressed on that.
    const average = level + (mean - level) * keptOnAverage;
    const noise = volatility * volatility * (type === "gaussian" ? 1 : average);
    const ofAverage = variance * keptOnAverage * keptOnAverage + noise * law.ofAverage;
    const slope = (variance * kept * keptOnAverage + noise * law.ofBoth) / ofAverage;
    const unexplained = variance * kept * kept + noise * law.ofEnd - slope * slope * ofAverage;
    const move = states[i + 1] - states[i] - (inflow - reversion * states[i]) * law.span;
    const total = inverted ? law.spread / average : law.spread * average;
    // A correlation skews the move: it is regressed on the average too. The 3/2 variance stays too far from 0 to need that.
    const leverage = (inverted ? -1 : 1) * correlation * volatility;
    const withAverage = inverted ? 0 : leverage * average ** power * total * law.leaning;
    const lean = withAverage / ofAverage;
    const rest = total - lean * withAverage;
    const [shape, width] = [(average * average) / ofAverage, Math.sqrt(rest)];
    const square = ((move + lean * average) ** 2 + hidden[i]) / rest;
    if (inverted) observePrecision(shape, square);
    else observeVariance(shape, square, move / width, (lean * average) / width);
    const term = posterior.logDensity - Math.log(2 * Math.PI * rest) / 2;
    logLikelihood += term;
    if (terms) terms[i] = term;

    // What the average leaves of the move tells of the state's own noise, as far as the two are correlated.
    const seen = average * posterior.mean;
    const gain = (leverage * average ** power * total * keptOnAverage - slope * withAverage) / rest;
    const signed = gain * posterior.mean ** power * (move - lean * (seen - average));
    const unsigned = level + (mean - level) * kept + slope * (seen - average);
    const scale = type === "gaussian" ? 1 : posterior.mean;
    const response = (slope - gain * lean + (power * signed) / seen) * average;
    const uncertainty = response * response * posterior.variance + scale * unexplained;
    const told = scale * gain * gain * rest;
    mean = above(LEAST_SHARE * seen, unsigned + signed);
    variance = above(LEAST_SHARE * uncertainty, uncertainty - told);
  }
  const last = inverted ? (1 + variance / (mean * mean)) / mean : mean;
  return { logLikelihood, variance: last, deviation: (last * Math.sqrt(variance)) / mean };
}
