// How much of each of its Europeans a fitted trade holds, as far as the variances of the spans go.

import type { Sensitivities } from "@x/rates-models";
import { solveLinear } from "@x/solvers/internal";
import type { Market } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import type { MethodSettings, MethodValuation } from "../models/definition.js";
import type { Scaling } from "../resolve/scaling.js";
import {
  europeanSettings,
  type SpanFit,
  type Target,
  valueEuropean,
  withVariances,
} from "../volatilities/fit-spans.js";
import { exposeTrade } from "./exposures.js";
import { NEARBY_STEP } from "./parameter-risk.js";
import type { Exposer } from "./rate-risk.js";
import type { Baseline, Revalue } from "./scenario.js";

/** The ways to the derivatives of a value: from what its price has found, or by pricing again. */
export interface OwnRisk {
  readonly revalue: Revalue;
  readonly baseline: Baseline;
  readonly nearby?: Sensitivities["nearby"];
}

/** −Σ w E, over the Europeans that are matched. */
export interface WeightedEuropeans extends OwnRisk {
  readonly parts: readonly { readonly target: Target; readonly weight: number }[];
  readonly settings: MethodSettings;
  readonly expose: Exposer;
}

/** Steps as a share of a span's variance, for prices that are smooth and for those with noise. */
const SMOOTH_STEP: number = 1e-3;
const NOISY_STEP: number = 4e-2;

/** The derivative of a value by the variance of each span. */
function spanSlopes({ market }: SpanFit): (span: number, value: (moved: Market) => number, share: number) => number {
  const { starts, scales } = market.scaling as Scaling;
  const variances = scales.map((scale) => scale * scale);
  const mean = variances.reduce((sum, x) => sum + x, 0) / variances.length;
  const known = new Map<string, [Market, Market, number]>();
  return (span, value, share) => {
    const key = `${span}/${share}`;
    if (!known.has(key)) {
      const step = Math.min(share * Math.max(variances[span], mean / 10), variances[span] / 2);
      const [up, down] = [step, -step].map((move) =>
        withVariances(market, starts, variances.with(span, variances[span] + move)),
      );
      known.set(key, [up, down, step]);
    }
    const [up, down, step] = known.get(key) as [Market, Market, number];
    return (value(up) - value(down)) / (2 * step);
  };
}

export function weightedEuropeans(priced: Priced, fit: SpanFit, own: OwnRisk): WeightedEuropeans {
  const { market, contract, trade } = priced;
  const settings = europeanSettings(priced.settings);
  const spans = fit.matched.flatMap((isMatched, k) => (isMatched ? [k] : []));
  const valuations = spans.map((k) =>
    valueEuropean(market, fit.targets[k].european, { ...settings, sensitivities: true }),
  );
  const slopeOf = spanSlopes(fit);
  const slopesBy = (
    nearby: OwnRisk["nearby"],
    value: (moved: Market) => number,
    rough: boolean,
    last: number,
  ): number[] =>
    spans.map((span) => {
      if (span > last && !fit.looksAhead) return 0;
      const carried = nearby ? slopeOf(span, ({ model }) => nearby(model), NEARBY_STEP) : Number.NaN;
      return Number.isFinite(carried) ? carried : slopeOf(span, value, rough ? NOISY_STEP : SMOOTH_STEP);
    });
  const isRough = valuations.some(({ error }) => error > 1e-9);
  const rows = spans.map((k, i) => {
    const value = (moved: Market): number => valueEuropean(moved, fit.targets[k].european, settings).price;
    return slopesBy(valuations[i].sensitivities?.nearby, value, isRough, k);
  });
  const gradient = slopesBy(own.nearby, (moved) => own.revalue(moved).price, own.baseline.rough, fit.targets.length);
  const weights = solveLinear(
    spans.map((_, j) => rows.map((row) => row[j])),
    gradient,
  );
  const parts = spans.map((k, i) => ({ target: fit.targets[k], weight: weights[i] }));
  const total = (value: (i: number) => number): number =>
    weights.reduce((sum, weight, i) => sum - weight * value(i), 0);
  const nearbys = valuations.map(({ sensitivities }) => sensitivities?.nearby);
  const overrides = { atm: trade.details.forwardRate };
  return {
    parts,
    settings,
    baseline: { base: total((i) => valuations[i].price), rough: isRough, times: own.baseline.times },
    nearby: nearbys.every(Boolean) ? (model) => total((i) => nearbys[i]?.(model) as number) : undefined,
    revalue(moved: Market): MethodValuation {
      const swaps = contract(moved, overrides).quotedSwaps?.().swaps ?? [];
      const price = total((i) => {
        const { right, strike } = parts[i].target.option;
        return valueEuropean(moved, swaps[spans[i]].european(right === "call" ? 1 : -1, strike), settings).price;
      });
      return { price, error: 0 };
    },
    expose: (curve, risk) =>
      !market.definition.curveShapesLaw?.(market.spec) &&
      parts.every(({ target, weight }, i) =>
        exposeTrade(target.european, valuations[i], curve, {
          discount: (time, amount) => risk.discount(time, -weight * amount),
          project: (time, amount) => risk.project(time, -weight * amount),
        }),
      ),
  };
}
