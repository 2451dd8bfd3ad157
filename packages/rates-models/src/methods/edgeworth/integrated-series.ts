// call = Σⱼ aⱼ Prⱼ(V > K), where Prⱼ is the forward measure of payment j, and a₀ = −K goes with that of the expiry.
import { cumulantsFromMoments, edgeworth, truncate } from "@x/edgeworth";
import { ArgumentError, NumericalError } from "@x/solvers";
import type { ForwardOption } from "../../claims/forward-option.js";
import { measuredAgainst, type Valuation } from "../../claims/valuation.js";

/** The law of (V − K)/scale under one measure, for any scale. */
export interface Measure {
  readonly weight: number;
  /** The mean, then the central moments from the second on. */
  readonly moments: readonly number[];
}

/** An estimate of the series' own error above this is worth a warning. */
const POOR: number = 1e-4;

export function requireOrder(order: number | undefined): void {
  if (order !== undefined && !(Number.isInteger(order) && order >= 2))
    throw new ArgumentError(
      "order",
      `is the highest cumulant of edgeworth and must be a whole number from 2, got ${order}`,
    );
}

function tooHigh(order: number): NumericalError {
  return new NumericalError(
    `the Edgeworth series overflows double precision at order ${order}; use a lower order, or auto for the true price`,
  );
}

/** The terms of the call's series, each added up over the measures. They end where a cumulant overflows. */
function summedTerms(measures: readonly Measure[]): number[] {
  const sums = measures[0].moments.slice(1).fill(0);
  const finite = (values: readonly number[]): readonly number[] =>
    values.every(Number.isFinite)
      ? values
      : values.slice(
          0,
          values.findIndex((value) => !Number.isFinite(value)),
        );
  for (const { weight, moments } of measures) {
    const usable = finite(moments);
    if (!(usable[1] > 0)) throw tooHigh(2);
    const terms = finite(edgeworth(finite(cumulantsFromMoments(usable))).terms("tail", 0));
    if (terms.length < sums.length) sums.length = terms.length;
    for (let n = 0; n < sums.length; n++) sums[n] += weight * terms[n];
  }
  return sums;
}

/** The order, and `cumulant1`, `cumulant2`, …: those of V under the expiry's measure, from the moments of (V − K)/scale. */
function detailsOf(forwards: readonly number[], moments: readonly number[], scale: number): Record<string, number> {
  const details: Record<string, number> = {
    order: moments.length,
    cumulant1: forwards.reduce((sum, one) => sum + one, 0),
  };
  const cumulants = cumulantsFromMoments(moments);
  for (let n = 2, power = scale * scale; n <= moments.length; n++, power *= scale)
    details[`cumulant${n}`] = cumulants[n - 1] * power;
  return details;
}

/** The details of payments whose value at the expiry is certain. */
export function certainDetails({ forwards }: ForwardOption, order: number = 2): Record<string, number> {
  return detailsOf(forwards, new Array(order).fill(0), 0);
}

/**
 * The series at `order`, or at its critical order, with its distance from `truth` as its error. The first of the
 * `measures` is the expiry's.
 */
export function edgeworthValuation(
  { sign, strike, forwards, discount }: ForwardOption,
  measures: readonly Measure[],
  scale: number,
  order: number | undefined,
  truth: Valuation,
): Valuation {
  const terms = summedTerms(measures);
  if (terms.length < (order ?? 2) - 1) throw tooHigh(order ?? 2);
  const sum = truncate(terms, order);
  const price = discount * (sign > 0 ? sum.value : sum.value - forwards.reduce((total, one) => total + one, -strike));
  if (!Number.isFinite(price)) throw tooHigh(sum.order);
  const warnings = [...(truth.warnings ?? [])];
  if (sum.diverges)
    warnings.push(
      order === undefined
        ? "The Edgeworth series diverges here, and was cut where its terms are least."
        : "The Edgeworth series diverges at this order; a lower one is closer, and auto gives the true price.",
    );
  else if (sum.error > POOR && terms.length > 1)
    warnings.push("The terms of the Edgeworth series are still large at this order; auto gives the true price.");
  if (price < -truth.error) warnings.push("The Edgeworth series gives a negative price; auto gives the true one.");
  return {
    ...measuredAgainst(truth, price, detailsOf(forwards, measures[0].moments.slice(0, sum.order), scale)),
    warnings,
  };
}
