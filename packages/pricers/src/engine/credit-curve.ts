// The credit curve of a request, checked and built.
import { buildCreditCurve, type CreditCurve, type CreditCurveSpec, type DiscountCurve, formatDate } from "@x/curves";
import { refitted } from "@x/curves/internal";
import { CREDIT_INSTRUMENTS } from "../request/credit.js";
import { invalid, PricingError, toPricingError } from "../request/errors.js";
import { shown } from "../request/explain.js";
import { checkCreditCurve, type TradeRequest, validateCreditCurve } from "../request/request.js";
import type { Clock } from "../resolve/clock.js";

/** The request's credit curve, unless its instrument cannot default. */
export function creditSpecOf({ creditCurve, instrument }: TradeRequest): CreditCurveSpec | undefined {
  if (creditCurve === undefined) return undefined;
  return instrument?.type === undefined || CREDIT_INSTRUMENTS.includes(instrument.type) ? creditCurve : undefined;
}

export function creditCurveOf(
  input: unknown,
  { today }: Clock,
  discountCurve: DiscountCurve | undefined,
  warnings: string[],
): CreditCurve {
  const spec = validateCreditCurve(input, "creditCurve");
  if (!discountCurve) throw invalid("curve", "is missing: a request with a creditCurve discounts on it");
  if (spec.type === "cds" && today === undefined)
    throw invalid("valuationDate", "is missing: a creditCurve of spreads needs it");
  checkCreditCurve(spec, "creditCurve", warnings);
  try {
    return buildCreditCurve(spec, {
      valuationDate: today === undefined ? undefined : formatDate(today),
      discountCurve,
    });
  } catch (error) {
    const failure = toPricingError(error, "creditCurve");
    if (!(failure instanceof PricingError && spec.name)) throw failure;
    throw new PricingError(failure.code, failure.path, `${failure.message} (the curve of ${shown(spec.name)})`);
  }
}

/** The credit curve of the same quotes on another discount curve. */
export function refittedCredit(credit: CreditCurve, curve: DiscountCurve): CreditCurve {
  try {
    return refitted(credit, curve);
  } catch (error) {
    throw toPricingError(error, "creditCurve");
  }
}
