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
import { checkedVariance } from "../../math/variance.js";
import { hasHeavyTailOn } from "../../methods/heavy-tails.js";
import type { BermudanDynamics, BermudanPaths, PathValuer } from "../../methods/least-squares/dynamics.js";
import {
  countedDates,
  type LeastSquaresSettings,
  leastSquaresBermudan,
} from "../../methods/least-squares/least-squares.js";
import { gaussianLogMoment } from "./fourier.js";
import { type GaussianModel, loadingsOver } from "./model.js";

/** A field has as many directions as bonds. Leaving out this share of each variance moves a price by half as much. */
const NEGLECTED: number = 5e-5;

interface BondPaths extends BermudanPaths {
  readonly normals: readonly Row[];
  readonly work: Row;
}

/**
 * The state is the price of a bond for each payment date. The numeraire rolls from one exercise date to the next, so
 * that over each step the deflated prices are exact lognormal martingales.
 */
function bondDynamics(model: GaussianModel, exercises: readonly Exercise[]): BermudanDynamics<BondPaths> {
  const times = paymentTimes(exercises);
  const discounts = times.map((time) => model.discount(time));
  const steps = Array.from({ length: countedDates(exercises) }, (_, date) => {
    const { time } = exercises[date];
    const first = times.indexOf(time) + 1;
    const tenors = times.slice(first).map((maturity) => maturity - time);
    const columns = loadingsOver(model, { from: exercises[date - 1]?.time ?? 0, to: time }, tenors, NEGLECTED);
    const variances = tenors.map((_, i) => checkedVariance(columns.reduce((sum, column) => sum + column[i] ** 2, 0)));
    return { first, columns, variances };
  });
  const rank = Math.max(...steps.map(({ columns }) => columns.length));
  return {
    drivers: Array.from({ length: rank }, (_, k) => steps.filter(({ columns }) => columns.length > k).length),
    heavyTailed: hasHeavyTailOn(exercises, (expiry, tenor) => gaussianLogMoment(model, expiry, tenor)),
    start: (block: PathBlock): BondPaths => ({
      state: discounts.map((discount) => block.row(discount)),
      features: [],
      normals: Array.from({ length: rank }, () => block.row()),
      work: block.row(),
    }),
    advance(block: PathBlock, { state, normals, work }: BondPaths, date: number): void {
      const { first, columns, variances } = steps[date];
      if (columns.length === 0) return;
      for (let k = 0; k < columns.length; k++) block.normals(normals[k], k);
      for (let i = 0; i < variances.length; i++) {
        block.affine(work, 0, columns[0][i], normals[0]);
        for (let k = 1; k < columns.length; k++) block.addScaled(work, columns[k][i], normals[k]);
        block.exp(work, -variances[i] / 2, 1, work);
        block.multiply(state[first + i], state[first + i], work);
      }
    },
    valuer(_date: number, cashflows: readonly Cashflow[]): PathValuer<BondPaths> {
      const bonds = cashflows.map(({ time }) => times.indexOf(time));
      return (block, { state }, out) => {
        block.fill(out, 0);
        for (let i = 0; i < bonds.length; i++) block.addScaled(out, cashflows[i].amount, state[bonds[i]]);
      };
    },
  };
}

/** A Bermudan option under any Gaussian model, by least-squares Monte Carlo with exact steps, between two bounds. */
export function gaussianBermudanMonteCarlo(
  model: GaussianModel,
  option: BermudanOption | ExerciseSchedule,
  settings: LeastSquaresSettings = {},
): Valuation {
  const exercises = exercisesOf(option);
  return leastSquaresBermudan(model, bondDynamics(model, exercises), exercises, settings);
}
