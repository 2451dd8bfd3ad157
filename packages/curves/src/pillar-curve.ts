import { type Bootstrap, bootstrap } from "./bootstrap.js";
import type { DiscountCurve } from "./discount-curve.js";
import { INTERPOLATORS, type Interpolator } from "./interpolation.js";
import { pillarOf } from "./par-swap.js";

/** A curve through values at its pillars, which can therefore say how it moves with them. */
export interface PillarCurve extends DiscountCurve {
  /** 0 and the pillars. */
  readonly knots: readonly number[];
  /** I = −ln P at each knot. */
  readonly values: readonly number[];
  readonly interpolate: Interpolator;
  /** Whether it is log-linear, so that a pillar bears only on the times after the one before it. */
  readonly isLocal: boolean;
  /** The swaps that it reprices, if it was made from any. */
  readonly source?: Bootstrap;
}

export function isPillarCurve(curve: DiscountCurve): curve is PillarCurve {
  return "knots" in curve;
}

/** Whether the forward rate is known to be level between the pillars, as on a flat curve or a log-linear one. */
export function hasLevelForwards(curve: DiscountCurve): boolean {
  return (curve as Partial<PillarCurve>).isLocal === true;
}

export function pillarCurve(
  pillars: readonly number[],
  values: readonly number[],
  interpolate: Interpolator,
  source?: Bootstrap,
): PillarCurve {
  const knots = [0, ...pillars];
  const integral = interpolate(knots, values);
  const isLocal = interpolate === INTERPOLATORS["log-linear"];
  return {
    discount: (t: number): number => Math.exp(-integral(t)),
    pillars,
    knots,
    values,
    interpolate,
    isLocal,
    source,
  };
}

export function bootstrapped(source: Bootstrap): PillarCurve {
  return pillarCurve(source.swaps.map(pillarOf), bootstrap(source), source.interpolate, source);
}

/**
 * The curve after the quote of each pillar has risen: its swap's rate, or else its zero rate. It need only hold until
 * `horizon`. A projection curve is bootstrapped on the `discountCurve` given.
 */
export function withRisenQuotes(
  { pillars, values, interpolate, isLocal, source }: PillarCurve,
  rise: (pillar: number) => number,
  horizon: number,
  discountCurve: DiscountCurve | undefined = source?.discountCurve,
): PillarCurve {
  if (!source)
    return pillarCurve(
      pillars,
      values.map((value, k) => k && value + rise(k - 1) * pillars[k - 1]),
      interpolate,
    );
  const needed = isLocal ? pillars.findIndex((time) => time >= horizon) : -1;
  const swaps = source.swaps
    .slice(0, needed + 1 || undefined)
    .map(({ rate, fixedPayments, accruals, bounds, floatingPayments }, k) => ({
      rate: rate + rise(k),
      fixedPayments,
      accruals,
      bounds,
      floatingPayments,
    }));
  return bootstrapped({ ...source, swaps, discountCurve: source.discountCurve && discountCurve });
}
