import {
  type CashflowOption,
  type GaussianModel,
  type GaussianValuation,
  gaussianClosedForm,
  gaussianDuration,
  gaussianEdgeworth,
  gaussianFourier,
  gaussianLogMoment,
  gaussianMonteCarlo,
  gaussianOvernight,
  gaussianOvernightMonteCarlo,
  gaussianQuadrature,
} from "@x/rates-models";
import type { ClaimMethods, MethodSettings, MethodTable, MethodValuation, Pricer } from "../../models/definition.js";
import { PricingError } from "../../request/errors.js";
import type { OptionStrip } from "../../resolve/claims.js";
import { GAUSSIAN_BERMUDANS } from "./bermudan.js";
import { type BondTransform, fromBondTransform } from "./frft.js";
import { optionByOption, simulatedOneByOne } from "./strips.js";

export function byQuadrature(
  model: GaussianModel,
  option: CashflowOption,
  settings: MethodSettings,
): GaussianValuation {
  return gaussianQuadrature(model, option, settings.tolerance, settings.sensitivities);
}

export const GAUSSIAN_OVERNIGHT: Pricer<GaussianModel, OptionStrip> = optionByOption(
  (model, option, { sensitivities }) => gaussianOvernight(model, option, sensitivities),
);

function closedForm(model: GaussianModel, option: CashflowOption, settings: MethodSettings): MethodValuation {
  const valuation = gaussianClosedForm(model, option);
  if (valuation) return settings.sensitivities ? byQuadrature(model, option, settings) : valuation;
  const reason =
    "closed-form needs one payment, or payments that move as one (a single factor); quadrature gives the true price here";
  throw new PricingError("unsupported", "method.type", `method.type ${reason}`);
}

function truePrice(model: GaussianModel, option: CashflowOption, settings: MethodSettings): MethodValuation {
  const { price, error, warnings, sensitivities, closedForm: exact } = byQuadrature(model, option, settings);
  return { price, error, warnings, sensitivities, method: exact ? "closed-form" : "quadrature" };
}

const COUPON_OPTIONS: MethodTable<GaussianModel, OptionStrip> = {
  auto: optionByOption(truePrice),
  "closed-form": optionByOption(closedForm),
  quadrature: optionByOption(byQuadrature),
  edgeworth: optionByOption((model, option, { order, tolerance }) =>
    gaussianEdgeworth(model, option, order, tolerance),
  ),
  "stochastic-duration": optionByOption((model, option, { tolerance }) => gaussianDuration(model, option, tolerance)),
  "monte-carlo": simulatedOneByOne(gaussianMonteCarlo),
};

export const GAUSSIAN_TRANSFORM: BondTransform<GaussianModel> = fromBondTransform(gaussianLogMoment);

/** The option methods of every model whose log bond prices are normal. */
export const GAUSSIAN_METHODS: ClaimMethods<GaussianModel> = {
  "zero-options": { ...COUPON_OPTIONS, fourier: optionByOption(gaussianFourier), frft: GAUSSIAN_TRANSFORM.frft },
  "coupon-options": COUPON_OPTIONS,
  bermudan: GAUSSIAN_BERMUDANS,
  "overnight-options": {
    auto: "closed-form",
    "closed-form": GAUSSIAN_OVERNIGHT,
    "monte-carlo": simulatedOneByOne(gaussianOvernightMonteCarlo),
  },
};
