import { affineDiscountFactors, type Cir, type CirParameters, cir, cirClosedForm, cirEdgeworth } from "@x/rates-models";
import * as z from "zod/mini";
import { affineWalk } from "../analytics/paths/rates.js";
import { AFFINE_BONDS, AFFINE_OPTIONS, AFFINE_OVERNIGHT, AFFINE_TRANSFORM } from "../engine/methods/affine.js";
import { AFFINE_BERMUDANS } from "../engine/methods/bermudan.js";
import { discountedBond } from "../engine/methods/bonds.js";
import { optionByOption } from "../engine/methods/strips.js";
import { nonNegative } from "../request/fields.js";
import type { BondClaim, OptionStrip } from "../resolve/claims.js";
import type { MethodTable, ModelDefinition } from "./definition.js";

export interface CirSpec extends CirParameters {
  readonly type: "cir";
}

const BONDS: MethodTable<Cir, BondClaim> = { ...AFFINE_BONDS, auto: "closed-form", "closed-form": discountedBond };
const OPTIONS: MethodTable<Cir, OptionStrip> = {
  ...AFFINE_OPTIONS,
  auto: "closed-form",
  "closed-form": optionByOption((model, option, { sensitivities }) => cirClosedForm(model, option, sensitivities)),
  edgeworth: optionByOption((model, option, { order }) => cirEdgeworth(model, option, order)),
};

export const CIR: ModelDefinition<CirSpec, Cir> = {
  type: "cir",
  title: "Cox–Ingersoll–Ross",
  description: "A short rate that cannot go negative, dr = α (r̄ − r) dt + σ √r dW. With a curve it is CIR++.",
  curve: "optional",
  schema: () =>
    z.strictObject({
      type: z.literal("cir"),
      rate: nonNegative("Today's short rate", [0.001, 0.1]),
      meanReversion: nonNegative("The speed α at which the rate returns, a year", [0, 1]),
      longRunRate: nonNegative("The level r̄ that it returns to", [0.001, 0.1]),
      volatility: nonNegative("σ, which multiplies √r; 0.05 is 100 bp a year at a rate of 4%", [0.01, 0.2]),
    }),
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        model: { type: "cir", rate: 0.04, meanReversion: 0.15, longRunRate: 0.045, volatility: 0.06 },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
  ],
  walk: affineWalk,
  build: cir,
  discountFactors: affineDiscountFactors,
  transform: AFFINE_TRANSFORM.transform,
  methods: {
    "zero-bond": BONDS,
    "coupon-bond": BONDS,
    "zero-options": { ...OPTIONS, frft: AFFINE_TRANSFORM.frft },
    "coupon-options": OPTIONS,
    bermudan: AFFINE_BERMUDANS,
    "overnight-options": AFFINE_OVERNIGHT,
  },
};
