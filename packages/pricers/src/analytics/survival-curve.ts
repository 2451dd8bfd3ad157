import { type CreditMarket, defaultSwapValue } from "@x/credit-spread/internal";
import { formatDate } from "@x/curves";
import { isQuoted } from "@x/curves/internal";
import { freshMarket } from "../engine/market.js";
import { invalid } from "../request/errors.js";
import { type TradeRequest, validateEnvelope } from "../request/request.js";

/** One pillar of a credit curve. */
export interface SurvivalPoint {
  readonly time: number;
  /** The hazard rate from the point before, or from today. */
  readonly hazard: number;
  /** The chance of no default by then. */
  readonly survival: number;
  /** For a curve of spreads: the quote's term, its swap's last day, and that swap's par spread on the curve. */
  readonly term?: string | number;
  readonly maturity?: string;
  readonly parSpread?: number;
}

export interface SurvivalCurve {
  readonly recovery: number;
  readonly points: readonly SurvivalPoint[];
  readonly warnings: readonly string[];
}

/**
 * The hazard rates and the chances of survival of a request's `creditCurve`, at its pillars.
 * @throws PricingError
 * @example survivalCurve({ valuationDate, curve, creditCurve }).points.at(-1)?.survival
 */
export function survivalCurve({
  valuationDate,
  curve,
  creditCurve,
}: Pick<TradeRequest, "valuationDate" | "curve" | "creditCurve">): SurvivalCurve {
  if (creditCurve === undefined) throw invalid("creditCurve", "is missing");
  const market = freshMarket(validateEnvelope({ valuationDate, curve, creditCurve }));
  const { credit } = market as CreditMarket;
  const points = credit.pillars.map((time, k): SurvivalPoint => {
    const point = { time, hazard: credit.hazards[k], survival: credit.survival(time) };
    if (!isQuoted(credit)) return point;
    const { term, maturity, dates } = credit.quotes[k];
    const parSpread = defaultSwapValue(market as CreditMarket, dates, 0).details?.parSpread;
    return { ...point, term, maturity: formatDate(maturity), parSpread };
  });
  return { recovery: credit.recovery, points, warnings: market.warnings ?? [] };
}
