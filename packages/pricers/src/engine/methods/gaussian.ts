import {
  type CashflowOption,
  type GaussianModel,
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
import type { ClaimMethods, MethodSettings, MethodTable, MethodValuation } from "../../models/definition.js";
import { PricingError } from "../../request/errors.js";
import type { OptionStrip } from "../../resolve/claims.js";
import { GAUSSIAN_BERMUDANS } from "./bermudan.js";
import { type BondTransform, fromBondTransform } from "./frft.js";
import { optionByOption, simulatedOneByOne } from "./strips.js";

function closedForm(model: GaussianModel, option: CashflowOption): MethodValuation {
  const valuation = gaussianClosedForm(model, option);
  if (valuation) return valuation;
  const reason =
    "closed-form needs one payment, or payments that move as one (a single factor); quadrature gives the true price here";
  throw new PricingError("unsupported", "method.type", `method.type ${reason}`);
}

function truePrice(model: GaussianModel, option: CashflowOption, { tolerance }: MethodSettings): MethodValuation {
  const { price, error, warnings, closedForm: exact } = gaussianQuadrature(model, option, tolerance);
  return { price, error, warnings, method: exact ? "closed-form" : "quadrature" };
}

const COUPON_OPTIONS: MethodTable<GaussianModel, OptionStrip> = {
  auto: optionByOption(truePrice),
  "closed-form": optionByOption(closedForm),
  quadrature: optionByOption((model, option, { tolerance }) => gaussianQuadrature(model, option, tolerance)),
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
    "closed-form": optionByOption(gaussianOvernight),
    "monte-carlo": simulatedOneByOne(gaussianOvernightMonteCarlo),
  },
};
