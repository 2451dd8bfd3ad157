// The hazard rates at which each of some standard swaps has its quoted par spread, and how they move with the quotes.
import { ArgumentError, findRoot } from "@x/solvers";
import { type Day, formatDate } from "../date.js";
import { DAYS_A_YEAR } from "../day-count.js";
import type { DiscountCurve } from "../discount-curve.js";
import { type CreditCurve, hazardCurve } from "./hazard-curve.js";
import { addPieces, type Legs, legsFrom, piecesOf, rebateOf } from "./legs.js";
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

const MOST_SECANTS: number = 8;

/**
 * The root of `excess`, which is −`shortfall` at 0, by secants from a guess. It bends at a pace of about `span`, so the
 * error after two steps is about their product times that. Undefined if it is not as nearly linear as is usual.
 */
function secantRoot(
  excess: (hazard: number) => number,
  shortfall: number,
  guess: number,
  span: number,
): number | undefined {
  let [hazard, step, before] = [guess, guess, -shortfall];
  for (let n = 0; n < MOST_SECANTS && hazard > 0 && hazard * span < 1; n++) {
    const now = excess(hazard);
    const next = (step * now) / (before - now);
    hazard += next;
    if (Math.abs(next * step) * Math.max(span, 1) < Number.EPSILON * hazard) return hazard;
    [step, before] = [next, now];
  }
  return undefined;
}

/** The hazard rate, over the last `span` years of its swap, that gives the quote k. */
function solveHazard(
  quotes: readonly SpreadQuote[],
  k: number,
  value: (hazard: number) => Legs,
  { loss, rebate, span }: { readonly loss: number; readonly rebate: number; readonly span: number },
): number {
  const { spread } = quotes[k];
  const excess = (hazard: number): number => {
    const { atDefault, premium } = value(hazard);
    return loss * atDefault - spread * (premium - rebate);
  };
  const { atDefault, premium, survival } = value(0);
  const [protection, annuity] = [loss * atDefault, premium - rebate];
  const shortfall = spread * annuity - protection;
  if (!(annuity > 0)) throw refusal(quotes, k, "has no annuity on this discount curve; are its rates decimals?");
  if (shortfall < -ROUNDING * protection)
    throw refusal(
      quotes,
      k,
      `needs a negative hazard rate after ${formatDate(quotes[k - 1].maturity)}: the shorter quotes alone give it ${basisPoints(protection / annuity)}`,
    );
  if (shortfall <= 0) return 0;
  const guess = shortfall / (loss * span);
  const root = secantRoot(excess, shortfall, guess / survival, span);
  if (root !== undefined) return root;
  let [low, high] = [0, guess];
  for (; !(excess(high) >= 0); [low, high] = [high, 2 * high])
    if (!(high < HIGHEST_HAZARD)) {
      const most = value(high);
      const limit = basisPoints((loss * most.atDefault) / (most.premium - rebate));
      throw refusal(quotes, k, `no hazard rate reaches: a certain default gives it ${limit}`);
    }
  return findRoot(excess, low, high);
}

/** Solves for the hazard up to each maturity in turn. A swap shares all its periods but the last with the longer ones. */
export function bootstrapHazards(
  quotes: readonly SpreadQuote[],
  recovery: number,
  curve: DiscountCurve,
): QuotedCreditCurve {
  const pillars = quotes.map(({ dates }) => dates.periods[dates.periods.length - 1].to);
  const hazards = quotes.map((): number => 0);
  let [shared, done] = [legsFrom(1), 0];
  quotes.forEach(({ dates }, k) => {
    const { periods } = dates;
    const pieces = piecesOf(periods.slice(done), curve, pillars);
    const own = pieces.findIndex(({ pillar }) => pillar === k);
    const before = addPieces(shared, pieces, 0, own, hazards);
    const value = (hazard: number): Legs => {
      hazards[k] = hazard;
      return addPieces(before, pieces, own, pieces.length, hazards);
    };
    const span = pillars[k] - (k > 0 ? pillars[k - 1] : 0);
    hazards[k] = solveHazard(quotes, k, value, { loss: 1 - recovery, rebate: rebateOf(dates, curve), span });
    done = periods.length - 1;
    const last = pieces.findIndex(({ from }) => from >= periods[done].from);
    shared = addPieces(shared, pieces, 0, last, hazards);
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
    const { dates } = quotes[j];
    const [pieces, rebate] = [piecesOf(dates.periods, curve, credit.pillars), rebateOf(dates, curve)];
    const parSpread = (trial: readonly number[]): number => {
      const { atDefault, premium } = addPieces(legsFrom(1), pieces, 0, pieces.length, trial);
      return ((1 - credit.recovery) * atDefault) / (premium - rebate);
    };
    const spreadByHazard = (k: number): number => {
      const step = HAZARD_STEP * Math.max(hazards[k], 1);
      const [up, down] = [step, -step].map((move) => parSpread(hazards.with(k, hazards[k] + move)));
      return (up - down) / (2 * step);
    };
    slopes[j] = slopes[j] && slopes[j] / spreadByHazard(j);
    for (let k = 0; k < j; k++) slopes[k] -= slopes[j] * spreadByHazard(k);
  }
  return slopes;
}
