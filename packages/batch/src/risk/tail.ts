import { BatchError } from "../pool.js";

/** Losses are positive. */
export interface TailRisk {
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
}

/**
 * The tail of n equally likely profits holds m = n(1 − confidence) of them. Value at risk is the ⌈m⌉-th largest loss.
 * Expected shortfall is the mean of the m largest, the last counting by its fraction.
 * @example tailRisk([-9, -5, 1, 2, 3, 4, 5, 6], 0.75) // { valueAtRisk: 5, expectedShortfall: 7 }
 */
export function tailRisk(profits: ArrayLike<number>, confidence: number): TailRisk {
  if (!(confidence > 0 && confidence < 1))
    throw new BatchError(`confidence must lie between 0 and 1, got ${confidence}`);
  const sorted = Float64Array.from(profits).sort();
  if (sorted.length === 0 || !sorted.every(Number.isFinite))
    throw new BatchError("profits must be one or more finite numbers");
  // 500 × (1 − 0.99) comes out a hair above 5.
  const tail = Number((sorted.length * (1 - confidence)).toPrecision(10));
  const last = Math.ceil(tail) - 1;
  let excess = 0;
  for (let i = 0; i < last; i++) excess += sorted[last] - sorted[i];
  return { valueAtRisk: 0 - sorted[last], expectedShortfall: excess / tail - sorted[last] };
}
