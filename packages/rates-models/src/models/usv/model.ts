// df(t,s) = drift dt + Σ σ exp(−β (s − t)) √v dW + jumps,  dv = κ (θ − v) dt + η √v dZ,  dW dZ = ρ dt.
import { ArgumentError, type Change, requireNumber } from "@x/solvers";
import { requireChanges, type Stretch, stretchesOf } from "@x/solvers/internal";
import type { Discounting } from "../../claims/cashflow-option.js";
import { type Kernel, requireShape } from "../../math/field-kernel.js";

export interface UsvFactor {
  /** σ: the volatility of the instantaneous forward rate at zero maturity when the variance is 1. */
  readonly volatility: number;
  /** β: how fast that volatility falls with maturity. It may be zero or negative. */
  readonly decay: number;
  /** v(0) */
  readonly variance: number;
  /** κ */
  readonly varianceMeanReversion: number;
  /** θ */
  readonly longRunVariance: number;
  /** η, which multiplies √v. The Feller condition need not hold. */
  readonly volOfVariance: number;
  /** ρ: above 0, rates grow more volatile as they rise. */
  readonly correlation: number;
  /** With a `correlationDecay` above 0, the part of dW that is independent of dZ is a random field with this kernel. */
  readonly kernel?: Kernel;
  readonly correlationDecay?: number;
  /** Later values of σ, η and ρ, by rising time. */
  readonly changes?: readonly UsvChange[];
}

export type UsvChange = Change<Pick<UsvFactor, "volatility" | "volOfVariance" | "correlation">>;

/** At the rate `intensity`, the forward rate for s moves by J·exp(−decay (s − t)), where J is normal. */
export interface UsvJump {
  readonly intensity: number;
  readonly mean: number;
  readonly volatility: number;
  readonly decay: number;
}

export interface UsvParameters {
  /** They are independent of one another, and of the jumps. */
  readonly factors: readonly UsvFactor[];
  readonly jumps?: readonly UsvJump[];
}

export type Factor = UsvFactor & Required<Omit<UsvFactor, "changes">>;

/** It holds only the factors and jumps that can move a price. */
export interface Usv extends Discounting {
  readonly factors: readonly Factor[];
  readonly jumps: readonly UsvJump[];
}

function checkedFactor(given: UsvFactor, k: number): Factor {
  const { volatility, decay, variance, varianceMeanReversion, longRunVariance, volOfVariance, correlation } = given;
  const { kernel = "exponential", correlationDecay = 0, changes } = given;
  const path = `factors[${k}]`;
  for (const name of ["volatility", "variance", "varianceMeanReversion", "longRunVariance", "volOfVariance"] as const)
    if (!(given[name] >= 0 && Number.isFinite(given[name]))) requireNumber(`${path}.${name}`, given[name], 0);
  requireNumber(`${path}.correlation`, correlation, -1, 1);
  requireShape(path, { decay, kernel, correlationDecay });
  requireChanges(`${path}.changes`, changes, { volatility: [0], volOfVariance: [0], correlation: [-1, 1] });
  return {
    volatility,
    decay,
    variance,
    varianceMeanReversion,
    longRunVariance,
    volOfVariance,
    correlation,
    kernel,
    correlationDecay: Math.abs(correlation) < 1 || changes ? correlationDecay : 0,
    changes: changes?.length ? changes : undefined,
  };
}

function checkedJump({ intensity, mean, volatility, decay }: UsvJump, k: number): UsvJump {
  requireNumber(`jumps[${k}].intensity`, intensity, 0);
  requireNumber(`jumps[${k}].mean`, mean);
  requireNumber(`jumps[${k}].volatility`, volatility, 0);
  requireNumber(`jumps[${k}].decay`, decay);
  return { intensity, mean, volatility, decay };
}

function moves(factor: Factor): boolean {
  const isVolatile = factor.volatility > 0 || factor.changes?.some(({ volatility = 0 }) => volatility > 0) === true;
  return isVolatile && factor.variance + inflowOf(factor) > 0;
}

/** The factor's stretches of constant parameters from today until a time. */
export function stretchesUntil(factor: Factor, to: number): Stretch<Factor>[] {
  return stretchesOf(factor, { from: 0, to });
}

/** The largest value that a function of the factor's parameters takes from today until a time. */
export function largestUntil(factor: Factor, to: number, of: (parameters: Factor) => number): number {
  return factor.changes ? Math.max(...stretchesUntil(factor, to).map(({ parameters }) => of(parameters))) : of(factor);
}

export function hasKernel({ factors }: Usv): boolean {
  return factors.some(({ correlationDecay }) => correlationDecay > 0);
}

/** κθ */
export function inflowOf(factor: Factor): number {
  return factor.varianceMeanReversion * factor.longRunVariance;
}

/** ρησ: what one unit of a bond's exposure adds to the variance's speed, under that bond's measure. */
export function leverageOf(factor: Factor): number {
  return factor.correlation * factor.volOfVariance * factor.volatility;
}

/**
 * Unspanned stochastic volatility (Collin-Dufresne and Goldstein, 2002), fitted to `curve`: the variances move option
 * prices, but no bond price.
 * @example
 * usv({ factors: [{ volatility: 0.01, decay: 0.1, variance: 1, varianceMeanReversion: 0.8, longRunVariance: 1,
 *   volOfVariance: 1, correlation: 0.3 }] }, buildCurve({ type: "flat", rate: 0.04 }))
 */
export function usv({ factors, jumps = [] }: UsvParameters, curve: Discounting): Usv {
  if (!(factors?.length > 0)) throw new ArgumentError("factors", "must hold at least one factor");
  return {
    factors: factors.map(checkedFactor).filter(moves),
    jumps: jumps.map(checkedJump).filter((one) => one.intensity > 0 && (one.mean !== 0 || one.volatility > 0)),
    discount: (t: number): number => curve.discount(t),
  };
}
