import { edgeworth } from "@x/edgeworth";
import { price } from "../api/price.js";
import { cumulantsIn } from "../engine/cumulants.js";
import { PricingError, toPricingError } from "../request/errors.js";
import type { PricingRequest } from "../request/request.js";

/** The Edgeworth series of the law of an option's underlying payments, valued at its expiry for a notional of 1. */
export interface BondDensity {
  /** The mean, the variance and the higher cumulants that the series uses, under the expiry's forward measure. */
  readonly cumulants: readonly number[];
  /** Evenly spaced, five standard deviations each way from the mean. The series can fall below 0 in a tail. */
  readonly points: readonly { readonly value: number; readonly density: number }[];
}

const POINTS: number = 161;
const REACH: number = 5;
/** The critical order of an option far from the money can be 2, which would show no skew. */
const DEFAULT_ORDER: number = 6;

/**
 * The density of the value of the bond that an option is written on, by the Edgeworth series up to the cumulant
 * `method.order` (6).
 * @throws PricingError, `unsupported` unless the request is one European option that `edgeworth` can price.
 */
export function bondDensity(request: PricingRequest): BondDensity {
  const order = request.method?.order ?? DEFAULT_ORDER;
  const cumulants = cumulantsIn(price({ ...request, greeks: false, method: { type: "edgeworth", order } }).details);
  if (!(cumulants[1] > 0))
    throw new PricingError(
      "unsupported",
      "instrument",
      "instrument must be one option on payments whose value at its expiry is uncertain",
    );
  const [series, deviation] = [edgeworth(cumulants), Math.sqrt(cumulants[1])];
  const values = Array.from(
    { length: POINTS },
    (_, i) => cumulants[0] + REACH * deviation * ((2 * i) / (POINTS - 1) - 1),
  );
  try {
    return { cumulants, points: values.map((value) => ({ value, density: series.pdf(value, order) })) };
  } catch (error) {
    throw toPricingError(error, "method");
  }
}
