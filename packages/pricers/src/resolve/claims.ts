// Instruments reduce to claims, and methods see nothing else.
import type { BondPortfolio, Holding } from "@x/credit-spread";
import type { Cashflow, WeightedOption } from "@x/rates-models";

export interface BondClaim {
  readonly kind: "zero-bond" | "coupon-bond";
  readonly maturity: number;
  /** In date order, the principal included. */
  readonly cashflows: readonly Cashflow[];
  /** A coupon paid continuously until maturity, a year. */
  readonly continuousCoupon: number;
  /** The share of face value paid at default; 0 unless the model has a hazard rate. */
  readonly recovery: number;
}

/**
 * `zero-options`: each is on one payment, as in a cap. `coupon-options`: on several, as in a swaption.
 * `overnight-options`: as `zero-options`, with exp(−∫r) from expiry to payment in place of the bond price.
 */
export interface OptionStrip {
  readonly kind: "zero-options" | "coupon-options" | "overnight-options";
  readonly options: readonly WeightedOption[];
}

/** The right, on any one of several dates, to buy or sell the payments after that date. */
export interface BermudanClaim {
  readonly kind: "bermudan";
  readonly right: "call" | "put";
  readonly exercises: readonly { readonly time: number; readonly strike: number }[];
  readonly cashflows: readonly Cashflow[];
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

export type Claim = BondClaim | PortfolioClaim | OptionStrip | BermudanClaim | AssetOption;
export type ClaimKind = Claim["kind"];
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
export function mapPayments(claim: Claim, { time, factor }: PaymentMap): Claim {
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
    const exercises = claim.exercises.map((one) => ({ time: time(one.time), strike: one.strike * factor(one.time) }));
    return { ...claim, exercises, cashflows: flows(claim.cashflows) };
  }
  if ("holdings" in claim) {
    const mapped = (bond: BondClaim): BondClaim => mapPayments(bond, { time, factor }) as BondClaim;
    return { ...claim, holdings: claim.holdings.map((holding) => ({ ...holding, bond: mapped(holding.bond) })) };
  }
  if ("maturity" in claim) return { ...claim, maturity: time(claim.maturity), cashflows: flows(claim.cashflows) };
  return { ...claim, expiry: time(claim.expiry) };
}

/** Every time at which the claim pays or can be exercised, rising. */
export function timesOf(claim: Claim): number[] {
  const times = new Set<number>();
  const note = (t: number): number => {
    times.add(t);
    return t;
  };
  mapPayments(claim, { time: note, factor: () => 1 });
  return [...times].sort((a, b) => a - b);
}
