import { gaussianEdgeworth, type Vasicek, type VasicekParameters, vasicek } from "@x/rates-models";
import * as z from "zod/mini";
import { affineWalk } from "../analytics/paths/rates.js";
import {
  AFFINE_BONDS,
  AFFINE_OPTIONS,
  AFFINE_OVERNIGHT,
  AFFINE_TRANSFORM,
  frobeniusBond,
  frobeniusOptions,
} from "../engine/methods/affine.js";
import { HJM_BERMUDANS } from "../engine/methods/bermudan.js";
import { discountedBond } from "../engine/methods/bonds.js";
import { byQuadrature, GAUSSIAN_OVERNIGHT } from "../engine/methods/gaussian.js";
import { optionByOption } from "../engine/methods/strips.js";
import { changesOf, type WithTimes } from "../request/changes.js";
import { anyNumber, nonNegative } from "../request/fields.js";
import type { BondClaim, OptionStrip } from "../resolve/claims.js";
import type { MethodTable, ModelDefinition } from "./definition.js";

export interface VasicekSpec extends WithTimes<VasicekParameters> {
  readonly type: "vasicek";
}

const BONDS: MethodTable<Vasicek, BondClaim> = {
  ...AFFINE_BONDS,
  auto: "closed-form",
  "closed-form": discountedBond,
  frobenius: frobeniusBond,
};
const OPTIONS: MethodTable<Vasicek, OptionStrip> = {
  ...AFFINE_OPTIONS,
  auto: "closed-form",
  "closed-form": optionByOption(byQuadrature),
  frobenius: frobeniusOptions,
  edgeworth: optionByOption((model, option, { order }) => gaussianEdgeworth(model, option, order)),
};

export const VASICEK: ModelDefinition<VasicekSpec, Vasicek> = {
  type: "vasicek",
  title: "Vasicek",
  description: "A normal short rate, dr = α (r̄ − r) dt + σ dW. With a curve it is Hull–White.",
  curve: "optional",
  schema: () =>
    z.strictObject({
      type: z.literal("vasicek"),
      rate: anyNumber("Today's short rate", [-0.01, 0.1]),
      meanReversion: nonNegative("The speed α at which the rate returns, a year", [0, 1]),
      longRunRate: anyNumber("The level r̄ that it returns to", [-0.01, 0.1]),
      volatility: nonNegative("The rate's volatility σ; 0.01 is 100 bp a year", [0.001, 0.03]),
      changes: changesOf({ volatility: nonNegative("The volatility from then on", [0.001, 0.03]) }),
    }),
  presets: [
    {
      name: "5 into 5 payer swaption",
      request: {
        model: { type: "vasicek", rate: 0.04, meanReversion: 0.1, longRunRate: 0.045, volatility: 0.01 },
        instrument: { type: "swaption", side: "payer", expiry: 5, tenor: 5, frequency: 2, fixedRate: 0.04 },
      },
    },
    {
      name: "Tahani and Li, Table 2",
      request: {
        model: { type: "vasicek", rate: 0.08, meanReversion: 1.2, longRunRate: 0.095, volatility: 0.1224744871391589 },
        instrument: { type: "zero-bond-option", right: "call", expiry: 1, maturity: 6, strike: 0.639151399356 },
      },
    },
  ],
  walk: affineWalk,
  build: vasicek,
  discountFactors: (model, times) => times.map(model.discount),
  transform: AFFINE_TRANSFORM.transform,
  methods: {
    "zero-bond": BONDS,
    "coupon-bond": BONDS,
    "zero-options": { ...OPTIONS, frft: AFFINE_TRANSFORM.frft },
    "coupon-options": OPTIONS,
    bermudan: HJM_BERMUDANS,
    "overnight-options": { ...AFFINE_OVERNIGHT, auto: "closed-form", "closed-form": GAUSSIAN_OVERNIGHT },
  },
};
