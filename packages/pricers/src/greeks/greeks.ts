import { type ModelParameter, modelParameters, withValue } from "../api/parameters.js";
import { marketOf } from "../engine/market.js";
import type { Priced } from "../engine/priced.js";
import { NO_MODEL } from "../models/quoted.js";
import { PricingError } from "../request/errors.js";
import { validateModel } from "../request/request.js";
import type { AssetOption } from "../resolve/claims.js";
import { tradeTimes } from "../resolve/trades.js";
import type { Greeks } from "../results/result.js";
import { type Derivatives, derivatives, oneSidedSlope } from "./differences.js";
import { rateRisk } from "./rate-risk.js";
import { type Revalue, revaluer } from "./scenario.js";

type UnderlyingGreeks = Pick<Partial<Greeks>, "delta" | "gamma" | "vega" | "theta" | "rho">;

/** Steps as a share of what is moved: for prices that are exact to rounding, and for those with noise. */
const FINE_STEP: number = 5e-4;
const COARSE_STEP: number = 1e-2;
/** The error, per unit of notional, above which a price counts as noisy. */
const NOISY: number = 1e-9;
const APPROXIMATIONS: readonly string[] = [
  "stochastic-duration",
  "edgeworth",
  "frobenius",
  "conditioning",
  "taylor-bounds",
  "variance-proxy",
];
const NO_RISK: Greeks = { dv01: 0, convexity: 0, theta: 0, parameters: {} };

/** The error of an approximation is a bias that moves smoothly, and no noise. */
function isNoisy({ named, market }: Priced, error: number): boolean {
  return error > NOISY * (market.definition.unit?.(market.spec) ?? 1) && !APPROXIMATIONS.includes(named.method);
}

function byParameter(
  priced: Priced,
  revalue: Revalue,
  base: number,
  rough: boolean,
  { path, value, typical, exclusiveMinimum }: ModelParameter,
): Derivatives | undefined {
  const { spec, clock } = priced.market;
  const width = Math.min(typical[1] - typical[0], 1);
  const scale = Math.max(Math.abs(value), exclusiveMinimum && value > 0 ? 0 : 0.05 * width);
  let error = 0;
  const moved = (move: number): number => {
    const valuation = revalue(
      marketOf(validateModel(withValue(spec, path, value + move), "model"), clock, priced.market),
    );
    error = Math.max(error, valuation.error);
    return valuation.price;
  };
  const fine = rough ? undefined : derivatives(moved, base, FINE_STEP * scale);
  if (!rough && !isNoisy(priced, error)) return fine;
  // A move may take the model off its exact route, as that of a correlation of 0 can.
  return derivatives(moved, base, COARSE_STEP * Math.max(scale, exclusiveMinimum ? 0 : 0.5 * width)) ?? fine;
}

/** The Greeks by the model's own underlying, from the derivatives by its fields. */
function underlyingGreeks({ market }: Priced, found: ReadonlyMap<string, Derivatives>): UnderlyingGreeks {
  const { definition, spec } = market;
  if (!definition.underlying) return {};
  const { path, isVariance } = definition.underlying.volatility(spec);
  const level = found.get(definition.underlying.level);
  const byVolatility = found.get(path)?.slope;
  const volatility = modelParameters(spec).find((parameter) => parameter.path === path)?.value ?? 0;
  return {
    delta: level?.slope,
    gamma: level?.curvature,
    vega: byVolatility && byVolatility * (isVariance ? 2 * Math.sqrt(volatility) : 1),
    rho: found.get(definition.rateFields?.(spec)[0] ?? "")?.slope,
  };
}

function unitGreeks(priced: Priced, warnings: string[]): Greeks {
  const { market, trade } = priced;
  if (!trade.claim && !trade.certain) return NO_RISK;
  const revalue = revaluer(priced);
  const { price: base, error } = revalue(market);
  const rough = priced.named.method === "monte-carlo" || isNoisy(priced, error);
  const found = new Map<string, Derivatives>();
  for (const parameter of market.definition === NO_MODEL ? [] : modelParameters(market.spec)) {
    const both = byParameter(priced, revalue, base, rough, parameter);
    if (both) found.set(parameter.path, both);
    else warnings.push(`The Greeks leave out model.${parameter.path}: no value near it can be priced.`);
  }
  const times = tradeTimes(trade);
  const step = (rough ? COARSE_STEP : FINE_STEP) * Math.min(times.find((time) => time > 0) ?? 1, 1);
  const exact =
    priced.type === "auto" && market.definition.underlying
      ? market.definition.greeks?.(market.model, trade.claim as AssetOption, priced.settings)
      : undefined;
  const own = Object.entries(underlyingGreeks(priced, found)).concat(Object.entries(exact ?? {}));
  return {
    ...rateRisk(priced, revalue, base, rough, times),
    theta: exact?.theta ?? oneSidedSlope((elapsed) => revalue(market, elapsed).price, base, step),
    ...Object.fromEntries(own.filter(([, value]) => value !== undefined)),
    parameters: Object.fromEntries([...found].map(([path, { slope }]) => [path, slope])),
  };
}

/** The sensitivities of a priced request, by the method that priced it. What they must leave out goes to `warnings`. */
export function greeksOf(priced: Priced, warnings: string[]): Greeks {
  const notional = (priced.instrument.notional ?? 1) * (priced.trade.size ?? 1);
  // Adding 0 turns −0 into 0.
  const scaled = <Figures extends object>(figures: Figures): Figures =>
    Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, notional * value + 0])) as Figures;
  const { parameters, dv01ByPillar, ...plain } = unitGreeks(priced, warnings);
  const greeks = { ...scaled(plain), parameters: scaled(parameters) };
  if (![...Object.values(greeks.parameters), ...Object.values(scaled(plain))].every(Number.isFinite))
    throw new PricingError("numerical-failure", "greeks", "greeks lie beyond double precision for these parameters");
  if (!dv01ByPillar) return greeks;
  return { ...greeks, dv01ByPillar: dv01ByPillar.map((pillar) => ({ ...pillar, dv01: notional * pillar.dv01 + 0 })) };
}
