// Instruments reduce to claims, and methods see nothing else.
import type { BondPortfolio, Holding } from "@x/credit-spread";
import type { DefaultSwapOption } from "@x/credit-spread/internal";
import type { DefaultSwapDates } from "@x/curves/internal";
import type { Cashflow, Exercise, WeightedOption } from "@x/rates-models";
import type { Optionlet } from "../analytics/implied-volatility.js";

export interface BondClaim {
  readonly kind: "zero-bond" | "coupon-bond";
  readonly maturity: number;
  /** In date order, the principal included. */
  readonly cashflows: readonly Cashflow[];
  /** A coupon paid continuously until maturity, a year. */
  readonly continuousCoupon: number;
  /** The share of face value paid at default; 0 unless the model has a hazard rate. */
  readonly recovery: number;
  /** What is added to the discount rate, where scaling the payments cannot stand for that. */
  readonly spread?: number;
}

/**
 * `zero-options`: each is on one payment, as in a cap. `coupon-options`: on several, as in a swaption.
 * `overnight-options`: as `zero-options`, with exp(−∫r) from expiry to payment in place of the bond price.
 */
export interface OptionStrip {
  readonly kind: "zero-options" | "coupon-options" | "overnight-options";
  readonly options: readonly WeightedOption[];
}

export interface ClaimExercise extends Exercise {
  /** Whether it is just one of the days of a continuous right, so that a method may skip it and extrapolate. */
  readonly ordinary?: boolean;
}

/** The right, on any one of several dates, to receive that date's own cash flows. */
export interface BermudanClaim {
  readonly kind: "bermudan";
  readonly exercises: readonly ClaimExercise[];
}

/**
 * A swaption that is settled in cash at the par yield. With S the value of `floating` over that of `annuity` at the
 * expiry, a call pays (S − strike)⁺ times `parYieldAnnuity` at S, at the time `settlement`.
 */
export interface ParYieldClaim {
  readonly kind: "par-yield";
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly settlement: number;
  readonly strike: number;
  readonly frequency: number;
  readonly floating: readonly Cashflow[];
  readonly annuity: readonly Cashflow[];
}

/** Σ (1/f) (1 + S/f)⁻ⁱ over the fixed periods, and its derivative by S. */
export function parYieldAnnuity({ frequency, annuity }: ParYieldClaim, rate: number): { value: number; slope: number } {
  const factor = 1 / (1 + rate / frequency);
  let [value, slope] = [0, 0];
  for (let i = 1, term = factor / frequency; i <= annuity.length; i++, term *= factor) {
    value += term;
    slope -= (i * term * factor) / frequency;
  }
  return { value, slope };
}

/** Plain options on forward rates, as a quoted volatility prices them. `times` are those that they read the curves at. */
export interface OptionletClaim {
  readonly kind: "optionlets";
  readonly optionlets: readonly Optionlet[];
  readonly times: readonly number[];
}

/** An option on the model's own underlying: a spot price or a credit spread. */
export interface AssetOption {
  readonly kind: "spot-option" | "american-spot-option" | "spread-option" | "american-spread-option";
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
}

/** Defaultable bonds whose hazards share a factor. */
export interface PortfolioClaim extends BondPortfolio {
  readonly kind: "bond-portfolio";
  readonly holdings: readonly (Holding & { readonly bond: BondClaim })[];
}

/** A standard default swap, bought (1) or sold (−1). */
export interface DefaultSwapClaim extends DefaultSwapDates {
  readonly kind: "default-swap";
  readonly sign: 1 | -1;
  readonly coupon: number;
}

export interface DefaultSwapOptionClaim extends DefaultSwapOption {
  readonly kind: "default-swap-option";
}

export type Claim =
  | BondClaim
  | PortfolioClaim
  | OptionStrip
  | BermudanClaim
  | ParYieldClaim
  | OptionletClaim
  | AssetOption
  | DefaultSwapClaim
  | DefaultSwapOptionClaim;
/** A `swap` needs only the curves, so it has no claim of its own. */
export type ClaimKind = Claim["kind"] | "swap";
export type ClaimOf<Kind extends ClaimKind> = Claim extends infer C
  ? C extends Claim
    ? Kind extends C["kind"]
      ? C
      : never
    : never
  : never;

/** How each payment of a claim is changed: to another time, and by a factor that depends on its old one. */
export interface PaymentMap {
  time(t: number): number;
  factor(t: number): number;
}

/** The claim with every payment, strikes included, moved and scaled. */
export function mapPayments<Kind extends Claim>(claim: Kind, map: PaymentMap): Kind {
  return mapped(claim, map) as Kind;
}

function mapped(claim: Claim, { time, factor }: PaymentMap): Claim {
  const flows = (cashflows: readonly Cashflow[]): Cashflow[] =>
    cashflows.map((flow) => ({ time: time(flow.time), amount: flow.amount * factor(flow.time) }));
  if ("options" in claim) {
    const options = claim.options.map(({ weight, option: { right, expiry, strike, cashflows } }) => ({
      weight,
      option: { right, expiry: time(expiry), strike: strike * factor(expiry), cashflows: flows(cashflows) },
    }));
    return { kind: claim.kind, options };
  }
  if ("exercises" in claim) {
    const exercises = claim.exercises.map((one) => ({
      ...one,
      time: time(one.time),
      cashflows: flows(one.cashflows),
      penalty: one.penalty && one.penalty * factor(one.time),
    }));
    return { kind: claim.kind, exercises };
  }
  if ("periods" in claim) {
    const periods = claim.periods.map((one) => ({
      ...one,
      from: time(one.from),
      to: time(one.to),
      payment: time(one.payment),
    }));
    return "expiry" in claim ? { ...claim, periods, expiry: time(claim.expiry) } : { ...claim, periods };
  }
  if ("settlement" in claim) {
    const [expiry, settlement] = [time(claim.expiry), time(claim.settlement)];
    return { ...claim, expiry, settlement, floating: flows(claim.floating), annuity: flows(claim.annuity) };
  }
  if ("times" in claim) return { ...claim, times: claim.times.map(time) };
  if ("holdings" in claim) {
    return {
      ...claim,
      holdings: claim.holdings.map((holding) => ({ ...holding, bond: mapPayments(holding.bond, { time, factor }) })),
    };
  }
  if ("maturity" in claim) return { ...claim, maturity: time(claim.maturity), cashflows: flows(claim.cashflows) };
  return { ...claim, expiry: time(claim.expiry) };
}

/** Every time at which the claim pays or can be exercised, rising. */
export function timesOf(claim: Claim): number[] {
  const times: number[] = [];
  if ("options" in claim)
    for (const { option } of claim.options) {
      times.push(option.expiry);
      for (const { time } of option.cashflows) times.push(time);
    }
  else mapPayments(claim, { time: (t) => times[times.push(t) - 1], factor: () => 1 });
  return distinctTimes(times);
}

/** Some times in rising order, each once. They mostly are so already. */
export function distinctTimes(times: number[]): number[] {
  if (times.every((time, i) => i === 0 || time > times[i - 1])) return times;
  return [...new Set(times)].sort((a, b) => a - b);
}
