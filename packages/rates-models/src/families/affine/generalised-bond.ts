import { NumericalError, requireNumber } from "@x/solvers";
import type { ComplexLike } from "@x/special-fns";
import { Complex } from "complex.js";
import { type AffineModel, newState, resetState } from "./model.js";
import { logValue } from "./transform.js";

/** The payoff exp(−ψ·∫r − φ·r(T) − ω·v(T)). Each weight may be complex. */
export interface GeneralisedBond {
  /** T, in years. */
  readonly maturity: number;
  /** ψ (1) */
  readonly integralWeight?: ComplexLike;
  /** φ (0) */
  readonly rateWeight?: ComplexLike;
  /** ω (0). A model of one factor has no v. */
  readonly varianceWeight?: ComplexLike;
}

function complexOf(field: string, value: ComplexLike): { readonly re: number; readonly im: number } {
  const { re, im } = typeof value === "number" ? { re: value, im: 0 } : value;
  requireNumber(field, re);
  requireNumber(field, im);
  return { re, im };
}

/**
 * Tahani and Li's generalised bond (12): the joint transform of the short rate's integral, the rate and its variance.
 * With the default weights it is the zero bond.
 * @throws NumericalError if the expectation is infinite.
 * @example generalisedBond(model, { maturity: 5, rateWeight: { re: 0, im: 20 }, varianceWeight: 100 }).re
 */
export function generalisedBond(model: AffineModel, bond: GeneralisedBond): Complex {
  const { maturity, integralWeight = 1, rateWeight = 0, varianceWeight = 0 } = bond;
  requireNumber("maturity", maturity, 0);
  const psi = complexOf("integralWeight", integralWeight);
  const phi = complexOf("rateWeight", rateWeight);
  const omega = complexOf("varianceWeight", varianceWeight);
  // The expectation exists if that of the payoff's modulus does.
  const state = resetState(newState(), phi.re, 0, -omega.re, 0);
  if (!model.propagate(state, maturity, psi.re, 0, false))
    throw new NumericalError(`the generalised bond is infinite at a maturity of ${maturity} with these weights`);
  model.propagate(resetState(state, phi.re, phi.im, -omega.re, -omega.im), maturity, psi.re, psi.im, false);
  const log = { re: 0, im: 0 };
  logValue(model, state, 0, 0, log);
  const value = new Complex(log).exp();
  if (!value.isFinite()) throw new NumericalError("the generalised bond lies outside double precision");
  return value;
}
