// A model whose volatilities are all multiplied by one number in each span of time.

import type { Clock } from "./clock.js";
import { SAME_TIME } from "./timeline.js";

export interface Scaling {
  /** When each span starts; the first at 0. */
  readonly starts: readonly number[];
  readonly scales: readonly number[];
}

/** The models whose volatilities may change with time. */
export const SCALABLE_MODELS: readonly string[] = ["vasicek", "gaussian-hjm", "random-field", "usv", "lognormal-rate"];

interface Change {
  readonly from: number;
  readonly volatility?: number;
}

interface Part {
  readonly volatility: number;
  readonly changes?: readonly Change[];
}

function scaledPart(part: Part, { starts, scales }: Scaling, { elapsed }: Clock): Part {
  const [own, changes]: [readonly Change[], Change[]] = [part.changes ?? [], []];
  for (let i = 0, span = 0, { volatility } = part; i < own.length || span + 1 < starts.length; ) {
    const [mine, next] = [
      own[i]?.from ?? Number.POSITIVE_INFINITY,
      (starts[span + 1] ?? Number.POSITIVE_INFINITY) - elapsed,
    ];
    const change = mine < next + SAME_TIME ? own[i++] : undefined;
    if (next < mine + SAME_TIME) span++;
    volatility = change?.volatility ?? volatility;
    changes.push({ ...change, from: next < mine + SAME_TIME ? next : mine, volatility: volatility * scales[span] });
  }
  return { ...part, volatility: part.volatility * scales[0], changes };
}

/** The times of the model's own changes are in years, and have already come nearer by what the clock has moved. */
export function scaled<Spec extends object>(spec: Spec, scaling: Scaling, clock: Clock): Spec {
  for (const name of ["factors", "fields"]) {
    const parts = (spec as Record<string, readonly Part[] | undefined>)[name];
    if (parts) return { ...spec, [name]: parts.map((part) => scaledPart(part, scaling, clock)) };
  }
  return scaledPart(spec as Part, scaling, clock) as Spec;
}
