// The hazard rates at which each of some standard swaps has its quoted par spread, and how they move with the quotes.
import { ArgumentError, findRoot } from "@x/solvers";
import { type Day, formatDate } from "../date.js";
import { DAYS_A_YEAR } from "../day-count.js";
import type { DiscountCurve } from "../discount-curve.js";
import { type CreditCurve, hazardCurve } from "./hazard-curve.js";
import { addPieces, legsFrom, piecesOf, rebateOf } from "./legs.js";
import { type DefaultSwapDates, standardSwapDates } from "./swap-dates.js";

export interface SpreadQuote {
  /** Its place in the list that was given, and its term there. */
  readonly index: number;
  readonly term: string | number;
  readonly maturity: Day;
  readonly spread: number;
  readonly dates: DefaultSwapDates;
}

/** A curve that remembers its quotes, by rising maturity. */
export interface QuotedCreditCurve extends CreditCurve {
  readonly quotes: readonly SpreadQuote[];
}

export function isQuoted(credit: CreditCurve): credit is QuotedCreditCurve {
  return "quotes" in credit;
}

export function spreadQuote(
  index: number,
  term: string | number,
  spread: number,
  today: Day,
  maturity: Day,
): SpreadQuote {
  return { index, term, maturity, spread, dates: standardSwapDates(today, maturity) };
}

/** A hazard beyond this is a default within the minute, and raising it further changes nothing. */
const HIGHEST_HAZARD: number = 1e6;
/** A quote may lie this share of itself under what no further defaults give, for rounding. */
const ROUNDING: number = 1e-13;

function basisPoints(spread: number): string {
  return `${Number((1e4 * spread).toPrecision(6))} bp`;
}

function refusal(quotes: readonly SpreadQuote[], k: number, reason: string): ArgumentError {
  const { index, term, spread } = quotes[k];
  return new ArgumentError(`spreads[${index}]`, `is ${basisPoints(spread)} for the term ${term}, which ${reason}`);
}

/** The protection leg and the annuity of one quote's swap, given the hazard rates. Those before `first` are read once. */
function swapValuer(
  { dates }: SpreadQuote,
  curve: DiscountCurve,
  { pillars, hazards, recovery }: Omit<CreditCurve, "survival">,
  first: number,
): (hazards: readonly number[]) => { protection: number; annuity: number } {
  const pieces = piecesOf(dates.periods, curve, pillars);
  const settled = pieces.findIndex(({ pillar }) => pillar >= first);
  const before = addPieces(legsFrom(1), pieces, 0, settled, hazards);
  const rebate = rebateOf(dates, curve);
  return (trial) => {
    const { atDefault, premium } = addPieces(before, pieces, settled, pieces.length, trial);
    return { protection: (1 - recovery) * atDefault, annuity: premium - rebate };
  };
}

/** Solves for the hazard up to each maturity in turn. */
export function bootstrapHazards(
  quotes: readonly SpreadQuote[],
  recovery: number,
  curve: DiscountCurve,
): QuotedCreditCurve {
  const pillars = quotes.map(({ dates }) => dates.periods[dates.periods.length - 1].to);
  const hazards = quotes.map((): number => 0);
  quotes.forEach((quote, k) => {
    const { spread } = quote;
    const value = swapValuer(quote, curve, { pillars, hazards, recovery }, k);
    const excess = (hazard: number): number => {
      hazards[k] = hazard;
      const { protection, annuity } = value(hazards);
      return protection - spread * annuity;
    };
    const { protection, annuity } = value(hazards);
    const shortfall = spread * annuity - protection;
    if (!(annuity > 0)) throw refusal(quotes, k, "has no annuity on this discount curve; are its rates decimals?");
    if (shortfall < -ROUNDING * protection)
      throw refusal(
        quotes,
        k,
        `needs a negative hazard rate after ${formatDate(quotes[k - 1].maturity)}: the shorter quotes alone give it ${basisPoints(protection / annuity)}`,
      );
    if (shortfall <= 0) return;
    // The excess is nearly linear in the hazard, so a secant from this guess lands close to the root.
    const guess = shortfall / ((1 - recovery) * (pillars[k] - (pillars[k - 1] ?? 0)));
    const secant = (guess * shortfall) / (excess(guess) + shortfall);
    let [low, high] = [0, secant > 0 && secant < HIGHEST_HAZARD ? 1.05 * secant : guess];
    for (; !(excess(high) >= 0); [low, high] = [high, 2 * high])
      if (!(high < HIGHEST_HAZARD)) {
        const most = value(hazards);
        const limit = basisPoints(most.protection / most.annuity);
        throw refusal(quotes, k, `no hazard rate reaches: a certain default gives it ${limit}`);
      }
    hazards[k] = findRoot(excess, low, high);
  });
  return { ...hazardCurve(pillars, hazards, recovery), quotes };
}

/** The curve of the same quotes on another discount curve. A curve of hazard rates stays as it is. */
export function refitted(credit: CreditCurve, curve: DiscountCurve): CreditCurve {
  return isQuoted(credit) ? bootstrapHazards(credit.quotes, credit.recovery, curve) : credit;
}

/** The curve without the pillars that do not matter until `horizon`, and how far it then reads the discount curve. */
export function creditUntil(credit: CreditCurve, horizon: number): { credit: CreditCurve; reach: number } {
  const count = credit.pillars.findIndex((time) => time >= horizon) + 1 || credit.pillars.length;
  const short = hazardCurve(credit.pillars.slice(0, count), credit.hazards.slice(0, count), credit.recovery);
  if (!isQuoted(credit)) return { credit: short, reach: horizon };
  const quoted: QuotedCreditCurve = { ...short, quotes: credit.quotes.slice(0, count) };
  // The last coupon and the settlement come at most five days after the maturity.
  return { credit: quoted, reach: Math.max(horizon, credit.pillars[count - 1] + 5 / DAYS_A_YEAR) };
}

const HAZARD_STEP: number = 1e-5;

/**
 * From the derivatives of a value by each hazard rate to those by each quoted spread. For a curve of hazard rates a
 * spread counts as (1 − recovery) times its rate.
 */
export function slopesBySpread(credit: CreditCurve, curve: DiscountCurve, byHazard: readonly number[]): number[] {
  if (!isQuoted(credit)) return byHazard.map((slope) => slope / (1 - credit.recovery));
  const { quotes, hazards } = credit;
  // Each par spread depends on the hazards up to its own, so the transposed system is solved from the last one back.
  const slopes = byHazard.slice();
  for (let j = quotes.length - 1; j >= 0; j--) {
    const value = swapValuer(quotes[j], curve, credit, 0);
    const spreadByHazard = (k: number): number => {
      const step = HAZARD_STEP * Math.max(hazards[k], 1);
      const [up, down] = [step, -step].map((move) => value(hazards.with(k, hazards[k] + move)));
      return (up.protection / up.annuity - down.protection / down.annuity) / (2 * step);
    };
    slopes[j] = slopes[j] && slopes[j] / spreadByHazard(j);
    for (let k = 0; k < j; k++) slopes[k] -= slopes[j] * spreadByHazard(k);
  }
  return slopes;
}
