/** The chances that one name survives. Its hazard rate is level up to each pillar, and the last is continued. */
export interface CreditCurve {
  /** The share of a claim that is recovered at default. */
  readonly recovery: number;
  /** Rising times, in years from today. */
  readonly pillars: readonly number[];
  /** The hazard rate up to each pillar. */
  readonly hazards: readonly number[];
  /** The chance of no default by t ≥ 0. */
  survival(t: number): number;
}

/** The first of the rising `times` that comes after t; their count if none does. */
export function firstAfter(times: readonly number[], t: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] > t) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The curve of some hazard rates, which are not checked. */
export function hazardCurve(pillars: readonly number[], hazards: readonly number[], recovery: number): CreditCurve {
  const starts = [0, ...pillars];
  const integrals = [0];
  for (let k = 1; k < pillars.length; k++)
    integrals.push(integrals[k - 1] + hazards[k - 1] * (starts[k] - starts[k - 1]));
  const survival = (t: number): number => {
    const k = Math.min(firstAfter(pillars, t), pillars.length - 1);
    return Math.exp(-integrals[k] - hazards[k] * (t - starts[k]));
  };
  return { recovery, pillars, hazards, survival };
}
