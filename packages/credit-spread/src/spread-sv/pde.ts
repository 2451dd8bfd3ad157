// The moments of the spread by collocation in the variance, and then the same inversion as for closed-form moments.
import type { ComplexSlot } from "@x/quadrature";
import { ArgumentError, NumericalError } from "@x/solvers";
import { varianceGrid } from "../collocation/grid.js";
import { LATTICE_STEP, type MomentLattice, momentLattice, type Sampling } from "../collocation/lattice.js";
import { type MomentParts, type MomentSolver, momentSolver, type Work } from "../collocation/moment.js";
import { black, intrinsic, rounding } from "../spread/black.js";
import { DEFAULT_TOLERANCE, type SpreadOption, type SpreadValuation } from "../spread/option.js";
import { bondVariance } from "../spread/rates.js";
import { gaussianDeviation, steadyIntegral } from "../variance/process.js";
import { isLognormal, lognormalValuation, steadyTotalVariance } from "./closed-form.js";
import { type Inversion, invert, invertSlopes, type Sensitivities } from "./inversion.js";
import { type Exchange, exchangeOf, type SpreadSv, withModelWarnings } from "./model.js";

const DEGREES: readonly number[] = [12, 16, 24, 32, 48, 64, 96, 128];
const PROBE_STEP: number = 2 * LATTICE_STEP;
/** A few seconds. Refining the grid stops at a quarter of it. */
const WORK_LIMIT: number = 3e9;
/** Standard deviations from the money past which an option is bounded by a nearer one. */
const FARTHEST_STRIKE: number = 60;
const HALVINGS: number = 7;
/** Below this the moments differ from 1 by little more than their rounding. */
const LEAST_VARIANCE: number = 1e-10;

interface SolvedLaw {
  readonly lattice: MomentLattice;
  readonly sampling: Sampling;
  readonly degree: number;
  readonly gridError: number;
}

/** The mean variance of the log forward spread, or a little more. */
export function roughVariance({ variance, rates }: SpreadSv, expiry: number): number {
  const lift = variance.type === "gaussian" ? 0.4 * gaussianDeviation(variance, expiry) * expiry : 0;
  return (Math.sqrt(steadyIntegral(variance, expiry) + lift) + Math.sqrt(bondVariance(rates, expiry))) ** 2;
}

function controlVarianceOf([moment]: MomentParts, rough: number): number {
  return moment > 1e-6 ? Math.max(-8 * Math.log(moment), 1e-6 * rough) : rough;
}

function gapBetween(coarse: MomentLattice, fine: MomentLattice, { weight }: Sampling): number {
  let gap = 0;
  for (let t = PROBE_STEP, end = fine.end(); t <= end; t += PROBE_STEP) {
    const [a, b] = [coarse.at(t), fine.at(t)];
    gap += (t === PROBE_STEP ? 1.5 : 1) * PROBE_STEP * weight(t) * Math.hypot(a[0] - b[0], a[1] - b[1]);
  }
  return gap;
}

/** Raises the degree until one more refinement leaves the probes as they are. */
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
  const second = solverOf(DEGREES[1]);
  const variance = Math.min(controlVarianceOf(second(0, 1e-3 * Math.min(rough, 1)).parts, rough), rough);
  const scale = 2 / Math.sqrt(Math.max(variance, 1e-2 * rough));
  const level = Math.sqrt(asset * cash);
  const weight = (t: number): number => {
    const square = (scale * Math.sinh(t)) ** 2 + 0.25;
    return ((level * scale * Math.cosh(t)) / Math.PI) * (1 / square + (withSlopes ? Math.min(variance, 1) : 0));
  };
  const sampling = { scale, weight, tolerance: Math.min(Math.max(tolerance, 1e-11 * level), 1e-5 * level) };
  let coarse = momentLattice(solverOf(DEGREES[0]), sampling, work);
  let best: SolvedLaw = { lattice: coarse, sampling, degree: DEGREES[0], gridError: Number.POSITIVE_INFINITY };
  for (let i = 1; i < DEGREES.length && work.spent < WORK_LIMIT / 4; i++) {
    const fine = momentLattice(i === 1 ? second : solverOf(DEGREES[i]), sampling, work);
    const gap = gapBetween(coarse, fine, sampling);
    coarse.end(fine.end());
    if (gap < sampling.tolerance / 5) return { lattice: coarse, sampling, degree: DEGREES[i - 1], gridError: 2 * gap };
    if (gap < best.gridError) best = { lattice: fine, sampling, degree: DEGREES[i], gridError: gap };
    if (gap < sampling.tolerance / 2) break;
    coarse = fine;
  }
  if (Number.isFinite(best.gridError)) return best;
  throw new NumericalError("the variance ranges too widely before expiry for the grid of pde");
}

/** The point of the lattice that the inversion means by u. */
function partsAt({ lattice, sampling }: SolvedLaw, u: number): MomentParts {
  return lattice.at(Math.round(Math.asinh(u / sampling.scale) * 2 ** 20) / 2 ** 20);
}

function inversionOf(law: SolvedLaw, rough: number, { asset, cash }: Exchange): Inversion {
  const { lattice, sampling } = law;
  lattice.end();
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
      step: LATTICE_STEP / 2 ** Math.ceil(Math.log2(1.5 + turns / 2)),
      tolerance: sampling.tolerance / (100 * cash),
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
    const price = black(sign, asset, cash, steadyTotalVariance(model, expiry));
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
    error: bound + error + law.gridError + law.lattice.error() + rounding(asset, cash),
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
