// The moments of the spread by collocation in the variance, and then the same inversion as for closed-form moments.
import type { ComplexSlot } from "@x/quadrature";
import { ArgumentError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { blackFormula } from "@x/special-fns/internal";
import { varianceGrid } from "../collocation/grid.js";
import { LATTICE_STEP, type Sampling } from "../collocation/lattice.js";
import { type MomentParts, type MomentSolver, momentSolver, type Work } from "../collocation/moment.js";
import { refineGrid, type SolvedLaw } from "../collocation/refinement.js";
import { intrinsic, rounding } from "../spread/black.js";
import type { SpreadOption, SpreadValuation } from "../spread/option.js";
import { bondVariance } from "../spread/rates.js";
import { gaussianDeviation, steadyIntegral } from "../variance/process.js";
import { isLognormal, lognormalValuation, steadyTotalVariance } from "./closed-form.js";
import { type Inversion, invert, invertSlopes, type Sensitivities } from "./inversion.js";
import { type Exchange, exchangeOf, type SpreadSv, withModelWarnings } from "./model.js";

/** A few seconds. */
const WORK_LIMIT: number = 3e9;
const ROUGH_DEGREE: number = 16;
/** Standard deviations from the money past which an option is bounded by a nearer one. */
const FARTHEST_STRIKE: number = 60;
const HALVINGS: number = 7;
/** Below this the moments differ from 1 by little more than their rounding. */
const LEAST_VARIANCE: number = 1e-10;

/** The mean variance of the log forward spread, or a little more. */
export function roughVariance({ variance, rates }: SpreadSv, expiry: number): number {
  const lift = variance.type === "gaussian" ? 0.4 * gaussianDeviation(variance, expiry) * expiry : 0;
  return (Math.sqrt(steadyIntegral(variance, expiry) + lift) + Math.sqrt(bondVariance(rates, expiry))) ** 2;
}

function controlVarianceOf([moment]: MomentParts, rough: number): number {
  return moment > 1e-6 ? Math.max(-8 * Math.log(moment), 1e-6 * rough) : rough;
}

function solveLaw(
  model: SpreadSv,
  { expiry, asset, cash }: Exchange,
  tolerance: number,
  withSlopes: boolean,
): SolvedLaw {
  const work: Work = { spent: 0, limit: WORK_LIMIT };
  const solverOf = (degree: number): MomentSolver =>
    momentSolver(varianceGrid(model.variance, expiry, degree), model.rates, expiry, withSlopes, work);
  const rough = roughVariance(model, expiry);
  const variance = Math.min(controlVarianceOf(solverOf(ROUGH_DEGREE).sketch(0), rough), rough);
  const scale = 2 / Math.sqrt(Math.max(variance, 1e-2 * rough));
  const level = Math.sqrt(asset * cash);
  const weight = (t: number): number => {
    const square = (scale * Math.sinh(t)) ** 2 + 0.25;
    return ((level * scale * Math.cosh(t)) / Math.PI) * (1 / square + (withSlopes ? Math.min(variance, 1) : 0));
  };
  const sampling: Sampling = { scale, weight, tolerance: Math.min(Math.max(tolerance, 1e-11 * level), 1e-5 * level) };
  return refineGrid(solverOf, sampling, work);
}

/** The point of the lattice that the inversion means by u. */
function partsAt({ lattice, sampling }: SolvedLaw, u: number): MomentParts {
  return lattice.at(Math.round(Math.asinh(u / sampling.scale) * 2 ** 20) / 2 ** 20);
}

function inversionOf(law: SolvedLaw, rough: number, { asset, cash }: Exchange): Inversion {
  const { lattice, sampling } = law;
  const turns = (Math.abs(Math.log(asset / cash)) * sampling.scale) / 2;
  return {
    logMoment(_: number, u: number, out: ComplexSlot): void {
      const [re, im] = partsAt(law, u);
      out.re = Math.log(Math.hypot(re, im));
      out.im = Math.atan2(im, re);
    },
    controlVariance: controlVarianceOf(lattice.at(0), rough),
    contour: { crossing: 0.5, scale: sampling.scale, tilt: 0 },
    settings: {
      step: LATTICE_STEP / 2 ** Math.ceil(Math.log2(Math.max(0.8 + turns / 2, 1))),
      tolerance: sampling.tolerance / (30 * asset),
      halvings: HALVINGS,
    },
  };
}

/** The same exchange with its strike no farther from the money than the inversion can afford. */
function withinReach(exchange: Exchange, rough: number): Exchange {
  const x = Math.log(exchange.asset / exchange.cash);
  const reach = FARTHEST_STRIKE * Math.sqrt(rough);
  return Math.abs(x) <= reach ? exchange : { ...exchange, cash: exchange.asset * Math.exp(-Math.sign(x) * reach) };
}

export function pdeValuation(model: SpreadSv, exchange: Exchange, tolerance: number): SpreadValuation {
  const { sign, expiry, asset, cash } = exchange;
  const rough = roughVariance(model, expiry);
  if (rough < LEAST_VARIANCE) {
    // No time value is above that at the money, √(V/2π) of the spread.
    const price = blackFormula(sign, asset, cash, steadyTotalVariance(model, expiry));
    const most =
      0.4 * asset * Math.sqrt(rough) * Math.min(1, (2 * Math.sqrt(rough)) / Math.abs(Math.log(asset / cash)));
    return { price, error: most + rounding(asset, cash), method: "closed-form" };
  }
  const near = withinReach(exchange, rough);
  const law = solveLaw(model, near, tolerance, false);
  const inversion = inversionOf(law, rough, near);
  const { value, error } = invert(near, inversion);
  // Time value falls as the strike moves away from the money.
  const [price, bound] =
    near === exchange ? [value, 0] : [intrinsic(sign, asset, cash), value - intrinsic(sign, asset, near.cash)];
  return withModelWarnings(model, expiry, {
    price,
    error: Math.min(bound + error + law.error, asset, cash) + rounding(asset, cash),
    method: "pde",
    details: { totalVariance: inversion.controlVariance, variancePoints: law.degree + 1 },
  });
}

/** Undefined where the option has no time value that the PDE can see. */
export function pdeSensitivities(model: SpreadSv, exchange: Exchange, tolerance: number): Sensitivities | undefined {
  const rough = roughVariance(model, exchange.expiry);
  if (rough < LEAST_VARIANCE || withinReach(exchange, rough) !== exchange) return undefined;
  const law = solveLaw(model, exchange, Math.min(tolerance, 1e-8 * exchange.asset), true);
  return invertSlopes(exchange, inversionOf(law, rough, exchange), (_, u, byVolatility, byExpiry) => {
    const [re, im, ...slopes] = partsAt(law, u);
    const square = Math.max(re * re + im * im, 1e-300);
    [byVolatility, byExpiry].forEach((out, k) => {
      out.re = (slopes[2 * k] * re + slopes[2 * k + 1] * im) / square;
      out.im = (slopes[2 * k + 1] * re - slopes[2 * k] * im) / square;
    });
  });
}

/**
 * The true price of a European option under any stochastic variance, with any correlations.
 * @example spreadPde(model, { right: "call", expiry: 1, strike: 0.022 }).price
 */
export function spreadPde(
  model: SpreadSv,
  option: SpreadOption,
  tolerance: number = DEFAULT_TOLERANCE,
): SpreadValuation {
  const exchange = exchangeOf(model, option);
  if (model.variance.type === "constant")
    throw new ArgumentError(
      "variance.type",
      "must be gaussian, cir or three-halves for pde on a European option, got constant; closed-form prices it",
    );
  return isLognormal(model, exchange) ? lognormalValuation(model, exchange) : pdeValuation(model, exchange, tolerance);
}
