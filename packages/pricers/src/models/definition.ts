import type { StochasticVariance } from "@x/credit-spread";
import type { CreditCurve, CurveSpec, DiscountCurve } from "@x/curves";
import type { MonteCarloSettings } from "@x/montecarlo";
import type { CashflowOption, Valuation } from "@x/rates-models";
import type { ZodMiniType } from "zod/mini";
import type { PathGrid, StateWalk } from "../analytics/paths/walk.js";
import type { InYears } from "../request/changes.js";
import type { InstrumentSpec } from "../request/instrument.js";
import type { MethodSpec, NamedMethod } from "../request/method.js";
import type { AssetOption, ClaimKind, ClaimOf } from "../resolve/claims.js";
import type { Greeks, PricingResult } from "../results/result.js";

export interface MethodSettings {
  /** The absolute accuracy to aim at, for a notional of 1. */
  readonly tolerance: number;
  readonly order?: number;
  readonly variable?: MethodSpec["variable"];
  /** To be passed on to `simulate` whole: it also says where the batches run. */
  readonly simulation: MonteCarloSettings;
  /** Set while Greeks are taken: only `price` and its noise matter, so bounds and cross-checks may be skipped. */
  readonly priceOnly?: boolean;
  /** Asks for the valuation's `sensitivities`. A method that has none leaves them out, and they come from differences. */
  readonly sensitivities?: boolean;
  /** Asks for the `decisions` of early exercise. */
  readonly decisions?: boolean;
}

/** A claim's value for a notional of 1. */
export interface MethodValuation extends Valuation {
  /** The method that ran, if not the one asked for. An `auto` that is a function must give it. */
  readonly method?: NamedMethod;
  /** Entries of `details` that are sums of money, and so scale with the notional. */
  readonly amounts?: Readonly<Record<string, number>>;
  /** For optionlets, the value of each and its derivative by its forward rate; only where sensitivities were asked for. */
  readonly optionletSlopes?: readonly { readonly value: number; readonly byForward: number }[];
  /** Whether a warning already says why the error is above the tolerance. */
  readonly explainsError?: boolean;
  /** For early exercise, how many dates the method prices in a reasonable time (200). */
  readonly mostDates?: number;
  readonly lossDistribution?: PricingResult["lossDistribution"];
}

export interface NamedValuation {
  readonly method: NamedMethod;
  readonly valuation: MethodValuation;
}

/** It may throw `PricingError`, or the `NumericalError` and `ArgumentError` of the lower packages. */
export type Pricer<Model, C> = (model: Model, claim: C, settings: MethodSettings) => MethodValuation;

/** `auto` names the method that it stands for, or chooses one itself. */
export type MethodTable<Model, C> = { readonly auto: NamedMethod | Pricer<Model, C> } & {
  readonly [Name in NamedMethod]?: Pricer<Model, C>;
};

/** For each kind of claim that a model can price, its methods. */
export type ClaimMethods<Model> = { readonly [Kind in ClaimKind]?: MethodTable<Model, ClaimOf<Kind>> };

/** The law of an option's underlying V at expiry, under the forward measure of that expiry. */
export interface PriceTransform {
  /** Today's price of 1 paid at the expiry. */
  readonly discount: number;
  /** The mean of V. */
  readonly forward: number;
  /** Writes ln E[(V/forward)^z] to `out`, for z = re + i·im. False means that it is infinite at this real z. */
  logMoment(re: number, im: number, out: { re: number; im: number }): boolean;
}

/** A request worth starting from. */
export interface Preset<Spec = unknown> {
  readonly name: string;
  readonly request: {
    readonly model: Spec;
    readonly curve?: CurveSpec;
    readonly instrument: InstrumentSpec;
    readonly method?: MethodSpec;
  };
}

/** All that the rest of the project knows of a model. */
export interface ModelDefinition<Spec extends { readonly type: string }, Model> {
  readonly type: Spec["type"];
  readonly title: string;
  /** One sentence, with the stochastic equation. */
  readonly description: string;
  /** Built on first use, to keep start-up short. */
  schema(): ZodMiniType<Spec>;
  /** With `optional`, a given curve is fitted by the deterministic shift, unless it shapes the model's law. */
  readonly curve: "required" | "optional" | "unused";
  /** The first is a typical market; the rest are the headline cases of its sources. */
  readonly presets: readonly Preset<Spec>[];
  /** `curve` is there when it is `required`. An `ArgumentError` names a field of the model. */
  build(spec: InYears<Spec>, curve: DiscountCurve, credit?: CreditCurve): Model;
  readonly methods: ClaimMethods<Model>;
  /** A model that makes its own curve gives it here, for rising times from 0 on. */
  discountFactors?(model: Model, times: readonly number[]): number[];
  /** The relative error of those factors, if it is more than rounding. */
  readonly discountError?: number;
  /** The tolerance of early exercise where a request gives none, if the usual one would take too long. */
  readonly earlyExerciseTolerance?: number;
  /** What it adds to forward and strike before it takes them as lognormal. */
  shift?(spec: Spec): number;
  /** How its main states move, for `samplePaths`. */
  walk?(model: Model, grid: PathGrid, spec: Spec): StateWalk;
  /** Its risk-neutral variance, for `varianceDensity`; if it has just one, of a kind that is covered. */
  variance?(spec: Spec): StochasticVariance | undefined;
  /** Whether the curve shapes the law of its rates, so that exercise probabilities are not all of its curve risk. */
  curveShapesLaw?(spec: Spec): boolean;
  /** The numeric fields that drop out of this model, and so are no parameters. */
  unusedFields?(spec: Spec): readonly string[];
  /** Whether this is what a model becomes on a credit curve; see `onCreditCurve`. */
  readonly readsCredit?: boolean;
  /** Whether bonds can default, and so have a `recovery`. */
  readonly defaultable?: boolean;
  /** What the tolerance is a share of, besides the notional: the spot price, where there is one. */
  unit?(spec: Spec): number;
  /** For a model with no curve, the fields that a parallel move of interest rates adds to. */
  rateFields?(spec: Spec): readonly string[];
  /** The forward of the underlying and the discount factor to an expiry, from which implied volatilities follow. */
  forward?(model: Model, expiry: number): { readonly forward: number; readonly discount: number };
  /** For an option on one payment, or on the model's own underlying, the transform that prices a strip of strikes; if there is one. */
  transform?(model: Model, option: CashflowOption | AssetOption): PriceTransform | undefined;
  /** Greeks for a notional of 1 that the model has better routes to than bumping the true price. */
  greeks?(
    model: Model,
    option: AssetOption,
    settings: MethodSettings,
  ): Pick<Partial<Greeks>, "delta" | "gamma" | "vega" | "theta" | "rho">;
  /** For options on the model's own underlying, the field that `delta` and `gamma` are taken by, and the one for `vega`. */
  readonly underlying?: {
    readonly level: string;
    volatility(spec: Spec): { readonly path: string; readonly isVariance: boolean };
  };
}

/** A definition with its own types forgotten, as the table holds it. */
export type AnyDefinition = ModelDefinition<{ readonly type: string }, unknown>;
