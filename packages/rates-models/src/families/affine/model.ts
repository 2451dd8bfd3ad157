import type { PathBlock, Row } from "@x/montecarlo";
import { NumericalError, type PlaneDiffusion } from "@x/solvers";
import type { Span } from "@x/solvers/internal";
import type { Discounting } from "../../claims/cashflow-option.js";

/**
 * The complex coefficients of the payoff exp(−a·r + b·v + c), where r is the short rate and v its variance.
 * m and n give the law of the final v under that payoff's weight: raising b by e at the start multiplies the value by
 * exp(e·(v₀·m/(1 − e·s) + inflow·n·L(−e·s))), with s = n·ξ²/2 and L(x) = ln(1 + x)/x.
 */
export interface AffineState {
  aRe: number;
  aIm: number;
  bRe: number;
  bIm: number;
  cRe: number;
  cIm: number;
  mRe: number;
  mIm: number;
  nRe: number;
  nIm: number;
}

/** The rows of a block of simulated paths. */
export interface ShortRatePaths {
  readonly rate: Row;
  readonly variance: Row;
  /** The integral of the rate since today. */
  readonly integral: Row;
}

/** Moves a block of paths one step on. It is made once for each length of step. */
export type ShortRateStep = (block: PathBlock, paths: ShortRatePaths, scratch: readonly Row[]) => void;

/** Where the PDE of a model is solved, for x = r − centre(t) and y = v. */
export interface RateGrid {
  readonly x: Float64Array;
  readonly diffusion: PlaneDiffusion;
  centre(t: number): number;
  /** The integral of the centre from today. */
  centreIntegral(t: number): number;
}

/** A model that can lay out its states over a period, on grids that grow in step with `level`. */
export interface GriddedModel extends AffineModel {
  plane(period: Span, level: number): RateGrid;
}

/** A short-rate model whose bond prices are exponential-affine in the rate and, if it has one, its variance. */
export interface AffineModel extends Discounting {
  readonly rate: number;
  readonly meanReversion: number;
  /** The variance as a second state, dv = (inflow − …) dt + volatility·√v dZ; all zero for one factor. */
  readonly variance: {
    readonly initial: number;
    readonly inflow: number;
    readonly volatility: number;
    readonly correlation: number;
  };
  /** Far from the real axis, ln F grows like −(level·a(T) + inflow·∫a). That says which way a contour should bend. */
  readonly farField: { readonly level: number; readonly inflow: number };
  /** A rough upper bound on the variance of the rate at t. */
  rateVariance(t: number): number;
  /**
   * Steps `state` back by `time`, while discounting at the rate times a complex weight, so that it describes
   * E[exp(−weight·∫r)·payoff]. It fills m and n only `withLaw`. False means that a real expectation is infinite.
   * The step ends at the time `from`, which is today if left out.
   */
  propagate(
    state: AffineState,
    time: number,
    weightRe: number,
    weightIm: number,
    withLaw: boolean,
    from?: number,
  ): boolean;
  /** The rising times at which its volatility changes. */
  readonly changeTimes?: readonly number[];
  /** How many normals a path draws in each step. */
  readonly drivers: number;
  /** Whether a step of any length gives bond and option prices without bias. */
  readonly exactSteps: boolean;
  /** How many rows a step needs to overwrite; at least two. */
  readonly scratchRows: number;
  /** The step of the given length that starts at `from` (today). */
  pathStep(length: number, from?: number): ShortRateStep;
}

export const NO_VARIANCE: AffineModel["variance"] = { initial: 0, inflow: 0, volatility: 0, correlation: 0 };

export function resetState(state: AffineState, aRe: number, aIm: number, bRe: number, bIm: number): AffineState {
  state.aRe = aRe;
  state.aIm = aIm;
  state.bRe = bRe;
  state.bIm = bIm;
  state.cRe = state.cIm = state.mIm = state.nRe = state.nIm = 0;
  state.mRe = 1;
  return state;
}

/** The state of the payoff 1. */
export function newState(): AffineState {
  // Fractions make the engine store these fields as doubles from the start.
  const state = { aRe: 0.5, aIm: 0.5, bRe: 0.5, bIm: 0.5, cRe: 0.5, cIm: 0.5, mRe: 0.5, mIm: 0.5, nRe: 0.5, nIm: 0.5 };
  return resetState(state, 0, 0, 0, 0);
}

/** A zero bond is worth exp(−a·r + b·v + c). */
export interface BondCoefficients {
  readonly a: number[];
  readonly b: number[];
  readonly c: number[];
}

type Dynamics = Pick<AffineModel, "rate" | "variance" | "propagate" | "changeTimes">;

/** The maturity, between two given ones, at which the bond price becomes infinite. */
function explosionTime(model: Dynamics, finite: number, infinite: number): number {
  const middle = (finite + infinite) / 2;
  if (infinite - finite < 1e-5) return middle;
  return model.propagate(newState(), middle, 1, 0, false)
    ? explosionTime(model, middle, infinite)
    : explosionTime(model, finite, middle);
}

/** The coefficients at the time `at` for rising tenors. Under constant parameters each is continued from the one before. */
export function bondCoefficients(model: Dynamics, maturities: readonly number[], at: number): BondCoefficients {
  const coefficients: BondCoefficients = { a: [], b: [], c: [] };
  const state = newState();
  let reached = 0;
  for (const maturity of maturities) {
    if (model.changeTimes?.length) {
      resetState(state, 0, 0, 0, 0);
      reached = 0;
    }
    if (!model.propagate(state, maturity - reached, 1, 0, false, at))
      throw new NumericalError(
        `bond prices under this model are infinite from a maturity of ${explosionTime(model, reached, maturity).toFixed(3)} years on, and ${maturity} is needed`,
      );
    coefficients.a.push(state.aRe);
    coefficients.b.push(state.bRe);
    coefficients.c.push(state.cRe);
    reached = maturity;
  }
  return coefficients;
}

/** Today's prices of 1 paid at each of the rising maturities. */
export function discountFactors(model: Dynamics, maturities: readonly number[]): number[] {
  const { a, b, c } = bondCoefficients(model, maturities, 0);
  return maturities.map((maturity, i) => {
    const price = Math.exp(c[i] - a[i] * model.rate + b[i] * model.variance.initial);
    if (price > 0 && price < Number.POSITIVE_INFINITY) return price;
    throw new NumericalError(`the model's bond price at ${maturity} years lies outside double precision`);
  });
}
