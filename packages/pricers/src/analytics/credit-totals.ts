import type { PillarCs01, PricingFailure, PricingResult } from "../results/result.js";

/** The credit risk of all the trades on one name. */
export interface NameRisk {
  /** Undefined for credit curves that have no `name`. */
  readonly name?: string;
  readonly trades: number;
  readonly cs01: number;
  /** By rising time. */
  readonly cs01ByPillar: readonly PillarCs01[];
  readonly jumpToDefault: number;
}

interface Sums {
  trades: number;
  cs01: number;
  jumpToDefault: number;
  readonly pillars: Map<number, number>;
}

/**
 * Sums `cs01`, its pillars and `jumpToDefault` by the name of each result's credit curve, in the order in which the
 * names first appear. Failures and results without these Greeks are left out.
 * @example creditRiskByName(priceAll(requests))[0].jumpToDefault
 */
export function creditRiskByName(results: Iterable<PricingResult | PricingFailure>): NameRisk[] {
  const byName = new Map<string | undefined, Sums>();
  for (const result of results) {
    if ("failure" in result || result.greeks?.cs01 === undefined) continue;
    const { cs01, cs01ByPillar = [], jumpToDefault = 0 } = result.greeks;
    const sums = byName.get(result.creditName) ?? { trades: 0, cs01: 0, jumpToDefault: 0, pillars: new Map() };
    byName.set(result.creditName, sums);
    sums.trades++;
    sums.cs01 += cs01;
    sums.jumpToDefault += jumpToDefault;
    for (const pillar of cs01ByPillar)
      sums.pillars.set(pillar.time, (sums.pillars.get(pillar.time) ?? 0) + pillar.cs01);
  }
  return [...byName].map(([name, { pillars, ...sums }]) => ({
    name,
    ...sums,
    cs01ByPillar: [...pillars].sort(([a], [b]) => a - b).map(([time, cs01]) => ({ time, cs01 })),
  }));
}
