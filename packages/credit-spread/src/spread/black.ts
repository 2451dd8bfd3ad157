// The slopes of Black's formula, on today's values of the two things exchanged and the variance of the logarithm of their ratio.
import { normalCdf, normalPdf } from "@x/special-fns";

export function intrinsic(sign: number, asset: number, cash: number): number {
  return Math.max(sign * (asset - cash), 0);
}

/** What rounding can do to a price. */
export function rounding(asset: number, cash: number): number {
  return 8 * Number.EPSILON * (asset + cash);
}

export interface BlackSlopes {
  readonly byAsset: number;
  readonly byAssetTwice: number;
  readonly byDeviation: number;
}

/** With no variance, the kink at the money gets half a delta and no gamma. */
export function blackSlopes(sign: number, asset: number, cash: number, variance: number): BlackSlopes {
  const deviation = Math.sqrt(variance);
  const d = (asset === cash ? 0 : Math.log(asset / cash) / deviation) + deviation / 2;
  const density = normalPdf(d);
  return {
    byAsset: sign * normalCdf(sign * d),
    byAssetTwice: deviation > 0 ? density / (asset * deviation) : 0,
    byDeviation: asset * density,
  };
}
