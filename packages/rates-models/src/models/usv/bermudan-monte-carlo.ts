import type { PathBlock, Row } from "@x/montecarlo";
import {
  type BermudanOption,
  type Exercise,
  type ExerciseSchedule,
  exercisesOf,
  paymentTimes,
} from "../../claims/bermudan-option.js";
import type { Cashflow } from "../../claims/cashflow-option.js";
import type { Valuation } from "../../claims/valuation.js";
import { hasHeavyTailOn } from "../../methods/heavy-tails.js";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "../../methods/least-squares/dynamics.js";
import { type LeastSquaresSettings, leastSquaresBermudan } from "../../methods/least-squares/least-squares.js";
import { usvLogMoment } from "./fourier.js";
import type { Usv } from "./model.js";
import { defaultSteps, PERIOD_ROWS, periodOver } from "./paths.js";

const FEWEST_STEPS: number = 4;

interface UsvPaths extends BermudanPaths {
  readonly variances: readonly Row[];
  readonly bonds: readonly Row[];
  readonly logs: readonly Row[];
  readonly scratch: readonly Row[];
}

/**
 * The state is the variances and the price of a bond for each payment date, which holds whatever the jumps and kernels
 * have done. The numeraire rolls from one exercise date to the next, so each period is that of a European option.
 */
function usvDynamics(model: Usv, exercises: readonly Exercise[], steps?: number): BermudanDynamics<UsvPaths> {
  const times = paymentTimes(exercises);
  const discounts = times.map((time) => model.discount(time));
  const life = exercises[exercises.length - 1].time;
  const drivers: number[] = [];
  let taken = 0;
  const legs = exercises.map(({ time }, date) => {
    const from = exercises[date - 1]?.time ?? 0;
    const length = time - from;
    if (length === 0) return undefined;
    const first = times.indexOf(time) + 1;
    const tenors = times.slice(first).map((maturity) => maturity - time);
    const count = steps ? Math.max(Math.round((steps * length) / life), 1) : defaultSteps(model, length, FEWEST_STEPS);
    const period = periodOver(model, { from, to: time }, tenors, count);
    period.drivers.forEach((draws, k) => {
      drivers[k] = (drivers[k] ?? 0) + draws;
    });
    taken += period.drivers[0] ?? count;
    return { first, period };
  });
  return {
    drivers,
    steps: taken,
    heavyTailed: hasHeavyTailOn(exercises, (expiry, tenor) => usvLogMoment(model, expiry, tenor)),
    start(block: PathBlock): UsvPaths {
      const variances = model.factors.map(({ variance }) => block.row(variance));
      const bonds = discounts.map((discount) => block.row(discount));
      return {
        variances,
        bonds,
        logs: times.map(() => block.row()),
        scratch: Array.from({ length: PERIOD_ROWS }, () => block.row()),
        state: [...variances, ...bonds],
        features: variances.filter((_, k) => model.factors[k].volOfVariance > 0),
      };
    },
    advance(block: PathBlock, { variances, bonds, logs, scratch }: UsvPaths, date: number): void {
      const leg = legs[date];
      if (!leg) return;
      const moves = logs.slice(leg.first);
      for (const move of moves) block.fill(move, 0);
      leg.period.advance(block, variances, moves, scratch);
      moves.forEach((move, i) => {
        block.exp(move, 0, 1, move);
        block.multiply(bonds[leg.first + i], bonds[leg.first + i], move);
      });
    },
    valuer(_date: number, cashflows: readonly Cashflow[]): PathValuer<UsvPaths> {
      const positions = cashflows.map(({ time }) => times.indexOf(time));
      return (block, { bonds }, out) => {
        block.fill(out, 0);
        for (let i = 0; i < positions.length; i++) block.addScaled(out, cashflows[i].amount, bonds[positions[i]]);
      };
    },
  };
}

/** A Bermudan option under unspanned stochastic volatility, by least-squares Monte Carlo, between two bounds. */
export function usvBermudanMonteCarlo(
  model: Usv,
  option: BermudanOption | ExerciseSchedule,
  settings: LeastSquaresSettings = {},
): Valuation {
  const exercises = exercisesOf(option);
  return leastSquaresBermudan(model, usvDynamics(model, exercises, settings.steps), exercises, settings);
}
