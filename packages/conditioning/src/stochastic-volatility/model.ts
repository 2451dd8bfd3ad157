import { requireNumber, requirePositive } from "@x/solvers";

/**
 * An asset with lognormal volatility:
 * dX/X = riskFreeRate·dt + volatility·exp(volOfLogVariance·V/2) dB, dV = −meanReversion·V dt + dW, V(0) = 0,
 * and dB dW = correlation·dt.
 */
export interface LognormalVolatility {
  readonly spot: number;
  readonly riskFreeRate: number;
  readonly volatility: number;
  readonly volOfLogVariance: number;
  readonly meanReversion: number;
  readonly correlation: number;
}

/** A call or a put on one unit of an asset. */
export interface VanillaOption {
  readonly right: "call" | "put";
  readonly expiry: number;
  readonly strike: number;
}

/** Throws an `ArgumentError` for the first field of the model or the option that is outside its domain. */
export function requireLognormalVolatility(model: LognormalVolatility, option: VanillaOption): void {
  requirePositive("spot", model.spot);
  requireNumber("riskFreeRate", model.riskFreeRate);
  requireNumber("volatility", model.volatility, 0);
  requireNumber("volOfLogVariance", model.volOfLogVariance, 0);
  requireNumber("meanReversion", model.meanReversion, 0);
  requireNumber("correlation", model.correlation, -1, 1);
  requireNumber("expiry", option.expiry, 0);
  requireNumber("strike", option.strike);
}
