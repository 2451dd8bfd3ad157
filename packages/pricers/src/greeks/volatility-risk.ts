// Risk at constant quoted volatilities. A fit holds each European's price E equal to its value M at the quote, so the trade's
// value V moves as V − Σ w (E − M) does with the model held still. The weights w solve J′w = g, where J and g are the
// derivatives of the Europeans and of the trade by the variances of the spans. A European that is priced at its quote has
// only the part of M that comes through its volatility.

import { slopesOf, valueOptionlets } from "../analytics/implied-volatility.js";
import type { Priced } from "../engine/priced.js";
import { PricingError } from "../request/errors.js";
import type { QuotedSwap, SwapSlopes, Trade } from "../resolve/trade.js";
import type { QuoteVega } from "../results/result.js";
import type { QuoteFit } from "../volatilities/fit.js";
import { type Target, valueEuropean } from "../volatilities/fit-spans.js";
import {
  bucketSlopes,
  once,
  type QuoteCurves,
  type QuoteNode,
  type Reading,
  type Term,
} from "../volatilities/nodes.js";
import type { Derivatives } from "./differences.js";
import { type OwnRisk, weightedEuropeans } from "./fit-weights.js";
import { parameterRisk } from "./parameter-risk.js";
import {
  BASIS_POINT,
  type Exposer,
  exposedSlopes,
  marketMoves,
  slopesByDifferences,
  withPillarRaised,
} from "./rate-risk.js";

/** What holding the quotes still adds to the derivatives of a trade's value, and its derivatives by those quotes. */
export interface VolatilityRisk {
  readonly byPillar: readonly (readonly number[])[];
  readonly byParameter: ReadonlyMap<string, Derivatives>;
  readonly vega01ByQuote: QuoteVega[];
}

/** What is gathered on the way back from the price. */
interface Ledger {
  readonly terms: Term[];
  readonly swaps: [QuotedSwap, SwapSlopes][];
}

function addReading({ terms }: Ledger, reading: Reading, size: number): void {
  for (const { node, figure, weight } of reading.terms) terms.push({ node, figure, weight: size * weight });
}

function enterEuropean(ledger: Ledger, { trade }: Priced, { readings = [], swap }: QuoteFit): void {
  const vegas = new Map<Reading, number>();
  for (const [i, option] of (trade.optionlets ?? []).entries()) {
    const vega = slopesOf(option, "normal", readings[i].volatility).byVolatility;
    vegas.set(readings[i], (vegas.get(readings[i]) ?? 0) + vega);
  }
  for (const [reading, vega] of vegas) {
    addReading(ledger, reading, vega);
    const [forward, tenor] = [-vega * reading.byStrike, vega * reading.byTenor];
    if (swap) ledger.swaps.push([swap, { annuity: 0, forward, strike: 0, tenor }]);
  }
}

/** A European's strike is moved by this share of its deviation. */
const STRIKE_STEP: number = 0.01;

function enterTarget(ledger: Ledger, target: Target, weight: number, value: (european: Trade) => number): void {
  const { swap, option, reading, level, movedTo } = target;
  const { value: worth, byForward, byVolatility } = slopesOf(option, "normal", reading.volatility);
  const forward = weight * (byForward - byVolatility * reading.byStrike);
  let strike = 0;
  if (movedTo !== 0 || swap.strikeMoves) {
    // E − M is small and smooth, so its difference is far sharper than that of either.
    const step = STRIKE_STEP * reading.volatility * Math.sqrt(option.expiry);
    const [up, down] = [option.strike + step, option.strike - step].map(
      (rate) =>
        value(swap.european(option.right === "call" ? 1 : -1, rate)) -
        valueOptionlets([{ ...option, strike: rate }], "normal", reading.volatility),
    );
    strike = weight * (byVolatility * reading.byStrike - (up - down) / (2 * step));
  }
  const byLevel = strike * movedTo * Math.sqrt(option.expiry);
  addReading(ledger, reading, weight * byVolatility);
  if (movedTo !== 0) addReading(ledger, level, byLevel);
  ledger.swaps.push([
    swap,
    {
      annuity: (weight * worth) / option.annuity,
      forward: forward + (movedTo !== 0 ? strike : 0),
      strike: movedTo !== 0 ? 0 : strike,
      tenor: weight * byVolatility * reading.byTenor + byLevel * level.byTenor,
    },
  ]);
}

/** For each node that the curves bear on, the derivatives of its figures by every pillar. */
function nodeSlopes(node: QuoteNode, base: QuoteCurves): number[][][] {
  const moved = once(base, nodeSlopes, () => {
    const moves = marketMoves(base.market, [Number.POSITIVE_INFINITY]);
    const curvesFor = (side: number, pillar: number): QuoteCurves[] =>
      [CURVE_STEP, -CURVE_STEP].map((rise) => ({
        market: withPillarRaised(base.market, moves, side, pillar, rise),
        known: new Map(),
      }));
    return [moves.discount, moves.projection].map((own, side) =>
      (own?.times ?? []).map((_, pillar) => curvesFor(side, pillar)),
    );
  });
  return once(base, node.figures, () =>
    moved.map((pillars) =>
      pillars.map(([up, down]) =>
        node.figures(up).map((figure, i) => (figure - node.figures(down)[i]) / (2 * CURVE_STEP)),
      ),
    ),
  );
}

const CURVE_STEP: number = 1e-6;

function vegasOf(terms: readonly Term[]): QuoteVega[] {
  return [...bucketSlopes(terms)]
    .sort(([a], [b]) => a.expiry - b.expiry || a.tenor - b.tenor)
    .map(([{ type, expiry, tenor }, slope]) => ({ ...(type && { type }), expiry, tenor, vega01: BASIS_POINT * slope }));
}

/** Undefined if the quotes do not bear on the price. */
export function volatilityRisk(priced: Priced, own: OwnRisk, warnings: string[]): VolatilityRisk | undefined {
  const { fit, market } = priced;
  if (!(fit?.spans || fit?.readings)) return undefined;
  const ledger: Ledger = { terms: [], swaps: [] };
  const moves = marketMoves(market, own.baseline.times);
  const europeans = fit.spans && weightedEuropeans(priced, fit.spans, own);
  if (!europeans) enterEuropean(ledger, priced, fit);
  else
    for (const { target, weight } of europeans.parts)
      enterTarget(ledger, target, weight, (trade) => valueEuropean(market, trade, europeans.settings).price);
  const exposeSwaps: Exposer = (_curve, risk) => {
    for (const [swap, slopes] of ledger.swaps) swap.expose(slopes, risk);
    return true;
  };
  const exact = exposedSlopes(
    moves,
    (curve, risk) => exposeSwaps(curve, risk) && (europeans?.expose(curve, risk) ?? true),
  );
  const byPillar = exact ?? exposedSlopes(moves, exposeSwaps);
  if (!byPillar)
    throw new PricingError("numerical-failure", "greeks", "greeks lie beyond double precision for these quotes");
  const add = (slopeOf: (side: number, pillar: number) => number): void => {
    for (const [side, slopes] of byPillar.entries())
      for (let i = 0; i < slopes.length; i++) slopes[i] += slopeOf(side, i);
  };
  if (europeans && !exact) {
    const slopes = slopesByDifferences(
      market,
      moves,
      (moved) => europeans.revalue(moved).price,
      europeans.baseline.base,
    );
    add((side, pillar) => slopes[side][pillar]);
  }
  for (const { node, figure, weight } of ledger.terms) {
    const slopes = node.isFixed || weight === 0 ? undefined : nodeSlopes(node, fit.surface.base);
    if (slopes) add((side, pillar) => weight * slopes[side][pillar][figure]);
  }
  const byParameter = europeans
    ? parameterRisk(priced, europeans.revalue, europeans.baseline, europeans.nearby, warnings)
    : new Map();
  return { byPillar, byParameter, vega01ByQuote: vegasOf(ledger.terms) };
}
