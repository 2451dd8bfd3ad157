// The legs of a default swap, with default independent of interest rates. P is the discount factor, Q the chance of
// survival and F = 1 − Q. Time is cut at both curves' pillars, so that the hazard is level on each piece.
import { gaussLegendre } from "@x/quadrature";
import type { DiscountCurve } from "../discount-curve.js";
import { hasLevelForwards } from "../pillar-curve.js";
import { type CreditCurve, firstAfter } from "./hazard-curve.js";
import { ACCRUAL_RATE, type DefaultSwapDates, type PremiumPeriod } from "./swap-dates.js";

/** Sums over some periods, for a notional of 1. */
export interface Legs {
  /** ∫ P dF: today's value of 1 paid at default. */
  atDefault: number;
  /** The coupons of 1 a year, with what has accrued of them at default. */
  premium: number;
  /** ∫ P Q dt: the value of 1 a year, paid continuously. */
  flow: number;
  /** Q at the end of the last period. */
  survival: number;
}

/** A part of a period with all that the discount curve says of it. */
export interface Piece {
  readonly from: number;
  readonly length: number;
  /** Which hazard rate holds on it. */
  readonly pillar: number;
  /** P at its start, and ln P there less ln P at its end. */
  readonly discount: number;
  readonly fall: number;
  /** The coupon that has accrued by its start. */
  readonly accrued: number;
  /** Today's value of the coupon that survival to its end earns. */
  readonly coupon: number;
  /** The curve, if its forward rate is not level on the piece. */
  readonly bent: DiscountCurve | undefined;
}

const GAUSS_ORDER: number = 6;
/** A piece of a smooth curve is halved until Gauss's rule has its discount factors to this, but no more often. */
const GAUSS_TOLERANCE: number = 1e-14;
const MOST_HALVINGS: number = 14;
/** Survival falls below rounding within this many mean lives. */
const MOST_LIVES: number = 40;
/** Under this sum of the exponents the closed forms cancel, and their series have reached rounding. */
const SERIES_BOUND: number = 0.03;

/** ∫ P e^(−hazard·u) du and ∫ u P e^(−hazard·u) du, where u counts from the start of the piece. */
const integrals: { plain: number; timed: number } = { plain: 0.5, timed: 0.5 };

function integrateBent(curve: DiscountCurve, from: number, length: number, hazard: number): void {
  const { nodes, weights } = gaussLegendre(GAUSS_ORDER);
  const reach = hazard * length > MOST_LIVES ? MOST_LIVES / hazard : length;
  const panels = Math.max(Math.ceil(hazard * reach), 1);
  const half = reach / (2 * panels);
  let [plain, timed] = [0, 0];
  for (let panel = 0; panel < panels; panel++)
    for (let g = 0; g < GAUSS_ORDER; g++) {
      const u = half * (2 * panel + 1 + nodes[g]);
      const term = half * weights[g] * curve.discount(from + u) * Math.exp(-hazard * u);
      plain += term;
      timed += u * term;
    }
  integrals.plain = plain;
  integrals.timed = timed;
}

function integrateLevel({ discount, fall, length }: Piece, hazard: number): void {
  const x = fall + hazard * length;
  let plain: number;
  let timed: number;
  if (Math.abs(x) < SERIES_BOUND) {
    plain = 1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720 - x * (1 / 5040 - x / 40320))))));
    timed = 1 / 2 - x * (1 / 3 - x * (1 / 8 - x * (1 / 30 - x * (1 / 144 - x * (1 / 840 - x / 5760)))));
  } else {
    const lost = -Math.expm1(-x);
    plain = lost / x;
    timed = (plain - 1 + lost) / x;
  }
  integrals.plain = discount * length * plain;
  integrals.timed = discount * length * length * timed;
}

/** Where a piece of a smooth curve should end, at `to` or before. An interpolation may bend between its pillars. */
function smoothUntil(curve: DiscountCurve, from: number, to: number): number {
  const over = (start: number, length: number): number => {
    integrateBent(curve, start, length, 0);
    return integrals.plain;
  };
  const scale = GAUSS_TOLERANCE * curve.discount(from);
  let [length, whole] = [to - from, over(from, to - from)];
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const first = over(from, length / 2);
    if (!(Math.abs(first + over(from + length / 2, length / 2) - whole) > scale + GAUSS_TOLERANCE * whole)) break;
    [length, whole] = [length / 2, first];
  }
  return length === to - from ? to : from + length;
}

/** Cuts adjoining periods at the pillars of the discount curve and at those of a credit curve. */
export function piecesOf(
  periods: readonly PremiumPeriod[],
  curve: DiscountCurve,
  hazardPillars: readonly number[],
): Piece[] {
  const bent = hasLevelForwards(curve) ? undefined : curve;
  const { pillars } = curve;
  const last = hazardPillars.length - 1;
  const pieces: Piece[] = [];
  let time = periods[0].from;
  let discount = curve.discount(time);
  let next = firstAfter(pillars, time);
  let pillar = Math.min(firstAfter(hazardPillars, time), last);
  for (const { to, payment, fraction, accruedAtEnd } of periods)
    do {
      let end = to;
      if (next < pillars.length && pillars[next] < end) end = pillars[next];
      if (pillar < last && hazardPillars[pillar] < end) end = hazardPillars[pillar];
      if (bent) end = smoothUntil(bent, time, end);
      const later = curve.discount(end);
      const coupon = end < to ? 0 : fraction * (payment === to ? later : curve.discount(payment));
      const accrued = accruedAtEnd - ACCRUAL_RATE * (to - time);
      const fall = later > 0 ? Math.log(discount / later) : MOST_LIVES;
      pieces.push({ from: time, length: end - time, pillar, discount, fall, accrued, coupon, bent });
      time = end;
      discount = later;
      while (next < pillars.length && pillars[next] <= time) next++;
      while (pillar < last && hazardPillars[pillar] <= time) pillar++;
    } while (time < to);
  return pieces;
}

/** The sums `before`, with the pieces from the index `first` up to `end` added. */
export function addPieces(
  before: Legs,
  pieces: readonly Piece[],
  first: number,
  end: number,
  hazards: readonly number[],
): Legs {
  let { atDefault, premium, flow, survival } = before;
  for (let k = first; k < end; k++) {
    const piece = pieces[k];
    const hazard = hazards[piece.pillar];
    if (piece.bent) integrateBent(piece.bent, piece.from, piece.length, hazard);
    else integrateLevel(piece, hazard);
    flow += survival * integrals.plain;
    atDefault += survival * hazard * integrals.plain;
    premium += survival * hazard * (piece.accrued * integrals.plain + ACCRUAL_RATE * integrals.timed);
    survival *= Math.exp(-hazard * piece.length);
    premium += survival * piece.coupon;
  }
  return { atDefault, premium, flow, survival };
}

export function legsFrom(survival: number): Legs {
  return { atDefault: 0, premium: 0, flow: 0, survival };
}

/** The legs of adjoining periods. */
export function legsOf(periods: readonly PremiumPeriod[], curve: DiscountCurve, credit: CreditCurve): Legs {
  const pieces = piecesOf(periods, curve, credit.pillars);
  return addPieces(legsFrom(credit.survival(periods[0].from)), pieces, 0, pieces.length, credit.hazards);
}

/** The sums up to each coupon date, which all the standard swaps on two curves share. */
interface RunningSums {
  readonly curve: DiscountCurve;
  readonly first: PremiumPeriod;
  readonly sums: Legs[];
}

const runningSums: WeakMap<CreditCurve, RunningSums> = new WeakMap();

/** `legsOf` for a standard swap, bit for bit. Once a swap as long has been valued, only the last period takes work. */
export function standardLegs({ periods }: DefaultSwapDates, curve: DiscountCurve, credit: CreditCurve): Legs {
  let known = runningSums.get(credit);
  if (known?.curve !== curve || known.first !== periods[0]) {
    known = { curve, first: periods[0], sums: [legsFrom(credit.survival(periods[0].from))] };
    runningSums.set(credit, known);
  }
  const { sums } = known;
  const done = Math.min(sums.length, periods.length) - 1;
  const pieces = piecesOf(periods.slice(done), curve, credit.pillars);
  let first = 0;
  for (let k = done; k < periods.length - 1; k++) {
    let end = first + 1;
    while (pieces[end].from < periods[k].to) end++;
    sums.push(addPieces(sums[k], pieces, first, end, credit.hazards));
    first = end;
  }
  return addPieces(sums[periods.length - 1], pieces, first, pieces.length, credit.hazards);
}

/** What the seller pays back at settlement for a coupon of 1, today. The premium less this is the swap's annuity. */
export function rebateOf({ accrued, settlement }: DefaultSwapDates, curve: DiscountCurve): number {
  return accrued * curve.discount(settlement);
}
