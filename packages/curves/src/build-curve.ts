import { ArgumentError, requireNumber, requirePositive } from "@x/solvers";
import { formatDate, parseDate } from "./date.js";
import { DAYS_A_YEAR } from "./day-count.js";
import type { CurveContext, CurveSpec, DiscountCurve, Interpolation } from "./discount-curve.js";
import { type ForwardIntegral, INTERPOLATORS, type Interpolator } from "./interpolation.js";
import { parBond, pillarOf } from "./par-swap.js";
import { bootstrapped, pillarCurve } from "./pillar-curve.js";
import { quoteName, quoteSwaps } from "./quote-swaps.js";

type SpecOf<Type extends CurveSpec["type"]> = Extract<CurveSpec, { type: Type }>;

const NO_PILLARS: readonly number[] = [];
const MOST_COUPONS: number = 2_000_000;
const LONGEST_PILLAR: number = 1000;

function flat(rate: number): DiscountCurve & { readonly isLocal: true } {
  requireNumber("rate", rate);
  return { discount: (t: number): number => Math.exp(-rate * t), pillars: NO_PILLARS, isLocal: true };
}

function interpolatorOf(name: Interpolation = "log-linear"): Interpolator {
  if (Object.hasOwn(INTERPOLATORS, name)) return INTERPOLATORS[name];
  throw new ArgumentError("interpolation", `must be one of ${Object.keys(INTERPOLATORS).join(", ")}, got "${name}"`);
}

function checkPillars(times: readonly number[], field: string, values: readonly number[]): void {
  if (!Array.isArray(times) || !(times[times.length - 1] > 0))
    throw new ArgumentError("times", "must be a rising list that ends after today");
  if (!Array.isArray(values) || values.length !== times.length)
    throw new ArgumentError(field, `must hold one value for each of the ${times.length} times, got ${values?.length}`);
  for (let i = 0; i < times.length; i++) {
    if (!(times[i] >= 0 && times[i] <= LONGEST_PILLAR)) requireNumber(`times[${i}]`, times[i], 0, LONGEST_PILLAR);
    if (times[i] <= times[i - 1])
      throw new ArgumentError(`times[${i}]`, `must come after the time before it, ${times[i - 1]}, got ${times[i]}`);
    if (!Number.isFinite(values[i])) requireNumber(`${field}[${i}]`, values[i]);
  }
}

function curveOf(integral: ForwardIntegral, pillars: readonly number[]): DiscountCurve {
  return { discount: (t: number): number => Math.exp(-integral(t)), pillars };
}

function throughPoints(times: readonly number[], values: number[], interpolation?: Interpolation): DiscountCurve {
  const skip = times[0] === 0 ? 1 : 0;
  const pillars = times.slice(skip);
  return pillarCurve(pillars, [0, ...values.slice(skip)], interpolatorOf(interpolation));
}

function fromFactors({ times, factors, interpolation }: SpecOf<"discount">): DiscountCurve {
  checkPillars(times, "factors", factors);
  for (let i = 0; i < factors.length; i++) if (factors[i] <= 0) requirePositive(`factors[${i}]`, factors[i]);
  if (times[0] === 0 && factors[0] !== 1)
    throw new ArgumentError("factors[0]", `must be 1 at time 0, got ${factors[0]}`);
  const values = factors.map((factor) => -Math.log(factor));
  return throughPoints(times, values, interpolation);
}

function fromZeroRates({ times, rates, interpolation }: SpecOf<"zero">): DiscountCurve {
  checkPillars(times, "rates", rates);
  const values = rates.map((rate, i) => rate * times[i]);
  return throughPoints(times, values, interpolation);
}

function fromParYields({ times, yields, frequency = 2, interpolation }: SpecOf<"par">): DiscountCurve {
  checkPillars(times, "yields", yields);
  requirePositive("times[0]", times[0]);
  requirePositive("frequency", frequency);
  requireNumber("frequency", frequency, 0, 366);
  const coupons = Math.round(frequency * times.reduce((sum, time) => sum + time, 0));
  if (coupons > MOST_COUPONS)
    throw new ArgumentError("times", `make par bonds with ${coupons} coupons in all, and the limit is ${MOST_COUPONS}`);
  return bootstrapped({
    swaps: times.map((maturity, i) => parBond(maturity, yields[i], frequency)),
    interpolate: interpolatorOf(interpolation),
    refusal: (i) =>
      new ArgumentError(`yields[${i}]`, `leaves no positive discount factor at ${times[i]} years, got ${yields[i]}`),
  });
}

function fromQuotes(spec: SpecOf<"quotes">, { valuationDate = spec.date, discountCurve }: CurveContext): DiscountCurve {
  const today = parseDate(valuationDate ?? "");
  if (today === undefined)
    throw new ArgumentError(
      "valuationDate",
      `must be a date written YYYY-MM-DD for a curve of quotes, got ${valuationDate}`,
    );
  const given = quoteSwaps(spec, today);
  const order = given.map((_, i) => i).sort((i, j) => pillarOf(given[i]) - pillarOf(given[j]));
  const swaps = order.map((i) => given[i]);
  const refusal = (k: number, reason: string): ArgumentError => {
    const day = formatDate(today + Math.round(DAYS_A_YEAR * pillarOf(swaps[k])));
    return new ArgumentError(
      `quotes[${order[k]}]`,
      `is ${quoteName(spec.quotes[order[k]])}, which ends on ${day} ${reason}`,
    );
  };
  for (let k = 1; k < swaps.length; k++)
    if (!(swaps[k].bounds[swaps[k].bounds.length - 1] > pillarOf(swaps[k - 1])))
      throw refusal(k, `and so tells nothing beyond ${quoteName(spec.quotes[order[k - 1]])}; leave one of them out`);
  return bootstrapped({
    swaps,
    interpolate: interpolatorOf(spec.interpolation),
    discountCurve,
    refusal: (k) => refusal(k, "and leaves no positive discount factor there; is its rate a decimal?"),
  });
}

function fromSvensson(spec: SpecOf<"svensson">): DiscountCurve {
  for (const field of ["beta0", "beta1", "beta2", "beta3"] as const) requireNumber(field, spec[field]);
  for (const field of ["tau1", "tau2"] as const) requirePositive(field, spec[field]);
  const { beta0, beta1, beta2, beta3, tau1, tau2 } = spec;
  return curveOf((t: number): number => {
    const first = -Math.expm1(-t / tau1);
    const second = -Math.expm1(-t / tau2);
    const humps = beta2 * (tau1 * first - t * (1 - first)) + beta3 * (tau2 * second - t * (1 - second));
    return beta0 * t + beta1 * tau1 * first + humps;
  }, NO_PILLARS);
}

/**
 * The discount curve that a plain description stands for. Beyond its last pillar the forward rate stays level.
 * A curve of `quotes` needs the `valuationDate` of the context, or a `date` of its own.
 * @throws ArgumentError naming the field, when the description is no curve.
 * @example buildCurve({ type: "par", times: [1, 5, 10], yields: [0.04, 0.042, 0.045] }).discount(7)
 */
export function buildCurve(spec: CurveSpec, context: CurveContext = {}): DiscountCurve {
  switch (spec.type) {
    case "quotes":
      return fromQuotes(spec, context);
    case "flat":
      return flat(spec.rate);
    case "discount":
      return fromFactors(spec);
    case "zero":
      return fromZeroRates(spec);
    case "par":
      return fromParYields(spec);
    case "svensson":
      return fromSvensson(spec);
    default:
      throw new ArgumentError(
        "type",
        `must be flat, discount, zero, par, svensson or quotes, got "${(spec as CurveSpec).type}"`,
      );
  }
}
