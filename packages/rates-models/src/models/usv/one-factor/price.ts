// Options under one factor with no jumps and no kernel. The exercise boundary is followed exactly, so nothing is corrected.
import { NumericalError } from "@x/solvers";
import { dot } from "@x/solvers/internal";
import type { ForwardOption } from "../../../claims/forward-option.js";
import type { Sensitivities, Valuation } from "../../../claims/valuation.js";
import { withRows } from "../../../math/complex-rows.js";
import { CERTAIN, inversionTarget } from "../../../methods/fourier/single-payment.js";
import { hasKernel, type Usv } from "../model.js";
import { equationOf } from "../transform-rows.js";
import { isOnlyRoot, payoffOf, type Root, rootOf } from "./boundary.js";
import { rowsOf } from "./law.js";
import { linearGain, poleShares, type Series, seriesChances, timeSlope } from "./sensitivities.js";
import { expansionOf, sumSeries } from "./series.js";
import { type Horizon, horizonOf, lawFor, sharedExposure } from "./shared-laws.js";
import { wideChances } from "./wide.js";

/** The call on a rising payoff, before discounting. */
interface Call {
  readonly value: number;
  readonly error: number;
  /** One of these two tells how it was found. */
  readonly series?: Series;
  readonly wide?: { readonly chances: readonly number[]; readonly level: number };
}

/** An error of this many times the target is accepted. The target is that of each part, and the estimates are generous. */
const SLACK: number = 5;
const SERIES_SHARE: number = 0.3;
const LEVELS: number = 4;
/** A finer law is tried where the misfit of this one's polynomials is within this many times what is allowed. */
const WITHIN_REACH: number = 10;

export function hasOneFactor(model: Usv): boolean {
  return model.factors.length === 1 && model.jumps.length === 0 && !hasKernel(model);
}

function bySeries(horizon: Horizon, root: Root, tenors: readonly number[], target: number, allowed: number): Call {
  const exact = root.amounts.length === 2;
  const exposure = exact ? 0.5 * root.exposures[1] : sharedExposure(horizon, root.exposure);
  let best: Call | undefined;
  for (let level = 0; ; level++) {
    const expansion = expansionOf(root, exposure);
    const law = lawFor(horizon, exposure, expansion, exact, target, level);
    const sum = withRows(() => sumSeries(law, rowsOf(law), expansion, SERIES_SHARE * target));
    const error = sum.ruleError + sum.lawError + sum.seriesError;
    const series = { equation: horizon.equation, tenors, law, expansion, value: sum.value };
    if (!(best && best.error <= error)) best = { value: sum.value + poleShares(law, expansion), error, series };
    const mayMend = sum.seriesError < allowed && sum.lawError < (level === 0 ? WITHIN_REACH : 1) * allowed;
    if (error <= allowed || !mayMend || level + 1 === LEVELS) return best;
  }
}

function byLaguerre(horizon: Horizon, root: Root, target: number, allowed: number): Call {
  for (let level = 0; ; level++) {
    const { chances, ruleError, seriesError } = wideChances(horizon, root, target, level);
    if (ruleError > Math.max(0.5 * allowed, seriesError) && level + 1 < LEVELS) continue;
    return { value: dot(root.amounts, chances), error: ruleError + seriesError, wide: { chances, level } };
  }
}

/** Undefined if the equation is too stiff to solve at all the nodes. */
export function unlessItFails<Result>(route: () => Result): Result | undefined {
  try {
    return route();
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}

function attempt(route: () => Call): Call | undefined {
  const call = unlessItFails(route);
  return call && Number.isFinite(call.value + call.error) ? call : undefined;
}

/** A payment's chance is a derivative of the price, and magnifies its error by about this over the payoff's deviation. */
const DERIVATIVE_ERROR: number = 5;

function sensitivitiesOf(call: Call, root: Root, option: ForwardOption, expiry: number, target: number): Sensitivities {
  const { series, wide } = call;
  const chances = series ? seriesChances(series) : (wide?.chances as number[]);
  const isCall = option.sign * root.side > 0;
  const gainOf = series && linearGain(series);
  const gainUnder = ({ factors: [factor] }: Usv): number => {
    if (gainOf) return gainOf(equationOf(factor, expiry));
    const { chances: moved } = wideChances(
      horizonOf(factor, expiry),
      payoffOf(option, factor.decay),
      target,
      wide?.level ?? 0,
    );
    return dot(root.amounts, moved) - call.value;
  };
  return {
    probabilities: [chances.map((chance) => Math.min(Math.max(isCall ? chance : 1 - chance, 0), 1))],
    error: (DERIVATIVE_ERROR * (call.error + option.rounding)) / (root.slope * Math.sqrt(root.y)),
    nearby: (model) => (hasOneFactor(model as Usv) ? option.discount * gainUnder(model as Usv) : Number.NaN),
    timeSlope: series && ((): number => option.discount * timeSlope(series)),
  };
}

/**
 * The best price that these routes reach, whatever its error. Undefined if no one boundary decides exercise, or if
 * they fail.
 */
export function oneFactorPrice(
  { factors: [factor] }: Usv,
  expiry: number,
  option: ForwardOption,
  tolerance: number,
  withSensitivities: boolean,
): Valuation | undefined {
  const horizon = horizonOf(factor, expiry);
  if (!(horizon.mean > CERTAIN * CERTAIN)) return undefined;
  const root = rootOf(payoffOf(option, factor.decay), horizon.mean, 0);
  if (!root || !isOnlyRoot(root)) return undefined;
  const { tenors, discount, rounding } = option;
  // Greeks reprice at a hundredth of the default tolerance. Those prices should take the law of the first, whose error
  // then cancels in their differences. A cap's options each have a share of the tolerance, and their errors add up.
  const target = inversionTarget(
    option,
    tenors.length > 1 ? Math.min(100 * tolerance, Math.max(tolerance, 1e-8)) : tolerance,
  );
  const allowed = Math.max(Math.min(SLACK * target, tolerance / discount), SLACK * 4 * rounding);
  let call = attempt(() => bySeries(horizon, root, tenors, target, allowed));
  if (tenors.length > 1 && !(call && call.error <= allowed)) {
    const wide = attempt(() => byLaguerre(horizon, root, Math.min(target, allowed / 2), allowed));
    if (wide && !(call && call.error < wide.error)) call = wide;
  }
  if (!call) return undefined;
  const sign = option.sign * root.side;
  let parity = 0;
  for (let m = 0; m < root.amounts.length; m++) parity += root.amounts[m];
  const price = discount * Math.max(call.value - (sign < 0 ? parity : 0), sign * parity, 0);
  const error = discount * (call.error + 4 * rounding);
  const lower = tenors.length > 1 ? Math.max(price - error, discount * sign * parity, 0) : undefined;
  if (!withSensitivities) return { price, error, lower };
  return { price, error, lower, sensitivities: sensitivitiesOf(call, root, option, expiry, target) };
}
