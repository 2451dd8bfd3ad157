import type { DiscountCurve } from "@x/curves";
import { type Curves, type Market, withCurves } from "../engine/market.js";
import { withRateFieldsRaised } from "../engine/value-trade.js";
import { PricingError } from "../request/errors.js";
import type { CurveExposures } from "../resolve/floating-coupons.js";
import type { Greeks, PillarDv01 } from "../results/result.js";
import { type CurveMoves, movesOf, ownCurve } from "./curve-moves.js";
import { type Derivatives, derivatives, type Moved } from "./differences.js";
import type { Baseline, Revalue } from "./scenario.js";

type RateRisk = Pick<Greeks, "dv01" | "convexity" | "dv01ByPillar">;

export const BASIS_POINT: number = 1e-4;
/** A second difference magnifies noise, so that of a simulation or a grid is taken over a wider move. */
const WIDE_MOVE: number = 1e-3;

function overBasisPoint(moved: Moved, base: number): Derivatives {
  const found = derivatives(moved, base, BASIS_POINT);
  if (found) return found;
  // Neither side could be priced, and pricing one again throws the reason.
  moved(BASIS_POINT);
  moved(2 * BASIS_POINT);
  throw new PricingError("numerical-failure", "greeks", "greeks need a price after a move of one basis point");
}

/** The second derivative, over a basis point or, if the prices are `rough`, over ten. */
function curvatureOf(moved: Moved, base: number, rough: boolean): number {
  return ((rough && derivatives(moved, base, WIDE_MOVE)) || overBasisPoint(moved, base)).curvature;
}

/** The two curves of a market, and how each moves. */
export interface MarketMoves {
  readonly curve: DiscountCurve;
  readonly discount: CurveMoves;
  readonly projection?: CurveMoves;
}

/** `times` are those that the trade depends on, rising. */
export function marketMoves(market: Market, times: readonly number[]): MarketMoves {
  const horizon = times[times.length - 1];
  const curve = market.curve ?? ownCurve(market, times);
  const projection = market.projection && movesOf(market.projection, horizon);
  // The swaps of a projection curve are discounted as far as they run.
  const reach = projection ? Math.max(horizon, projection.times[projection.relevant - 1]) : horizon;
  return { curve, discount: movesOf(curve, reach), projection };
}

type Rises = (pillar: number) => number;

/** The market after its curves' rates have risen. A projection curve of quotes is bootstrapped again in any case. */
function movedMarket(
  market: Market,
  { curve, discount, projection }: MarketMoves,
  discounting?: Rises,
  projecting?: Rises,
): Market {
  const moved = discounting ? discount.moved(discounting) : curve;
  return withCurves(market, { curve: moved, projection: projection?.moved(projecting ?? (() => 0), moved) });
}

/** For each curve that a book's trades share, the curves after parallel moves. */
const risen: WeakMap<DiscountCurve, { readonly reach: number; readonly curves: Map<number, Curves> }> = new WeakMap();

function inParallel(market: Market, moves: MarketMoves, rise: number): Market {
  const key = market.projection ?? moves.curve;
  const reach = moves.discount.relevant + (moves.projection?.relevant ?? 0);
  const known = risen.get(key);
  const curves = known && known.reach >= reach ? known.curves : new Map<number, Curves>();
  if (curves !== known?.curves) risen.set(key, { reach, curves });
  if (!curves.has(rise)) {
    const curve = moves.discount.moved(() => rise);
    curves.set(rise, { curve, projection: moves.projection?.moved(() => rise, curve) });
  }
  return withCurves(market, curves.get(rise) as Curves);
}

/** The derivatives by each pillar of the discount curve and of the projection curve, from a trade's exposures. */
export function exposedSlopes({ curve, discount, projection }: MarketMoves, expose: Exposer): number[][] | undefined {
  const [discounting, projecting] = [discount.risk(), projection?.risk()];
  if (!expose(curve, { discount: discounting.add, project: (projecting ?? discounting).add })) return undefined;
  const projected = projecting?.byQuote(discounting.add) ?? [];
  const slopes = [discounting.byQuote(), projected];
  return slopes.every((list) => list.every(Number.isFinite)) ? slopes : undefined;
}

/** Hands out a trade's exposures on its discount curve. False if it cannot, so that differences must do. */
export type Exposer = (curve: DiscountCurve, risk: CurveExposures) => boolean;

/** The derivatives by each pillar of the discount curve and of the projection curve, by moving one at a time. */
export function slopesByDifferences(
  market: Market,
  moves: MarketMoves,
  value: (moved: Market) => number,
  level: number,
): number[][] {
  return [moves.discount, moves.projection].map((own, side) =>
    (own?.times ?? []).map((_, pillar) => {
      const moved: Moved = (rise) => value(withPillarRaised(market, moves, side, pillar, rise));
      return pillar < (own as CurveMoves).relevant ? overBasisPoint(moved, level).slope : 0;
    }),
  );
}

/** `side` is 0 for the discount curve, and 1 for the projection curve. */
export function withPillarRaised(
  market: Market,
  moves: MarketMoves,
  side: number,
  pillar: number,
  rise: number,
): Market {
  const rises: Rises = (other) => (other === pillar ? rise : 0);
  return side === 0 ? movedMarket(market, moves, rises) : movedMarket(market, moves, undefined, rises);
}

/**
 * DV01 and convexity for a notional of 1. `refit` are further derivatives by the pillars, which come from holding the
 * quoted volatilities still.
 */
export function rateRisk(
  market: Market,
  revalue: Revalue,
  { base, rough, times }: Baseline,
  expose?: Exposer,
  refit?: readonly (readonly number[])[],
): RateRisk {
  if (market.definition.curve === "unused") {
    const moved: Moved = (rise) => revalue(withRateFieldsRaised(market, rise)).price;
    const near = overBasisPoint(moved, base);
    return { dv01: -BASIS_POINT * near.slope, convexity: rough ? curvatureOf(moved, base, rough) : near.curvature };
  }
  const moves = marketMoves(market, times);
  const level = market.curve ? base : revalue(movedMarket(market, moves)).price;
  const both: Moved = (rise) => revalue(inParallel(market, moves, rise)).price;
  const exact = expose && exposedSlopes(moves, expose);
  const slopes = exact ?? slopesByDifferences(market, moves, (moved) => revalue(moved).price, level);
  const near = exact && rough ? undefined : overBasisPoint(both, level);
  const dv01ByPillar: PillarDv01[] = [];
  let dv01 = exact ? 0 : -BASIS_POINT * (near as Derivatives).slope;
  for (const [side, own] of [moves.discount, moves.projection].entries())
    own?.times.forEach((time, pillar) => {
      const [plain, more] = [-BASIS_POINT * slopes[side][pillar], -BASIS_POINT * (refit?.[side][pillar] ?? 0)];
      dv01ByPillar.push({ curve: side === 0 ? "discount" : "projection", time, dv01: plain + more });
      dv01 += exact ? plain + more : more;
    });
  return { dv01, convexity: near && !rough ? near.curvature : curvatureOf(both, level, rough), dv01ByPillar };
}
