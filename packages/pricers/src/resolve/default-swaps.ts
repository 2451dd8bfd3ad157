import { type CreditMarket, forwardSwapOf, frontEndProtection } from "@x/credit-spread/internal";
import { cdsMaturity, type Day, formatDate } from "@x/curves";
import { forwardSwapPeriods, requireSpread, standardSwapDates } from "@x/curves/internal";
import { invalid, toPricingError } from "../request/errors.js";
import type { Cds, CdsOption } from "../request/instrument.js";
import type { DefaultSwapClaim, DefaultSwapOptionClaim } from "./claims.js";
import { type Clock, dateOf } from "./clock.js";
import { type Contract, expired, NO_WARNINGS, strikeOf } from "./trade.js";

/** Today and the swap's last day. It also checks the running spread. */
function datesOf(instrument: Cds | CdsOption, { today, tradeDate }: Clock): { today: Day; maturity: Day } {
  if (today === undefined) throw invalid("valuationDate", `is missing: a ${instrument.type} needs it`);
  try {
    if (instrument.type === "cds") requireSpread("coupon", instrument.coupon);
    else if (instrument.strike !== "atm") requireSpread("strike", instrument.strike);
    return { today, maturity: cdsMaturity(instrument.maturity, tradeDate ?? today) };
  } catch (error) {
    throw toPricingError(error, "instrument");
  }
}

export function cdsContract(swap: Cds, clock: Clock): Contract {
  const { today, maturity } = datesOf(swap, clock);
  if (maturity < today) return expired("maturity", swap.maturity);
  const { periods, accrued, settlement } = standardSwapDates(today, maturity);
  const sign = swap.side === "buyer" ? 1 : -1;
  const claim: DefaultSwapClaim = { kind: "default-swap", sign, coupon: swap.coupon, periods, accrued, settlement };
  return () => ({ claim, details: {}, warnings: NO_WARNINGS });
}

export function cdsOptionContract(option: CdsOption, clock: Clock): Contract {
  const { today, maturity } = datesOf(option, clock);
  const day = dateOf(option.expiry, "expiry", clock);
  if (day < today) return expired("expiry", option.expiry);
  if (day >= maturity)
    throw invalid("instrument.maturity", `must come after the expiry, ${formatDate(day)}, got ${formatDate(maturity)}`);
  const periods = forwardSwapPeriods(today, day, maturity);
  const [right, expiry] = [option.side === "payer" ? "call" : "put", periods[0].from] as const;
  const { knockOut = true } = option;
  return (market, overrides) => {
    const curves = market as CreditMarket;
    const { annuity, spread } = forwardSwapOf(curves, periods);
    const strike = strikeOf(option.strike, spread, overrides);
    const claim: DefaultSwapOptionClaim = { kind: "default-swap-option", right, expiry, strike, periods, knockOut };
    return {
      claim,
      details: { forwardSpread: spread, annuity },
      optionlets: [{ right, annuity, forward: spread, strike, expiry }],
      frontEndProtection: frontEndProtection(curves, claim),
      warnings: NO_WARNINGS,
    };
  };
}
