import {
  type AffineModel,
  affineBondMonteCarlo,
  affineDuration,
  affineFourier,
  affineLogMoment,
  affineMonteCarlo,
  affineOvernight,
  affineOvernightMonteCarlo,
  type FongVasicek,
  frobeniusDiscount,
  frobeniusOption,
  type Vasicek,
} from "@x/rates-models";
import type { MethodTable, MethodValuation } from "../../models/definition.js";
import type { BondClaim, OptionStrip } from "../../resolve/claims.js";
import { discountedBond, discretePayments } from "./bonds.js";
import { type BondTransform, fromBondTransform } from "./frft.js";
import { optionByOption } from "./strips.js";

/** A bond is the transform at zero, whichever method would invert it. */
export const AFFINE_BONDS: MethodTable<AffineModel, BondClaim> = {
  auto: "fourier",
  fourier: discountedBond,
  "stochastic-duration": discountedBond,
  "monte-carlo": (model, bond, { simulation }) => affineBondMonteCarlo(model, discretePayments(bond), simulation),
};

export const AFFINE_OPTIONS: MethodTable<AffineModel, OptionStrip> = {
  auto: "fourier",
  fourier: optionByOption((model, option, { tolerance, sensitivities }) =>
    affineFourier(model, option, tolerance, sensitivities),
  ),
  "stochastic-duration": optionByOption((model, option, { tolerance }) => affineDuration(model, option, tolerance)),
  "monte-carlo": (model, { options }, { simulation }) => affineMonteCarlo(model, options, simulation),
};

export const AFFINE_TRANSFORM: BondTransform<AffineModel> = fromBondTransform(affineLogMoment);

export const AFFINE_OVERNIGHT: MethodTable<AffineModel, OptionStrip> = {
  auto: "fourier",
  fourier: optionByOption((model, option, { tolerance, sensitivities }) =>
    affineOvernight(model, option, tolerance, sensitivities),
  ),
  "monte-carlo": (model, { options }, { simulation }) => affineOvernightMonteCarlo(model, options, simulation),
};

export function frobeniusBond(model: FongVasicek | Vasicek, bond: BondClaim): MethodValuation {
  const truth = discountedBond(model, bond);
  const price = discretePayments(bond).reduce(
    (sum, { time, amount }) => sum + amount * frobeniusDiscount(model, time),
    0,
  );
  return { price, error: Math.abs(price - truth.price) + truth.error };
}

export const frobeniusOptions: NonNullable<MethodTable<FongVasicek | Vasicek, OptionStrip>["frobenius"]> =
  optionByOption((model, option, { order }) => frobeniusOption(model, option, order));
