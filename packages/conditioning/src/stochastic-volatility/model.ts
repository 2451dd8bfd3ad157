import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";

/** A Vasicek short rate, dr = meanReversion·(longRunRate − r) dt + volatility·dZ. */
export interface AssetRate {
  readonly meanReversion: number;
  readonly longRunRate: number;
  readonly volatility: number;
  /** Of Z with the asset's B (0). */
  readonly correlation?: number;
  /** Of Z with the variance's W (0). */
  readonly varianceCorrelation?: number;
}

/**
 * An asset with lognormal volatility:
 * dX/X = r dt + volatility·exp(volOfLogVariance·V/2) dB, dV = (drift − meanReversion·V) dt + dW, V(0) = 0,
 * and dB dW = correlation·dt.
 */
export interface LognormalVolatility {
  readonly spot: number;
  /** r; today's, if it is stochastic. */
  readonly riskFreeRate: number;
  readonly volatility: number;
  readonly volOfLogVariance: number;
  readonly meanReversion: number;
  readonly correlation: number;
  /** Of V, a year (0). */
  readonly drift?: number;
  readonly stochasticRate?: AssetRate;
}

/** A call or a put on one unit of an asset. */
export interface VanillaOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
}

/** Throws an `ArgumentError`, with fields under `path`, unless the rate can go with the asset's own `correlation`. */
export function requireAssetRate(path: string, rate: AssetRate, correlation: number): void {
  const { correlation: withAsset = 0, varianceCorrelation: withVariance = 0 } = rate;
  requireNumber(`${path}.meanReversion`, rate.meanReversion, 0);
  requireNumber(`${path}.longRunRate`, rate.longRunRate);
  requireNumber(`${path}.volatility`, rate.volatility, 0);
  requireNumber(`${path}.varianceCorrelation`, withVariance, -1, 1);
  requireNumber(`${path}.correlation`, withAsset, -1, 1);
  const [centre, room] = [correlation * withVariance, Math.sqrt((1 - correlation ** 2) * (1 - withVariance ** 2))];
  if (Math.abs(withAsset - centre) <= room + 1e-12) return;
  const [least, most] = [centre - room, centre + room].map((bound) => Number(bound.toFixed(4)));
  throw new ArgumentError(
    `${path}.correlation`,
    `must lie between ${least} and ${most} to go with the other two correlations, got ${withAsset}`,
  );
}

/** Throws an `ArgumentError` for the first field of the model or the option that is outside its domain. */
export function requireLognormalVolatility(model: LognormalVolatility, option: VanillaOption): void {
  requirePositive("spot", model.spot);
  requireNumber("riskFreeRate", model.riskFreeRate);
  requireNumber("volatility", model.volatility, 0);
  requireNumber("volOfLogVariance", model.volOfLogVariance, 0);
  requireNumber("meanReversion", model.meanReversion, 0);
  requireNumber("correlation", model.correlation, -1, 1);
  requireNumber("drift", model.drift ?? 0);
  if (model.stochasticRate) requireAssetRate("stochasticRate", model.stochasticRate, model.correlation);
  requireNumber("expiry", option.expiry, 0);
  requireNumber("strike", option.strike);
}
