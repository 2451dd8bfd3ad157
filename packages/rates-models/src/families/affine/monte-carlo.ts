import { type MonteCarloSettings, type PathBlock, type Row, type Simulation, simulate } from "@x/montecarlo";
import {
  type Cashflow,
  type CashflowOption,
  intrinsicValue,
  ROUNDING,
  signOf,
  type WeightedOption,
} from "../../claims/cashflow-option.js";
import { type Valuation, valuationOf } from "../../claims/valuation.js";
import { HEAVY_TAIL_WARNING, hasHeavyTail } from "../../methods/heavy-tails.js";
import { affinePayments } from "./exercise.js";
import type { AffineModel, ShortRatePaths } from "./model.js";
import { timeGrid } from "./time-grid.js";
import { deflatedLogMoment } from "./transform.js";

const WELL_IN_THE_MONEY: number = 0.01;
const FEW_SURVIVORS: number = 20;

/** The rows that the events of a path add to: the payoff, and two controls whose means are known. */
interface Totals {
  readonly payoff: Row;
  readonly cash: Row;
  readonly underlying: Row;
  /** For an overnight rate, the discount factor at the start of the running period. */
  readonly opening: Row;
}

interface PathEvent {
  readonly time: number;
  /** How long after it the last bond that it values matures (0). */
  readonly tenor?: number;
  /** `discount` holds each path's discount factor to this time; `work` is free to use. */
  act(block: PathBlock, paths: ShortRatePaths, totals: Totals, discount: Row, work: Row): void;
}

function simulateEvents(
  model: AffineModel,
  unsorted: readonly PathEvent[],
  known: Pick<Simulation, "controlMeans" | "scale">,
  overnight: boolean,
  settings: MonteCarloSettings,
): Valuation {
  const events = unsorted.toSorted((x, y) => x.time - y.time);
  const { legs, taken, warnings } = timeGrid(model, events, settings.steps, overnight);
  const sample = (block: PathBlock): Row[] => {
    const paths = { rate: block.row(model.rate), variance: block.row(model.variance.initial), integral: block.row() };
    const totals = { payoff: block.row(), cash: block.row(), underlying: block.row(), opening: block.row() };
    const scratch = Array.from({ length: model.scratchRows }, () => block.row());
    for (const { event, steps } of legs) {
      for (const step of steps) step(block, paths, scratch);
      block.exp(scratch[0], 0, -1, paths.integral);
      event.act(block, paths, totals, scratch[0], scratch[1]);
    }
    return [totals.payoff, totals.cash, totals.underlying];
  };
  const valuation = valuationOf(
    simulate({ drivers: new Array(model.drivers).fill(taken), ...known, sample }, settings),
  );
  const { time, tenor = 0 } = events[events.length - 1];
  const tail = hasHeavyTail(() => deflatedLogMoment(model, time, tenor)) ? [HEAVY_TAIL_WARNING] : [];
  return {
    ...valuation,
    details: { ...valuation.details, steps: taken },
    warnings: [...warnings, ...tail, ...(valuation.warnings ?? [])],
  };
}

/** Today's value of fixed payments, as the mean of their discounted sum along simulated paths of the rate. */
export function affineBondMonteCarlo(
  model: AffineModel,
  cashflows: readonly Cashflow[],
  settings: MonteCarloSettings = {},
): Valuation {
  // A bond whose price is infinite must be refused, which no finite sample would show.
  model.discount(Math.max(...cashflows.map(({ time }) => time)));
  const events = cashflows.map(
    ({ time, amount }): PathEvent => ({
      time,
      act: (block, _paths, { payoff }, discount) => block.addScaled(payoff, amount, discount),
    }),
  );
  return simulateEvents(model, events, {}, false, settings);
}

/** A holding of an option, less the share `hedge` of the forward contract that it may become. */
interface Position {
  readonly weight: number;
  readonly sign: number;
  readonly hedge: number;
}

/** Adds an option's discounted payoff, given the discounted values of its underlying and of 1 at its expiry. */
function settle(
  block: PathBlock,
  totals: Totals,
  { weight, sign, hedge }: Position,
  strike: number,
  underlying: Row,
  cash: Row,
): void {
  block.addScaled(totals.underlying, weight, underlying);
  block.addScaled(totals.cash, weight, cash);
  block.addScaled(underlying, -strike, cash);
  if (hedge > 0 && hedge < 1) block.addScaled(totals.payoff, -weight * sign * hedge, underlying);
  block.positivePart(underlying, 0, hedge === 1 ? -sign : sign, underlying);
  block.addScaled(totals.payoff, weight, underlying);
}

type EventsOf = (model: AffineModel, position: Position, option: CashflowOption) => PathEvent[];

const europeanEvents: EventsOf = (model, position, option) => {
  const { a, b, c, amounts } = affinePayments(model, option);
  const act: PathEvent["act"] = (block, { rate, variance }, totals, discount, value) => {
    block.fill(value, 0);
    for (let i = 0; i < a.length; i++)
      block.addExponential(value, amounts[i] * Math.exp(c[i]), -a[i], rate, b[i], variance);
    block.multiply(value, value, discount);
    settle(block, totals, position, option.strike, value, discount);
  };
  return [{ time: option.expiry, tenor: option.cashflows[option.cashflows.length - 1].time - option.expiry, act }];
};

const overnightEvents: EventsOf = (_model, position, { expiry, strike, cashflows: [{ time, amount }] }) => [
  // Events of one time keep this order, and the period opens a hair late so that the one before it has settled.
  {
    time: expiry * (1 + 4 * Number.EPSILON),
    act: (block, _paths, { opening }, discount) => block.affine(opening, 0, 1, discount),
  },
  {
    time,
    act(block: PathBlock, _paths: ShortRatePaths, totals: Totals, discount: Row, value: Row): void {
      block.affine(value, 0, amount, discount);
      settle(block, totals, position, strike, value, totals.opening);
    },
  },
];

/**
 * With controls on, an option that is well in the money is simulated as its twin, and parity gives the rest. The change
 * is gradual, so that the estimate stays smooth in the curve.
 */
function simulateStrip(
  model: AffineModel,
  strip: readonly WeightedOption[],
  eventsOf: EventsOf,
  settings: MonteCarloSettings,
): Valuation {
  let [known, cash, underlying, scale, rounding] = [0, 0, 0, 0, 0];
  const events = strip.flatMap(({ weight, option }) => {
    const { parity, discount, size, values, a } = affinePayments(model, option);
    const exposure = values.reduce((sum, value, i) => sum + Math.abs(value) * a[i], 0);
    scale += Math.abs(weight) * exposure * Math.sqrt(model.rateVariance(option.expiry));
    rounding += Math.abs(weight) * ROUNDING * size;
    const sign = signOf(option);
    const depth = Math.min(Math.max((sign * parity) / (WELL_IN_THE_MONEY * discount), 0), 1);
    const hedge = settings.controlVariates === false ? 0 : depth * depth * (3 - 2 * depth);
    known += weight * hedge * sign * parity;
    cash += weight * discount;
    underlying += weight * (parity + option.strike * discount);
    return eventsOf(model, { weight, sign, hedge }, option);
  });
  const life = Math.max(...events.map(({ time }) => time));
  if (model.rateVariance(life) === 0) {
    const values = strip.map(({ weight, option }) => ({ weight, ...intrinsicValue(model, option) }));
    return {
      price: values.reduce((sum, one) => sum + one.weight * one.price, 0),
      error: values.reduce((sum, one) => sum + one.error, 0),
    };
  }
  const valuation = simulateEvents(
    model,
    events,
    { controlMeans: [cash, underlying], scale },
    eventsOf === overnightEvents,
    settings,
  );
  const whole = { ...valuation, price: known + valuation.price, error: valuation.error + rounding };
  // A variance far below its own noise dies out on all paths but a share of about 2v/(ξ²t).
  const surviving = (2 * model.rateVariance(life)) / (model.variance.volatility * life) ** 2;
  if (surviving * (valuation.details?.paths ?? 0) >= FEW_SURVIVORS) return whole;
  const warning = "The variance dies out on nearly every path, so the paths miss most of the time value.";
  return { ...whole, error: Math.max(whole.error, scale / 2), warnings: [warning] };
}

/**
 * Monte Carlo for a list of options, along one set of paths. The controls are the discount factors and the discounted
 * payments, whose means are known; neither contains the answer.
 */
export function affineMonteCarlo(
  model: AffineModel,
  strip: readonly WeightedOption[],
  settings: MonteCarloSettings = {},
): Valuation {
  return simulateStrip(model, strip, europeanEvents, settings);
}

/** `affineMonteCarlo` for options on the compounded overnight rate, whose periods must not overlap in part. */
export function affineOvernightMonteCarlo(
  model: AffineModel,
  strip: readonly WeightedOption[],
  settings: MonteCarloSettings = {},
): Valuation {
  return simulateStrip(model, strip, overnightEvents, settings);
}
