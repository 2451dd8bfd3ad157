// What each model becomes in a request with a credit curve. The curves then set its level, and some of its fields drop out.
import type { LognormalProcess } from "@x/conditioning";
import { portfolioLosses, portfolioLossesMonteCarlo, type SpreadSv, spreadSv } from "@x/credit-spread";
import { bondOnCurves, type CreditMarket, fittedHazard, latticeOptionValue } from "@x/credit-spread/internal";
import type { CreditCurve, DiscountCurve } from "@x/curves";
import { blackFormula } from "@x/special-fns/internal";
import { fittedHazardWalk } from "../analytics/paths/rates.js";
import { curveMethods, defaultSwapOption } from "../engine/methods/credit.js";
import { invalid } from "../request/errors.js";
import type { AssetOption, DefaultSwapOptionClaim, PortfolioClaim } from "../resolve/claims.js";
import type { AnyDefinition, MethodTable, MethodValuation, ModelDefinition, Pricer } from "./definition.js";
import { LOGNORMAL_HAZARD, type LognormalHazardSpec, withLosses } from "./lognormal-hazard.js";
import { BLACK, type BlackSpec } from "./quoted.js";
import { SPREAD_SV, type SpreadSvSpec } from "./spread-sv.js";

/** `lognormal-hazard` in a request with a `creditCurve`. */
export interface FittedHazardSpec extends Omit<LognormalHazardSpec, "hazard" | "riskFreeRate"> {
  readonly hazard?: number;
  readonly riskFreeRate?: number;
}

/** `spread-sv` in a request with a `creditCurve`: the variance of the forward spread. */
export interface ForwardSpreadSvSpec
  extends Omit<SpreadSvSpec, "spread" | "rates">,
    Partial<Pick<SpreadSvSpec, "spread" | "rates">> {}

type Variant<Spec extends { readonly type: string }, Model> = Pick<
  ModelDefinition<Spec, CreditMarket & Model>,
  "build" | "methods" | "unusedFields" | "walk" | "variance" | "shift"
>;

function curvesOf(curve: DiscountCurve, credit: CreditCurve | undefined): CreditMarket {
  return { curve, credit: credit as CreditCurve };
}

function black(): Variant<BlackSpec, { readonly spec: BlackSpec }> {
  const formula = defaultSwapOption<CreditMarket & { readonly spec: BlackSpec }>(
    ({ spec: { volatility, shift = 0 } }, { right, expiry, strike }, { annuity, spread }) => {
      if (!(spread + shift > 0))
        throw invalid("model.shift", `must leave the forward spread, ${spread.toPrecision(4)}, positive, got ${shift}`);
      const sign = right === "call" ? 1 : -1;
      return {
        price: annuity * blackFormula(sign, spread + shift, strike + shift, volatility ** 2 * expiry),
        error: 0,
      };
    },
  );
  return {
    build: (spec, curve, credit) => ({ ...curvesOf(curve, credit), spec }),
    shift: BLACK.shift,
    methods: { ...curveMethods([]), "default-swap-option": { auto: "closed-form", "closed-form": formula } },
  };
}

/** Under the annuity's measure the forward spread has no drift, so each method prices it as a spread at a rate of 0. */
function stochasticVariance(): Variant<ForwardSpreadSvSpec, { readonly unit: SpreadSv }> {
  type Model = CreditMarket & { readonly unit: SpreadSv };
  const own = Object.entries(SPREAD_SV.methods["spread-option"] as Record<string, Pricer<SpreadSv, AssetOption>>);
  const onForward = (pricer: Pricer<SpreadSv, AssetOption>): Pricer<Model, DefaultSwapOptionClaim> =>
    defaultSwapOption<Model>(({ unit }, { right, expiry, strike }, { annuity, spread }, settings) => {
      const scale = Math.max(annuity, 1);
      const { tolerance, simulation } = settings;
      const finer = {
        ...settings,
        tolerance: tolerance / scale,
        simulation: { ...simulation, tolerance: simulation.tolerance && simulation.tolerance / scale },
      };
      const valuation = pricer({ ...unit, spread }, { kind: "spread-option", right, expiry, strike }, finer);
      return { ...valuation, price: annuity * valuation.price, error: annuity * valuation.error };
    });
  const options = Object.fromEntries(own.map(([name, pricer]) => [name, onForward(pricer)]));
  return {
    build: ({ variance }, curve, credit) => ({
      ...curvesOf(curve, credit),
      unit: spreadSv({ spread: 1, variance, rates: { type: "constant", rate: 0 } }),
    }),
    unusedFields: () => ["spread", "rates"],
    variance: ({ variance }) => (variance.type === "constant" ? undefined : variance),
    methods: {
      ...curveMethods(own.map(([name]) => name)),
      "default-swap-option": options as MethodTable<Model, DefaultSwapOptionClaim>,
    },
  };
}

function portfolioOnCurves(market: CreditMarket, { holdings }: PortfolioClaim): MethodValuation {
  let [price, error] = [0, 0];
  for (const { bond, notional, issuers = 1 } of holdings) {
    const one = bondOnCurves(market, bond);
    price += notional * issuers * one.price;
    error += notional * issuers * one.error;
  }
  return { price, error };
}

function lognormalHazard(): Variant<FittedHazardSpec, { readonly process: LognormalProcess }> {
  return {
    build(spec, curve, credit) {
      if (spec.stochasticRate)
        throw invalid(
          "model.stochasticRate",
          "cannot be given with a creditCurve, under which default is independent of rates",
        );
      return { ...curvesOf(curve, credit), process: fittedHazard(credit as CreditCurve, spec) };
    },
    unusedFields: () => ["hazard", "drift", "riskFreeRate"],
    walk: fittedHazardWalk,
    methods: {
      ...curveMethods(Object.keys(LOGNORMAL_HAZARD.methods["zero-bond"] ?? {})),
      "default-swap-option": {
        auto: "pde",
        pde: defaultSwapOption((model, option, forward, { tolerance }) =>
          latticeOptionValue(model, model.process, option, forward, tolerance),
        ),
      },
      "bond-portfolio": {
        auto: "pde",
        pde(model, portfolio, { priceOnly }) {
          const value = portfolioOnCurves(model, portfolio);
          return priceOnly ? value : withLosses(value, portfolioLosses(model, portfolio));
        },
        "monte-carlo"(model, portfolio, { simulation, priceOnly }) {
          const value = portfolioOnCurves(model, portfolio);
          return priceOnly ? value : withLosses(value, portfolioLossesMonteCarlo(model, portfolio, simulation));
        },
      },
    },
  };
}

/** Default is independent of interest rates, so a model of those prices swaps and plain bonds as no model does. */
function curvesAlone({ methods }: AnyDefinition): Variant<{ readonly type: string }, unknown> {
  return {
    build: (_spec, curve, credit) => curvesOf(curve, credit),
    unusedFields: (spec) => Object.keys(spec),
    methods: curveMethods(Object.keys(methods["zero-options"] ?? {})),
  };
}

const VARIANTS: Readonly<Record<string, (definition: AnyDefinition) => unknown>> = {
  black,
  "spread-sv": stochasticVariance,
  "lognormal-hazard": lognormalHazard,
};
const made: Map<AnyDefinition, AnyDefinition> = new Map();

/** The definition of a model for a request with a credit curve. */
export function onCreditCurve(definition: AnyDefinition): AnyDefinition {
  let variant = made.get(definition);
  if (!variant) {
    const { type, title, description, schema, presets } = definition;
    const own = (VARIANTS[type] ?? curvesAlone)(definition) as Pick<AnyDefinition, "build" | "methods">;
    variant = {
      type,
      title,
      description,
      schema,
      presets,
      curve: "required",
      defaultable: true,
      readsCredit: true,
      ...own,
    };
    made.set(definition, variant);
  }
  return variant;
}
