import type { Sensitivities } from "@x/rates-models";
import { modelParameters } from "../api/parameters.js";
import { fixedSettings, type Priced } from "../engine/priced.js";
import type { MethodType } from "../request/method.js";
import type { AssetOption } from "../resolve/claims.js";
import { tradeTimes } from "../resolve/trades.js";
import type { Greeks } from "../results/result.js";
import { combineGreeks, scaledGreeks } from "./combine.js";
import { creditRisk, withNeededQuotes } from "./credit-risk.js";
import { type Derivatives, oneSidedSlope } from "./differences.js";
import { exposeTrade } from "./exposures.js";
import { APPROXIMATIONS, COARSE_STEP, FINE_STEP, isNoisy, parameterRisk } from "./parameter-risk.js";
import { type Exposer, rateRisk } from "./rate-risk.js";
import { revaluer } from "./scenario.js";
import { carriedTheta } from "./theta.js";
import { volatilityRisk } from "./volatility-risk.js";

type UnderlyingGreeks = Pick<Partial<Greeks>, "delta" | "gamma" | "vega" | "theta" | "rho">;

const NO_RISK: Greeks = { dv01: 0, convexity: 0, theta: 0, parameters: {} };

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

/** Whether a method gives the true price, of which exercise probabilities are the derivatives. */
export function givesTruePrice(method: MethodType): boolean {
  return method !== "monte-carlo" && !APPROXIMATIONS.includes(method);
}

/** What does not move with the model at all. */
const CONSTANT: Sensitivities["nearby"] = () => 0;

function unitGreeks(whole: Priced, warnings: string[]): Greeks {
  const { trade, named } = whole;
  const { definition, curve, credit } = whole.market;
  if (!trade.claim && !trade.certain) return credit ? { ...NO_RISK, cs01: 0, jumpToDefault: 0 } : NO_RISK;
  const needed = credit && withNeededQuotes(whole, credit);
  const priced = needed?.priced ?? whole;
  const { market } = priced;
  const revalue = revaluer(priced);
  const exact = givesTruePrice(named.method);
  const isSharp = exact && named.valuation.error <= fixedSettings(priced).tolerance;
  const { price: base, error } = isSharp ? named.valuation : revalue(market);
  const times = tradeTimes(trade);
  if (needed) times.push(needed.reach);
  const baseline = { base, times, rough: named.method === "monte-carlo" || isNoisy(priced, error) };
  const isCertain = !definition.defaultable && (!trade.claim || "maturity" in trade.claim);
  const carried = exact && curve ? (isCertain ? CONSTANT : named.valuation.sensitivities?.nearby) : undefined;
  const nearby = carried && trade.host?.sign === -1 ? (model: unknown): number => -carried(model) : carried;
  const found = parameterRisk(priced, revalue, baseline, nearby, warnings);
  const quoted = volatilityRisk(priced, { revalue, baseline, nearby }, warnings);
  const hasExposures = exact && !definition.defaultable && !definition.curveShapesLaw?.(market.spec);
  const expose: Exposer = (discounting, risk) => exposeTrade(trade, named.valuation, discounting, risk);
  const step = (baseline.rough ? COARSE_STEP : FINE_STEP) * Math.min(times.find((time) => time > 0) ?? 1, 1);
  const ownRoutes =
    priced.type === "auto" && definition.underlying
      ? definition.greeks?.(market.model, trade.claim as AssetOption, priced.settings)
      : undefined;
  const parameters: Record<string, number> = {};
  for (const [path, { slope }] of found)
    parameters[priced.request.model ? path : "meanReversion"] = slope + (quoted?.byParameter.get(path)?.slope ?? 0);
  const vega01ByQuote = quoted?.vega01ByQuote;
  const greeks: Partial<Record<keyof Greeks, unknown>> = rateRisk(
    market,
    revalue,
    baseline,
    hasExposures ? expose : undefined,
    quoted?.byPillar,
  );
  if (vega01ByQuote) {
    greeks.vega01 = vega01ByQuote.reduce((sum, { vega01 }) => sum + vega01, 0);
    greeks.vega01ByQuote = vega01ByQuote;
  }
  greeks.theta =
    ownRoutes?.theta ?? carriedTheta(priced) ?? oneSidedSlope((elapsed) => revalue(market, elapsed).price, base, step);
  if (definition.underlying)
    for (const [name, value] of [underlyingGreeks(priced, found), ownRoutes ?? {}].flatMap(Object.entries))
      if (value !== undefined) greeks[name as keyof Greeks] = value;
  if (credit) Object.assign(greeks, creditRisk(priced, credit.pillars, revalue, baseline));
  greeks.parameters = parameters;
  return greeks as Greeks;
}

/** The Greeks of this many further simulations, each with this share of the paths, give the standard errors. */
const REPLICATES: number = 8;
const REPLICATE_SHARE: number = 1 / 16;
const FEWEST_PATHS: number = 256;

function standardErrorsOf(priced: Priced): Greeks {
  const { simulation } = fixedSettings(priced);
  const whole = priced.named.valuation.details?.paths ?? FEWEST_PATHS;
  const paths = Math.max(Math.ceil(REPLICATE_SHARE * whole), FEWEST_PATHS);
  const replicates = Array.from({ length: REPLICATES }, (_, k) => {
    const settings = {
      ...priced.settings,
      simulation: { ...simulation, paths, seed: `${simulation.seed ?? 1}/greeks/${k}` },
    };
    return unitGreeks({ ...priced, settings }, []);
  });
  return combineGreeks(replicates, (values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
    // A difference is biased by about the square of its step, which shows where a simulation has little noise.
    return Math.hypot(Math.sqrt((variance * paths) / whole), COARSE_STEP ** 2 * mean);
  });
}

/** The sensitivities of a priced request, by the method that priced it. What they must leave out goes to `warnings`. */
export function greeksOf(priced: Priced, warnings: string[]): Greeks {
  const notional = (priced.instrument.notional ?? 1) * (priced.trade.size ?? 1);
  const greeks = scaledGreeks(unitGreeks(priced, warnings), notional);
  if (priced.named.method !== "monte-carlo") return greeks;
  return { ...greeks, standardErrors: scaledGreeks(standardErrorsOf(priced), Math.abs(notional)) };
}
