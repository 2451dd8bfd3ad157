import { NumericalError } from "@x/solvers";
import { DEFAULT_TOLERANCE } from "@x/solvers/internal";
import { type CashflowOption, intrinsicValue, payoffShape } from "../../claims/cashflow-option.js";
import { type ForwardOption, forwardOption } from "../../claims/forward-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { newRiccati, type Riccati } from "../../math/riccati/equation.js";
import {
  inversionTarget,
  invertSinglePayment,
  type LogMoment,
  requireFinitePrice,
} from "../../methods/fourier/single-payment.js";
import { type Basket, basketOf } from "./basket.js";
import { bondsOf } from "./bonds.js";
import { type BoundaryCorrection, boundaryCorrection, roughCorrection } from "./boundary-correction.js";
import { compressCashflows, type Payments } from "./cashflow-compression.js";
import { type HalfSpace, halfSpaceOf, lowerBound } from "./half-space.js";
import { hasKernel, type Usv } from "./model.js";
import { hasOneFactor, oneFactorPrice, unlessItFails } from "./one-factor/price.js";
import type { taylorSolver } from "./transform.js";

/**
 * The correction is computed unless this many times its rough size is below the inversion's error. The rough size
 * is only an order of magnitude. It is empirical, and the sweeps of `pnpm accuracy` check it.
 */
const CORRECTION_SAFETY: number = 10;
const MOST_STAND_INS: number = 40;
/** The correction needs few digits, and its work grows with the square of the payments. */
const CORRECTION_FIT: number = 1e-6;
const MOST_CORRECTION_PAYMENTS: number = 7;
const FEWEST_UNDER_KERNEL: number = 6;

/** The law of the log price of the bond that matures `tenor` after the expiry. */
export function bondLaw(model: Usv, expiry: number, tenor: number, solverOf?: typeof taylorSolver): Basket {
  return basketOf(bondsOf(model, expiry, [tenor], newRiccati()), [1], solverOf);
}

/** The same option with no empty payment, times `side`: a call on V struck at K is a put on −V struck at −K. */
export function oriented(option: ForwardOption, side: number): ForwardOption {
  const { forwards } = option;
  if (side > 0 && !forwards.includes(0)) return option;
  return {
    sign: side * option.sign,
    strike: side * option.strike,
    tenors: option.tenors.filter((_, i) => forwards[i] !== 0),
    forwards: forwards.filter((forward) => forward !== 0).map((forward) => side * forward),
    discount: option.discount,
    rounding: option.rounding,
  };
}

function spaceOf(
  model: Usv,
  expiry: number,
  strike: number,
  { tenors, forwards }: Payments,
  work: Riccati,
): ReturnType<typeof halfSpaceOf> {
  return halfSpaceOf(bondsOf(model, expiry, [0, ...tenors], work), [-strike, ...forwards]);
}

/** The correction of a few payments that are like the given ones, at their own tangent. */
function compressedCorrection(
  model: Usv,
  option: ForwardOption,
  full: HalfSpace,
  shift: number,
  target: number,
): BoundaryCorrection | undefined {
  const { expiry, work } = full.bonds;
  const fewest = hasKernel(model) ? FEWEST_UNDER_KERNEL : 3;
  const few = compressCashflows(model, expiry, option, {
    tolerance: CORRECTION_FIT * full.size,
    fewest,
    most: MOST_CORRECTION_PAYMENTS,
  });
  const like = spaceOf(model, expiry, option.strike, few, work);
  return typeof like === "string" ? undefined : boundaryCorrection(like, like.boundary + shift, 10 * target);
}

function byHalfSpace(model: Usv, given: CashflowOption, tolerance: number): Valuation | undefined {
  const { expiry } = given;
  const shape = payoffShape(given);
  const option = oriented(forwardOption(model, given), shape === "falling" ? -1 : 1);
  const { sign, strike, tenors, forwards, discount } = option;
  if (expiry === 0 || tenors.length === 0 || model.factors.length + model.jumps.length === 0)
    return intrinsicValue(model, given);
  if (tenors.length === 1) return invertSinglePayment(option, bondLaw(model, expiry, tenors[0]), tolerance);
  if (shape === "mixed") return undefined;
  if (shape === "one-signed") return intrinsicValue(model, given);
  const target = inversionTarget(option, tolerance);
  const fewer = hasKernel(model)
    ? undefined
    : compressCashflows(model, expiry, option, { tolerance: target, fewest: 3, most: MOST_STAND_INS });
  const payments = fewer && fewer.misfit <= 2 * target ? fewer : { tenors, forwards, misfit: 0 };
  const space = spaceOf(model, expiry, strike, payments, newRiccati());
  if (typeof space === "string") return space === "certain" ? intrinsicValue(model, given) : undefined;

  const bound = lowerBound(space, target);
  const rough = roughCorrection(space);
  const correction =
    CORRECTION_SAFETY * rough < target
      ? { value: 0, error: rough }
      : compressedCorrection(model, option, space, bound.shift, target);
  requireFinitePrice(bound.value + bound.error + (correction?.value ?? 0));
  const parity = forwards.reduce((sum, forward) => sum + forward, -strike);
  const worth = (call: number): number => discount * Math.max(call - (sign < 0 ? parity : 0), sign * parity, 0);
  const error = bound.error + payments.misfit + 4 * option.rounding;
  const valuation = {
    price: worth(bound.value + (correction?.value ?? 0)),
    error: discount * (error + (correction?.error ?? Math.min(rough, space.size))),
    lower: worth(bound.value - error),
  };
  if (correction) return valuation;
  const warning = "The second moments of the bond prices are infinite, so the price is only a lower bound.";
  return { ...valuation, warnings: [warning] };
}

/**
 * `usvFourier`, or undefined where no half-space is close to the exercise region.
 * @internal
 */
export function usvHalfSpacePrice(
  model: Usv,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
  withSensitivities: boolean = false,
): Valuation | undefined {
  const exact =
    hasOneFactor(model) && option.expiry > 0
      ? oneFactorPrice(model, option.expiry, forwardOption(model, option), tolerance, withSensitivities)
      : undefined;
  if (!exact) return byHalfSpace(model, option, tolerance);
  if (exact.error <= tolerance) return exact;
  const other = unlessItFails(() => byHalfSpace(model, option, tolerance));
  return other && other.error < exact.error ? other : exact;
}

/**
 * The true price of an option under unspanned stochastic volatility, jumps and kernels included, by Fourier inversion.
 * One plain factor is priced on its exact exercise boundary, and the options of one expiry then share their transforms.
 * Otherwise, with several payments it is `lower`, the value of exercise on the best half-space, plus a small correction.
 * @example usvFourier(model, cashflowOption({ right: "call", expiry: 1, strike: 0.85, cashflows: [{ time: 5, amount: 1 }] }))
 */
export function usvFourier(
  model: Usv,
  option: CashflowOption,
  tolerance: number = DEFAULT_TOLERANCE,
  withSensitivities: boolean = false,
): Valuation {
  const valuation = usvHalfSpacePrice(model, option, tolerance, withSensitivities);
  if (valuation) return valuation;
  throw new NumericalError(
    "the signs of the strike and amounts leave no single boundary that decides exercise; monte-carlo can price it",
  );
}

/** The transform, under the forward measure of `expiry`, of the bond that matures `tenor` later. */
export function usvLogMoment(model: Usv, expiry: number, tenor: number): LogMoment {
  return bondLaw(model, expiry, tenor).logMoment;
}
