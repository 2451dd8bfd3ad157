// The ways in which a curve is moved: in parallel, and one pillar at a time.
import type { DiscountCurve } from "@x/curves";
import {
  type Exposure,
  isPillarCurve,
  MOST_QUOTES,
  type QuoteRisk,
  quoteRisk,
  withRisenQuotes,
} from "@x/curves/internal";
import { modelDiscountFactors } from "../engine/discounts.js";
import type { Market } from "../engine/market.js";
import { toPricingError } from "../request/errors.js";
import { firstFrom } from "../resolve/legs.js";

export interface CurveMoves {
  /** The pillars. */
  readonly times: readonly number[];
  /** How many of them can matter to the trade. */
  readonly relevant: number;
  /** The curve after each pillar's rate has risen. A projection curve is given the curve that discounts its swaps. */
  moved(rise: (pillar: number) => number, discountCurve?: DiscountCurve): DiscountCurve;
  /** Takes exposures to the curve, and gives the derivatives by its pillars' rates. */
  risk(): QuoteRisk;
}

const KEY_RATES: readonly number[] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30];

/** A curve with more pillars, such as one a day, is a table and no set of quotes. */
const MOST_PILLARS: number = 150;

/** 1 at a key rate, falling to 0 at its neighbours; the first and the last stay 1 beyond the ends. */
function tent(key: number, t: number): number {
  const neighbour = KEY_RATES[t < KEY_RATES[key] ? key - 1 : key + 1];
  return neighbour === undefined ? 1 : Math.max((t - neighbour) / (KEY_RATES[key] - neighbour), 0);
}

function relevantOf(times: readonly number[], horizon: number): number {
  return Math.min(firstFrom(times, horizon) + 1, times.length);
}

/** Moves the zero rates of any curve, by Ho's key-rate tents. */
function keyRateMoves(curve: DiscountCurve, horizon: number): CurveMoves {
  /** At most two tents reach a time: this one, and the one before. */
  const keyAt = (t: number): number => Math.min(Math.max(firstFrom(KEY_RATES, t), 1), KEY_RATES.length - 1);
  return {
    times: KEY_RATES,
    relevant: relevantOf(KEY_RATES, horizon),
    moved: (rise) => ({
      pillars: [...new Set([...curve.pillars, ...KEY_RATES])].sort((a, b) => a - b),
      discount(t: number): number {
        const key = keyAt(t);
        return curve.discount(t) * Math.exp(-t * (rise(key - 1) * tent(key - 1, t) + rise(key) * tent(key, t)));
      },
    }),
    risk(): QuoteRisk {
      const slopes = KEY_RATES.map(() => 0);
      const add: Exposure = (t, amount) => {
        const key = keyAt(t);
        for (const near of [key - 1, key]) slopes[near] -= amount * t * tent(near, t);
      };
      return { add, byQuote: () => slopes };
    },
  };
}

/** A curve of quotes moves by those, and any other by its key rates. `horizon` is the last time that it must hold until. */
export function movesOf(curve: DiscountCurve, horizon: number): CurveMoves {
  if (!isPillarCurve(curve) || curve.pillars.length > (curve.source ? MOST_QUOTES : MOST_PILLARS))
    return keyRateMoves(curve, horizon);
  return {
    times: curve.pillars,
    relevant: curve.isLocal ? relevantOf(curve.pillars, horizon) : curve.pillars.length,
    moved(rise, discountCurve): DiscountCurve {
      try {
        return withRisenQuotes(curve, rise, horizon, discountCurve);
      } catch (error) {
        throw toPricingError(error, "curve");
      }
    },
    risk: () => quoteRisk(curve),
  };
}

/** The curve that a model makes itself. The factors at `times` are found together, and none is found twice. */
export function ownCurve(market: Market, times: readonly number[]): DiscountCurve {
  const known = new Map(modelDiscountFactors(market, times).map((factor, i) => [times[i], factor]));
  const discount = (t: number): number => {
    if (!known.has(t)) known.set(t, modelDiscountFactors(market, [t])[0]);
    return known.get(t) as number;
  };
  return { discount, pillars: [] };
}
