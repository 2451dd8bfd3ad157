// Gives each trade that can default the credit curve of its name.
import { type CreditCurveSpec, rateIndex } from "@x/curves";
import { USUAL_RECOVERY } from "@x/curves/internal";
import type { Trade } from "../book/trade.js";
import { quoted } from "../file.js";
import { parseFigure } from "../numbers.js";
import { OVERNIGHT_INDICES } from "../ore-rates.js";
import { creditCurveFinder, type NamedCreditCurve } from "./names.js";

/** A trade, with the currency of the credit curve that it took, if its file gives one. */
export interface CreditTrade extends Trade {
  readonly currency?: string;
}

export const DEFAULT_SWAPS: readonly unknown[] = ["cds", "cds-option"];
const BONDS: readonly unknown[] = ["zero-bond", "coupon-bond", "bond-portfolio"];

const finders: WeakMap<object, ReturnType<typeof creditCurveFinder>> = new WeakMap();

export function typeOf({ request }: Trade): unknown {
  return (request?.instrument as { type?: unknown } | null | undefined)?.type;
}

/** A blotter's row may repeat its curve's recovery, and cannot have another. */
function withoutRecovery(trade: CreditTrade, creditCurve: CreditCurveSpec): CreditTrade {
  const { recovery, ...instrument } = (trade.request as { instrument: Record<string, unknown> }).instrument;
  const [given, own] = [parseFigure(String(recovery)), creditCurve.recovery ?? USUAL_RECOVERY];
  if (given === own) return { ...trade, request: { ...trade.request, instrument, creditCurve } };
  const message = `recovery is ${quoted(String(recovery))}, but a default swap recovers what its credit curve does, which is ${Number((100 * own).toPrecision(12))}% or ${own}`;
  return { id: trade.id, line: trade.line, failure: { code: "invalid-request", path: "instrument.recovery", message } };
}

/**
 * A trade whose request has the `creditCurve` of its `name`, or else that of `usual`, or else the only one. It fails if
 * the name has no curve. Among several curves, a bond with no name is left free of default, with a warning. A trade that
 * cannot default, or that has a credit curve of its own, stays as it is.
 * @example priceAll(trades.map((trade) => ({ ...rates, ...onCreditCurves(trade, curves).request })))
 */
export function onCreditCurves(trade: Trade, curves: readonly NamedCreditCurve[], usual?: string): CreditTrade {
  const { request, id, line, name = usual } = trade;
  const isBond = BONDS.includes(typeOf(trade));
  if (!request || request.creditCurve !== undefined || !(isBond || DEFAULT_SWAPS.includes(typeOf(trade)))) return trade;
  if (isBond && (name === undefined ? curves.length !== 1 : curves.length === 0)) {
    const why = name === undefined ? "The bond has no name" : "There are no credit curves";
    return { ...trade, warnings: [...(trade.warnings ?? []), `${why}, so it is priced as free of default.`] };
  }
  if (!finders.has(curves)) finders.set(curves, creditCurveFinder(curves));
  const { curve, currency, failure } = (finders.get(curves) as ReturnType<typeof creditCurveFinder>)(name);
  if (curve && !isBond && "recovery" in (request.instrument as object))
    return withoutRecovery({ ...trade, currency }, curve);
  if (curve) return { ...trade, currency, request: { ...request, creditCurve: curve } };
  const message =
    name === undefined && curves.length > 1
      ? `name is missing, and ${failure}; add a column "name", or pick one with --credit-curve FILE#NAME`
      : (failure as string);
  return { id, line, failure: { code: "invalid-request", path: "creditCurve", message } };
}

/** The index that discounts a trade in its credit curve's currency: the given one if it is of that currency. */
export function discountingIndex({ currency }: CreditTrade, index: string | undefined): string | undefined {
  if (currency === undefined || rateIndex(index ?? "")?.currency === currency) return index;
  return OVERNIGHT_INDICES.get(currency) ?? currency;
}
