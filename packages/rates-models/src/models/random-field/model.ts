// df(t,s) = drift dt + Σₖ σₖ exp(−βₖ (s − t)) dWₖ(t,s),  dW(t,s) dW(t,s′) = c(|s − s′|) dt.
import { ArgumentError, requireNumber, type VolatilityChange } from "@x/solvers";
import { changeTimesOf, parametersAt, requireChanges } from "@x/solvers/internal";
import { decayIntegral } from "@x/special-fns";
import type { Discounting } from "../../claims/cashflow-option.js";
import type { GaussianModel } from "../../families/gaussian/model.js";
import {
  addBondField,
  addForwardField,
  type FieldShape,
  integratedVariance,
  kernelSlope,
  requireShape,
  zeroMatrix,
} from "../../math/field-kernel.js";
import { accumulatedVariance, checkedVariance } from "../../math/variance.js";

export interface Field extends FieldShape {
  /** σ: the volatility of the instantaneous forward rate at zero maturity, as a decimal (0.01 is 100 bp a year). */
  readonly volatility: number;
  /** Later values of the volatility, by rising time. */
  readonly changes?: readonly VolatilityChange[];
}

export interface RandomFieldParameters {
  /** They are independent of one another. */
  readonly fields: readonly Field[];
  /** What the kernel correlates: forward rates (the default), or the returns of bonds. These are different models. */
  readonly correlate?: "forwards" | "bonds";
}

function forwardReturns(field: Field, x: number, y: number): number {
  if (x === y) return integratedVariance(field, x);
  const matrix = zeroMatrix(2);
  addForwardField(matrix, 1, field, [Math.min(x, y), Math.max(x, y)]);
  return matrix[0][1];
}

function bondReturns(field: Field, x: number, y: number): number {
  const distance = Math.abs(x - y);
  const correlation = (1 + kernelSlope(field) * distance) * Math.exp(-field.correlationDecay * distance);
  return decayIntegral(field.decay, x) * decayIntegral(field.decay, y) * correlation;
}

/**
 * Forward rates driven by Gaussian random fields (Kennedy, 1994; Goldstein, 2000), fitted to `curve`. Every Gaussian
 * method prices under it. The tenors given to `covariance` must rise.
 * @example randomField({ fields: [{ volatility: 0.01, decay: 0.1, kernel: "smooth", correlationDecay: 0.2 }] }, curve)
 */
export function randomField(
  { fields, correlate = "forwards" }: RandomFieldParameters,
  curve: Discounting,
): GaussianModel {
  if (!(fields?.length > 0)) throw new ArgumentError("fields", "must hold at least one field");
  if (correlate !== "forwards" && correlate !== "bonds")
    throw new ArgumentError("correlate", `must be forwards or bonds, got ${correlate}`);
  fields.forEach((field, k) => {
    requireNumber(`fields[${k}].volatility`, field.volatility, 0);
    requireShape(`fields[${k}]`, field);
    requireChanges(`fields[${k}].changes`, field.changes);
  });
  const moving = fields.filter(({ volatility, changes }) => volatility > 0 || changes);
  const returns = correlate === "bonds" ? bondReturns : forwardReturns;
  return {
    discount: (t: number): number => curve.discount(t),
    changeTimes: changeTimesOf(fields),
    covariance(length: number, tenors: readonly number[], from: number = 0): number[][] {
      const [matrix, span] = [zeroMatrix(tenors.length), { from, to: from + length }];
      for (const field of length > 0 ? moving : []) {
        const accumulate = (integral: (time: number) => number): number => accumulatedVariance(field, span, integral);
        if (correlate === "bonds") addBondField(matrix, accumulate, field, tenors);
        else
          addForwardField(
            matrix,
            accumulate((t) => decayIntegral(2 * field.decay, t)),
            field,
            tenors,
          );
      }
      for (let i = 0; i < tenors.length; i++) checkedVariance(matrix[i][i]);
      return matrix;
    },
    returnCovariance: (x: number, y: number, at: number = 0): number =>
      moving.reduce((sum, field) => sum + parametersAt(field, at).volatility ** 2 * returns(field, x, y), 0),
  };
}
