// From a value's derivatives by a curve's discount factors to those by its quotes, in one pass back over the bootstrap.
// Each swap's value f is 0, so with J = ∂f/∂I and g = ∂value/∂I at the pillars, the derivative by a swap's rate is its
// annuity times λ, where J′λ = g.

import { solveLinear } from "@x/solvers/internal";
import type { Bootstrap } from "./bootstrap.js";
import { intervalOf } from "./interpolation.js";
import type { ParSwap } from "./par-swap.js";
import type { PillarCurve } from "./pillar-curve.js";

/** Takes the derivative of a value by the logarithm of the discount factor at a time. */
export type Exposure = (time: number, amount: number) => void;

export interface QuoteRisk {
  readonly add: Exposure;
  /**
   * The derivative by the quote of each pillar. A projection curve's swaps are discounted on another curve, to which
   * this hands its own share; so call it before that curve's.
   */
  byQuote(discounting?: Exposure): number[];
}

/** Adds `amount` times the derivative of I(t) by its value at each knot to `gradient`. */
type Spreader = (gradient: number[], t: number, amount: number) => void;

const KNOT_STEP: number = 1e-6;

function spreaderOf({ knots, values, interpolate, isLocal }: PillarCurve): Spreader {
  if (isLocal)
    return (gradient, t, amount) => {
      const i = intervalOf(knots, t);
      const share = (t - knots[i]) / (knots[i + 1] - knots[i]);
      gradient[i] += amount * (1 - share);
      gradient[i + 1] += amount * share;
    };
  // The step is that of a zero rate, since the smooth interpolations choose their shapes by the forward rates.
  const moved = knots.map((time, k) =>
    [1, -1].map((side) => interpolate(knots, values.with(k, values[k] + side * KNOT_STEP * time))),
  );
  return (gradient, t, amount) => {
    for (let k = 1; k < knots.length; k++)
      gradient[k] += (amount * (moved[k][0](t) - moved[k][1](t))) / (2 * KNOT_STEP * knots[k]);
  };
}

/** Hands out the derivatives of a swap's value by ln Q and by ln P, and returns its annuity. */
function exposeSwap(swap: ParSwap, curve: PillarCurve, projecting: Exposure, discounting: Exposure): number {
  const { rate, accruals, fixedPayments, bounds, floatingPayments } = swap;
  const { discount } = curve.source?.discountCurve ?? curve;
  for (let i = 0; i < floatingPayments.length; i++) {
    const factor = discount(floatingPayments[i]);
    const grown = (factor * curve.discount(bounds[i])) / curve.discount(bounds[i + 1]);
    projecting(bounds[i], grown);
    projecting(bounds[i + 1], -grown);
    discounting(floatingPayments[i], grown - factor);
  }
  let annuity = 0;
  for (let i = 0; i < accruals.length; i++) {
    const value = accruals[i] * discount(fixedPayments[i]);
    annuity += value;
    discounting(fixedPayments[i], -rate * value);
  }
  return annuity;
}

/** One swap's row of J, from the knot 0 on, and its exposures to another curve that discounts it. */
interface Row {
  readonly slopes: number[];
  readonly annuity: number;
  readonly discounted: [time: number, amount: number][];
}

interface Linearised {
  readonly spread: Spreader;
  readonly rows: Row[];
}

/** A book's trades share one curve, and so its Jacobian. */
const known: WeakMap<PillarCurve, Linearised> = new WeakMap();

function rowOf(curve: PillarCurve, { spread, rows }: Linearised, k: number): Row {
  if (rows[k]) return rows[k];
  const { swaps, discountCurve } = curve.source as Bootstrap;
  const slopes = new Array<number>(curve.knots.length).fill(0);
  const discounted: Row["discounted"] = [];
  const own: Exposure = (time, amount) => spread(slopes, time, -amount);
  const annuity = exposeSwap(swaps[k], curve, own, discountCurve ? (...pair) => discounted.push(pair) : own);
  rows[k] = { slopes, annuity, discounted };
  return rows[k];
}

/** Solves J′λ = g. Under log-linear interpolation J is triangular, and a swap past the last exposure needs no row. */
function multipliersOf(curve: PillarCurve, linear: Linearised, gradient: readonly number[]): number[] {
  const rest = gradient.slice(1);
  if (!curve.isLocal) {
    const rows = rest.map((_, k) => rowOf(curve, linear, k).slopes);
    return solveLinear(
      rest.map((_, i) => rows.map((row) => row[i + 1])),
      rest,
    );
  }
  for (let k = rest.length - 1; k >= 0; k--) {
    if (rest[k] === 0) continue;
    const { slopes } = rowOf(curve, linear, k);
    rest[k] /= slopes[k + 1];
    for (let i = 0; i < k; i++) rest[i] -= rest[k] * slopes[i + 1];
  }
  return rest;
}

export function quoteRisk(curve: PillarCurve): QuoteRisk {
  const linear = known.get(curve) ?? { spread: spreaderOf(curve), rows: [] };
  known.set(curve, linear);
  const gradient = new Array<number>(curve.knots.length).fill(0);
  return {
    add: (time, amount) => linear.spread(gradient, time, -amount),
    byQuote(discounting?: Exposure): number[] {
      if (!curve.source) return curve.pillars.map((time, k) => time * gradient[k + 1]);
      return multipliersOf(curve, linear, gradient).map((multiplier, k) => {
        if (multiplier === 0) return 0;
        const { annuity, discounted } = rowOf(curve, linear, k);
        for (const [time, amount] of discounted) discounting?.(time, -multiplier * amount);
        return multiplier * annuity;
      });
    },
  };
}
