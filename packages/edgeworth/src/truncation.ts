import { ArgumentError } from "@x/solvers";

/** A partial sum of an asymptotic series. */
export interface Truncation {
  readonly value: number;
  /** The highest cumulant used. */
  readonly order: number;
  /**
   * The size of the first two terms left out, or of the last two corrections when there are no more; Infinity when
   * there is none at all. It is an estimate, not a bound.
   */
  readonly error: number;
  /** The terms have begun to grow again without ever having been negligible: a higher order would be worse. */
  readonly diverges: boolean;
}

const NEGLIGIBLE: number = 1e-10;
/** Sizes wander where a polynomial passes near a zero, so a smaller rise is no sign of divergence. */
const DIVERGENT_GROWTH: number = 3;

export function requireOrder(order: number, highest: number): void {
  if (!(Number.isInteger(order) && order >= 2 && order <= highest))
    throw new ArgumentError(
      "order",
      `must be a whole number from 2 to the number of cumulants, ${highest}, got ${order}`,
    );
}

/** Terms come in pairs because every second one vanishes at the mean. An overflowed term counts as infinite. */
function omitted(terms: ArrayLike<number>, order: number): number {
  const last = Math.min(order, terms.length - 1);
  const size = last < 1 ? Number.NaN : Math.abs(terms[last]) + (last > 1 ? Math.abs(terms[last - 1]) : 0);
  return Number.isNaN(size) ? Number.POSITIVE_INFINITY : size;
}

function criticalOrder(terms: ArrayLike<number>): number {
  if (terms.length < 3) return terms.length + 1;
  let best = 2;
  for (let order = 3; order < terms.length && omitted(terms, best) >= NEGLIGIBLE; order++)
    if (omitted(terms, order) < omitted(terms, best)) best = order;
  return best;
}

/**
 * Sums the terms of a series up to `order`; term n is the one that cumulant n + 2 brings in. With no order it stops
 * at the critical one: the first whose next two terms add up to under 1e-10, or else the one where they are least.
 * @example truncate([0.5, 1e-2, 1e-4, 1e-4, 1e-2, 1]) // order 3, and it diverges
 */
export function truncate(terms: ArrayLike<number>, order?: number): Truncation {
  const critical = criticalOrder(terms);
  const used = order ?? critical;
  requireOrder(used, terms.length + 1);
  let value = 0;
  for (let n = used - 2; n >= 0; n--) value += terms[n];
  const furthest = order ?? terms.length;
  const least = omitted(terms, critical);
  const grown = furthest > critical && omitted(terms, furthest) > Math.max(DIVERGENT_GROWTH * least, NEGLIGIBLE);
  return {
    value,
    order: used,
    error: omitted(terms, used),
    diverges: grown && (order !== undefined || least >= NEGLIGIBLE),
  };
}
