// Given the variance's path, the forward spread is lognormal. With I = ∫y² dt, Q = ∫y dU and C = ∫B(a, T − t) y dt, the
// price is the mean of Black(S·exp(ρᵥQ − ρᵥ²I/2), (1 − ρᵥ²) I + 2ρᵣσC + R).
import { type MonteCarloSettings, type PathBlock, type Row, simulate } from "@x/montecarlo";
import { requireNumber } from "@x/solvers";
import { decayIntegral } from "@x/special-fns";
import type { SpreadOption, SpreadValuation } from "../spread/option.js";
import { simulatedValuation, terminalMonteCarlo } from "../spread/terminal-draw.js";
import { variancePaths, varianceSpeed } from "../variance/paths.js";
import { isSteady, steadyIntegral, steadyVariance, type VarianceProcess } from "../variance/process.js";
import { hasMoment } from "../variance/transform.js";
import { steadyTotalVariance } from "./closed-form.js";
import { type Exchange, exchangeOf, type SpreadSv, withModelWarnings } from "./model.js";

const FEWEST_DEFAULT_STEPS: number = 64;
const MOST_DEFAULT_STEPS: number = 4096;
/** Steps for each time scale of the variance: by default, and the fewest that go without a warning. */
const STEPS_PER_SCALE: number = 16;
const COARSE_STEPS_PER_SCALE: number = 3;

/** The payoff on one block, then the controls: the forward's factor, and I. */
function sampler(
  model: SpreadSv,
  { sign, expiry, asset, cash }: Exchange,
  steps: number,
): (block: PathBlock) => readonly Row[] {
  const { variance, rates } = model;
  const h = expiry / steps;
  const rho = variance.correlation;
  const loadings = Float64Array.from(
    { length: rates.correlation === 0 ? 0 : steps },
    (_, i) =>
      (i === 0 ? 1 : 2) * h * rates.correlation * rates.volatility * decayIntegral(rates.meanReversion, expiry - i * h),
  );
  // The trapezoid sums start from what they would miss if v followed its drift, so a quiet variance has no bias.
  const steady = Array.from({ length: steps + 1 }, (_, i) => steadyVariance(variance, i * h));
  const exact = steadyIntegral(variance, expiry);
  const firstIntegral = steady.reduce((rest, v, i) => (i === 0 ? rest : rest - (i < steps ? h : h / 2) * v), exact);
  const firstTotal = loadings.reduce(
    (rest, loading, i) => rest - loading * Math.sqrt(steady[i]),
    steadyTotalVariance(model, expiry) - exact,
  );
  return (block) => {
    const paths = variancePaths(block, variance, h);
    const [integral, total, y, payoff] = [block.row(firstIntegral), block.row(firstTotal), block.row(), block.row()];
    for (let i = 0; i < steps; i++) {
      if (loadings.length > 0) {
        block.sqrt(y, paths.level);
        block.addScaled(total, loadings[i], y);
      }
      paths.advance();
      block.addScaled(integral, i < steps - 1 ? h : h / 2, paths.level);
    }
    const factor = block.row();
    block.combine(factor, 0, rho, paths.noiseIntegral(integral), (-rho * rho) / 2, integral);
    block.exp(factor, 0, 1, factor);
    block.addScaled(total, 1 - rho * rho, integral);
    block.black(payoff, sign, factor, cash / asset, total);
    return [payoff, factor, integral];
  };
}

/** Whether the part of the spread that moves with the variance has no fourth moment, or a lognormal one above e⁸. */
function hasHeavyTail(variance: VarianceProcess, expiry: number): boolean {
  const { type, correlation } = variance;
  if (6 * correlation * correlation * steadyIntegral(variance, expiry) > 8) return true;
  return correlation > 0 && type !== "gaussian" && !hasMoment(variance, expiry, 4);
}

/**
 * Simulates the variance alone, and averages Black's formula over its paths. `error` is one standard error, and leaves
 * out the bias of the time step.
 * @example spreadMonteCarlo(model, { right: "call", expiry: 1, strike: 0.022 }, { paths: 20_000, steps: 50 }).price
 */
export function spreadMonteCarlo(
  model: SpreadSv,
  option: SpreadOption,
  settings: MonteCarloSettings = {},
): SpreadValuation {
  const exchange = exchangeOf(model, option);
  const { sign, expiry, asset, cash } = exchange;
  if (isSteady(model.variance) || expiry === 0) {
    const law = {
      forward: asset,
      discount: 1,
      spreadVariance: steadyTotalVariance(model, expiry),
      rateVariance: 0,
      covariance: 0,
    };
    return terminalMonteCarlo(sign, cash, law, settings);
  }
  const scales = expiry * varianceSpeed(model.variance, steadyIntegral(model.variance, expiry) / expiry);
  const steps =
    settings.steps ?? Math.min(Math.max(Math.ceil(STEPS_PER_SCALE * scales), FEWEST_DEFAULT_STEPS), MOST_DEFAULT_STEPS);
  requireNumber("steps", steps, 1, 1e6);
  // A call is a put and a forward. The put's payoff is bounded, even where the spread has no second moment.
  const heavy = hasHeavyTail(model.variance, expiry);
  const side = !heavy && (settings.controlVariates === false || model.variance.correlation <= 0) ? sign : -1;
  const tolerance = settings.tolerance === undefined ? undefined : settings.tolerance / asset;
  // Each step of `cir` has the right mean, and the factor is a martingale, though no sample shows that if its tail is heavy.
  const integralMean = model.variance.type === "cir" ? [steadyIntegral(model.variance, expiry)] : [];
  const controlMeans = heavy ? integralMean : [1, ...integralMean];
  const draw = sampler(model, { ...exchange, sign: side }, steps);
  const estimate = simulate(
    {
      drivers: [steps],
      scale: Math.min(Math.sqrt(steadyIntegral(model.variance, expiry)), model.variance.volatility, 1) / 4,
      controlMeans,
      sample: heavy ? (block) => draw(block).toSpliced(1, 1) : draw,
    },
    { ...settings, tolerance },
  );
  const wanted = Math.ceil(COARSE_STEPS_PER_SCALE * scales);
  if (steps < wanted)
    estimate.warnings.push(
      `The variance moves far within each of the ${steps} steps, and error leaves out their bias; use ${wanted} or more.`,
    );
  const valuation = simulatedValuation(estimate, asset, side === sign ? 0 : asset - cash);
  return withModelWarnings(model, expiry, { ...valuation, details: { ...valuation.details, steps } });
}
