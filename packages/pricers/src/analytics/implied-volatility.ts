import { normalCdf } from "@x/special-fns";
import { bachelierFormula, blackFormula, optionVega } from "@x/special-fns/internal";

/** A plain option on a forward rate or price. A swaption is one of them, and a cap is a list. */
export interface Optionlet {
  readonly right: "call" | "put";
  /** Today's value of one unit of payoff. */
  readonly annuity: number;
  readonly forward: number;
  readonly strike: number;
  readonly expiry: number;
}

/** `normal` is Bachelier's volatility, in the forward's own units a year; `black` is the lognormal one. */
export type VolatilityKind = "normal" | "black";

/** The time value of the optionlets at a volatility, and its derivative by the logarithm of that volatility. */
const valued: { value: number; slope: number } = { value: 0.5, slope: 0.5 };

function evaluate(optionlets: readonly Optionlet[], kind: VolatilityKind, volatility: number): void {
  let value = 0;
  let slope = 0;
  for (let i = 0; i < optionlets.length; i++) {
    const { annuity, forward, strike, expiry } = optionlets[i];
    const deviation = volatility * Math.sqrt(expiry);
    if (!(deviation > 0)) continue;
    const sign = forward < strike ? 1 : -1;
    const formula = kind === "normal" ? bachelierFormula : blackFormula;
    value += annuity * formula(sign, forward, strike, deviation * deviation);
    slope += annuity * deviation * optionVega(kind === "black", forward, strike, deviation);
  }
  valued.value = value;
  valued.slope = slope;
}

function intrinsicValue(optionlets: readonly Optionlet[]): number {
  let sum = 0;
  for (const { right, annuity, forward, strike } of optionlets)
    sum += annuity * Math.max(right === "call" ? forward - strike : strike - forward, 0);
  return sum;
}

/**
 * The price of some optionlets at one volatility. Black's needs positive forwards and strikes, and is NaN without them.
 * @example optionletPrice([{ right: "call", annuity: 4, forward: 0.04, strike: 0.04, expiry: 5 }], "normal", 0.008)
 */
export function optionletPrice(optionlets: readonly Optionlet[], kind: VolatilityKind, volatility: number): number {
  if (kind === "black" && optionlets.some(({ forward, strike }) => !(forward > 0 && strike > 0))) return Number.NaN;
  return valueOptionlets(optionlets, kind, volatility);
}

/** `optionletPrice`, but under Black's formula an option whose forward and strike differ in sign has no time value. */
export function valueOptionlets(optionlets: readonly Optionlet[], kind: VolatilityKind, volatility: number): number {
  evaluate(optionlets, kind, volatility);
  return intrinsicValue(optionlets) + valued.value;
}

/** An optionlet's value, and its derivatives by the forward and by the volatility. */
export function slopesOf(
  optionlet: Optionlet,
  kind: VolatilityKind,
  volatility: number,
): { value: number; byForward: number; byVolatility: number } {
  const { right, annuity, forward, strike, expiry } = optionlet;
  const [sign, deviation] = [right === "call" ? 1 : -1, volatility * Math.sqrt(expiry)];
  const value = valueOptionlets([optionlet], kind, volatility);
  if (!(deviation > 0 && (kind === "normal" || forward * strike > 0)))
    return { value, byForward: sign * (forward - strike) > 0 ? sign * annuity : 0, byVolatility: 0 };
  const d = kind === "normal" ? (forward - strike) / deviation : Math.log(forward / strike) / deviation + deviation / 2;
  const byVolatility = annuity * Math.sqrt(expiry) * optionVega(kind === "black", forward, strike, deviation);
  return { value, byForward: sign * annuity * normalCdf(sign * d), byVolatility };
}

/** The optionlets with the same amount added to each forward and strike. */
export function shifted(optionlets: readonly Optionlet[], shift: number): readonly Optionlet[] {
  return shift === 0
    ? optionlets
    : optionlets.map((one) => ({ ...one, forward: one.forward + shift, strike: one.strike + shift }));
}

/** A first guess from the last optionlet, as if it held its share of the time value; 0 if no volatility can give that value. */
function firstGuess(optionlets: readonly Optionlet[], kind: VolatilityKind, timeValue: number): number {
  let annuities = 0;
  let ceiling = 0;
  for (const { annuity, forward, strike, expiry } of optionlets) {
    if (expiry > 0 && annuity !== 0) {
      if (annuity < 0 || (kind === "black" && !(forward > 0 && strike > 0))) return 0;
      annuities += annuity;
      ceiling += kind === "black" ? annuity * Math.min(forward, strike) : Number.POSITIVE_INFINITY;
    }
  }
  if (!(timeValue < ceiling)) return 0;
  const { forward, strike, expiry } = optionlets[optionlets.length - 1];
  const unit = timeValue / annuities;
  const gap = Math.abs(forward - strike);
  const deviation =
    gap < 3 * unit ? Math.sqrt(2 * Math.PI) * (unit + 0.45 * gap) : gap / Math.sqrt(1.4 * Math.log(gap / unit) - 1.2);
  return deviation / Math.sqrt(kind === "black" ? expiry * forward * strike : expiry);
}

/**
 * The one volatility at which the optionlets are worth `price`; undefined if there is none, or if the time value is no
 * larger than `noise`. Newton's method runs on the logarithms of time value and volatility, inside a bracket.
 * @example impliedVolatility([{ right: "call", annuity: 4, forward: 0.04, strike: 0.04, expiry: 5 }], "normal", 0.028)
 */
export function impliedVolatility(
  optionlets: readonly Optionlet[],
  kind: VolatilityKind,
  price: number,
  noise: number = 0,
): number | undefined {
  const timeValue = price - intrinsicValue(optionlets);
  if (!(timeValue > noise + 1e-14 * price)) return undefined;
  let volatility = firstGuess(optionlets, kind, timeValue);
  let low = 0;
  let high = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 200 && volatility > 0; round++) {
    evaluate(optionlets, kind, volatility);
    if (valued.value < timeValue) low = volatility;
    else high = volatility;
    const step = (Math.log(timeValue / valued.value) * valued.value) / valued.slope;
    const next = volatility * Math.exp(step);
    if (Math.abs(step) < 1e-7 || high - low < 1e-14 * low) return Math.abs(step) < 1e-7 ? next : volatility;
    if (Math.abs(step) < 2 && next > low && next < high) volatility = next;
    else volatility = low === 0 ? high / 2 : high === Number.POSITIVE_INFINITY ? 2 * low : Math.sqrt(low * high);
  }
  return undefined;
}
