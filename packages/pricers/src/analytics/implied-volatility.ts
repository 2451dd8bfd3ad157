import { normalCdf, normalPdf } from "@x/special-fns";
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

/** The time value of the optionlets at a volatility, and two derivatives by the logarithm of that volatility. */
const valued: { value: number; slope: number; curvature: number } = { value: 0.5, slope: 0.5, curvature: 0.5 };

function evaluate(optionlets: readonly Optionlet[], kind: VolatilityKind, volatility: number): void {
  let value = 0;
  let slope = 0;
  let curvature = 0;
  for (let i = 0; i < optionlets.length; i++) {
    const { annuity, forward, strike, expiry } = optionlets[i];
    const deviation = volatility * Math.sqrt(expiry);
    if (!(deviation > 0)) continue;
    const sign = forward < strike ? 1 : -1;
    const isBlack = kind === "black";
    const variance = deviation * deviation;
    value +=
      annuity *
      (isBlack ? blackFormula(sign, forward, strike, variance) : bachelierFormula(sign, forward, strike, variance));
    const d = (isBlack ? Math.log(forward / strike) : forward - strike) / deviation;
    const own = annuity * deviation * (isBlack ? forward * normalPdf(d + deviation / 2) : normalPdf(d));
    slope += own;
    curvature += own * (1 + d * d - (isBlack ? variance / 4 : 0));
  }
  valued.curvature = curvature;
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
 * larger than `noise`. Halley's method runs on the logarithms of time value and volatility, inside a bracket.
 * @example impliedVolatility([{ right: "call", annuity: 4, forward: 0.04, strike: 0.04, expiry: 5 }], "normal", 0.028)
 */
export function impliedVolatility(
  optionlets: readonly Optionlet[],
  kind: VolatilityKind,
  price: number,
  noise: number = 0,
): number | undefined {
  return solveVolatility(optionlets, kind, price, noise, 0);
}

/** The Black volatility of one optionlet that has a given normal one, nearly (Hagan and Woodward, 1999); or 0. */
export function blackFromNormal(optionlets: readonly Optionlet[], normal: number): number {
  const { forward, strike, expiry } = optionlets[0];
  if (optionlets.length > 1 || !(forward > 0 && strike > 0)) return 0;
  const gap = forward - strike;
  const plain = normal * (Math.abs(gap) > 1e-6 * forward ? Math.log(forward / strike) / gap : 1 / forward);
  const variance = plain * plain * expiry;
  return variance < 1 ? plain * (1 + variance * (1 / 24 + (7 / 1920) * variance)) : 0;
}

/** Halley's step leaves an error of about its cube. */
const LAST_STEP: number = 2e-5;

/** `impliedVolatility` from a `guess`, or from one of its own if that is 0. */
export function solveVolatility(
  optionlets: readonly Optionlet[],
  kind: VolatilityKind,
  price: number,
  noise: number,
  guess: number,
): number | undefined {
  const timeValue = price - intrinsicValue(optionlets);
  if (!(timeValue > noise + 1e-14 * price)) return undefined;
  let volatility = guess || firstGuess(optionlets, kind, timeValue);
  let low = 0;
  let high = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 200 && volatility > 0; round++) {
    evaluate(optionlets, kind, volatility);
    if (valued.value < timeValue) low = volatility;
    else high = volatility;
    const newton = (Math.log(timeValue / valued.value) * valued.value) / valued.slope;
    const bend = 0.5 * newton * (valued.curvature / valued.slope - valued.slope / valued.value);
    const step = Math.abs(bend) < 0.5 ? newton / (1 + bend) : newton;
    const next = volatility * Math.exp(step);
    if (Math.abs(step) < LAST_STEP) return next;
    if (high - low < 1e-14 * low) return volatility;
    if (Math.abs(step) < 2 && next > low && next < high) volatility = next;
    else volatility = low === 0 ? high / 2 : high === Number.POSITIVE_INFINITY ? 2 * low : Math.sqrt(low * high);
  }
  return undefined;
}
