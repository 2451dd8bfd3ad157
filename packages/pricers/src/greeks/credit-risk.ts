// The Greeks by the credit curve.
import { type CreditMarket, valueAtDefault } from "@x/credit-spread/internal";
import type { CreditCurve } from "@x/curves";
import { creditUntil, hazardCurve, slopesBySpread } from "@x/curves/internal";
import { type Market, marketOf } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import { invalid, PricingError } from "../request/errors.js";
import type { Claim } from "../resolve/claims.js";
import { lastTimeOf } from "../resolve/trades.js";
import type { Greeks } from "../results/result.js";
import { derivatives } from "./differences.js";
import { COARSE_STEP, FINE_STEP } from "./parameter-risk.js";
import type { Baseline, Revalue } from "./scenario.js";

const BASIS_POINT: number = 1e-4;
/** A hazard rate is moved by a share of itself, or of this if it is less. */
const LEAST_SCALE: number = 0.002;

/**
 * The trade in a market without the credit quotes that it does not depend on, which could not be fitted again on a
 * discount curve that is moved only as far as it must be; and how far that is.
 */
export function withNeededQuotes(priced: Priced, credit: CreditCurve): { priced: Priced; reach: number } {
  const { market, trade } = priced;
  const needed = creditUntil(credit, lastTimeOf(trade));
  return {
    priced: { ...priced, market: marketOf(market.spec, market.clock, { ...market, credit: needed.credit }) },
    reach: needed.reach,
  };
}

/** What a claim is worth just after a default today. */
function valueAfterDefault(market: CreditMarket, claim: Claim): number {
  if (claim.kind === "default-swap") return claim.sign * (1 - market.credit.recovery - claim.coupon * claim.accrued);
  if (claim.kind === "default-swap-option") return valueAtDefault(market, claim);
  if (claim.kind === "bond-portfolio")
    return claim.holdings.reduce((sum, { bond, notional, issuers = 1 }) => sum + notional * issuers * bond.recovery, 0);
  return "recovery" in claim ? claim.recovery : 0;
}

/** Each hazard rate can always be raised alone, while a quote often cannot, so the quotes' slopes follow from theirs. */
function slopesByHazard(market: Market, credit: CreditCurve, revalue: Revalue, { base, rough }: Baseline): number[] {
  const { pillars, hazards, recovery } = credit;
  return hazards.map((hazard, k) => {
    const moved = (rise: number): number => {
      if (hazard + rise < 0) throw invalid("creditCurve", "has a negative hazard rate");
      const risen = hazardCurve(pillars, hazards.with(k, hazard + rise), recovery);
      return revalue(marketOf(market.spec, market.clock, { ...market, credit: risen })).price;
    };
    const found = derivatives(moved, base, (rough ? COARSE_STEP : FINE_STEP / 2) * Math.max(hazard, LEAST_SCALE));
    if (found) return found.slope;
    throw new PricingError("numerical-failure", "greeks", "greeks need a price after a small rise of the hazard rate");
  });
}

/** For a notional of 1. `pillars` are those of the whole curve, of which the market may have only the first. */
export function creditRisk(
  { market, trade, named }: Priced,
  pillars: readonly number[],
  revalue: Revalue,
  baseline: Baseline,
): Pick<Greeks, "cs01" | "cs01ByPillar" | "jumpToDefault"> {
  const curves = market as CreditMarket;
  const slopes = slopesBySpread(curves.credit, curves.curve, slopesByHazard(market, curves.credit, revalue, baseline));
  const cs01ByPillar = pillars.map((time, k) => ({ time, cs01: BASIS_POINT * (slopes[k] ?? 0) }));
  return {
    cs01: cs01ByPillar.reduce((sum, { cs01 }) => sum + cs01, 0),
    cs01ByPillar,
    jumpToDefault: valueAfterDefault(curves, trade.claim as Claim) - named.valuation.price,
  };
}
