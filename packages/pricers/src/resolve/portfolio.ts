import type { Market } from "../engine/market.js";
import { invalid, under } from "../request/errors.js";
import type { BondPortfolio, CouponBond } from "../request/instrument.js";
import { LIMITS } from "../request/limits.js";
import { couponBondContract } from "./bonds.js";
import type { BondClaim, PortfolioClaim } from "./claims.js";
import { yearsOf } from "./clock.js";
import type { Contract, Trade } from "./trade.js";

/** One line of the portfolio as a coupon bond, with its errors and warnings under its own path. */
function lineTrade(portfolio: BondPortfolio, index: number, market: Market): Trade {
  const { calendar, businessDayRule, bonds } = portfolio;
  const { notional: _notional, issuers: _issuers, hazard: _hazard, ...terms } = bonds[index];
  const bond: CouponBond = { type: "coupon-bond", ...terms, calendar, businessDayRule };
  const trade = under(`bonds[${index}]`, () => couponBondContract(bond, market.definition, market.clock)(market));
  return trade.claim ? trade : { ...trade, warnings: [`instrument.bonds[${index}] has matured, and is left out.`] };
}

/** The claim has a face value of 1 in all, and the trade's `size` is the face value that is held. */
export function portfolioContract(portfolio: BondPortfolio, market: Market): Contract {
  const { clock } = market;
  const { bonds, hazardCorrelation = 1, confidence = 0.99, horizon: given = 1 } = portfolio;
  if (!((portfolio.notional ?? 1) > 0))
    throw invalid("instrument.notional", `must be positive for a portfolio, got ${portfolio.notional}`);
  const issuers = bonds.reduce((sum, bond) => sum + (bond.issuers ?? 1), 0);
  if (issuers > LIMITS.issuers)
    throw invalid("instrument.bonds", `may have at most ${LIMITS.issuers} issuers in all, got ${issuers}`);
  const own = market.credit ? bonds.findIndex(({ hazard }) => hazard !== undefined) : -1;
  if (own >= 0)
    throw invalid(
      `instrument.bonds[${own}].hazard`,
      "cannot be given with a creditCurve, whose hazard every issuer has",
    );
  const horizon = yearsOf(given, "horizon", portfolio, clock);
  if (horizon < 0) throw invalid("instrument.horizon", `must not be before the valuation date, got ${given}`);
  const size = bonds.reduce((sum, bond) => sum + (bond.notional ?? 1) * (bond.issuers ?? 1), 0);
  if (!Number.isFinite(size)) throw invalid("instrument.bonds", "have notionals whose sum overflows");
  const trades = bonds.map((_, index) => lineTrade(portfolio, index, market));
  const holdings = bonds.flatMap(({ notional = 1, issuers, hazard }, i): PortfolioClaim["holdings"] => {
    const bond = trades[i].claim as BondClaim | undefined;
    return bond && notional / size > 0 ? [{ bond, notional: notional / size, issuers, hazard }] : [];
  });
  const claim: PortfolioClaim = { kind: "bond-portfolio", holdings, hazardCorrelation, horizon, confidence };
  const warnings = trades.flatMap((trade) => trade.warnings);
  return () => ({ claim: holdings.length > 0 ? claim : undefined, size, details: {}, warnings });
}
