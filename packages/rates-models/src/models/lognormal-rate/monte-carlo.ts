import { type ProcessPath, processPaths, stateVariance } from "@x/conditioning";
import { peakVariance } from "@x/conditioning/internal";
import { type MonteCarloSettings, PATHS_PER_BLOCK, type PathBlock, type Row, simulate } from "@x/montecarlo";
import {
  type BermudanOption,
  type ExerciseSchedule,
  exercisesOf,
  paymentTimes,
  rightsOn,
} from "../../claims/bermudan-option.js";
import {
  type CashflowOption,
  type Discounting,
  presentValue,
  signOf,
  type WeightedOption,
} from "../../claims/cashflow-option.js";
import { type Valuation, valuationOf } from "../../claims/valuation.js";
import { latticeInduction } from "./bermudan.js";
import { UNMATCHED } from "./forward-matching.js";
import { exerciseValueOf, stripDates } from "./lattice-options.js";
import type { LognormalRate } from "./model.js";
import { tabulated } from "./state-table.js";

/** The rows of one block: the payoff, a control whose mean is known, and each path's discount factor and state. */
interface Rows {
  readonly payoff: Row;
  readonly control: Row;
  readonly discount: Row;
  readonly state: Row;
}

/** The trapezoid rule in n steps loses 1/4n² of the variance that a period adds to its own compounded rate. */
const STEPS_A_COMPOUNDING: number = 16;

/** Makes, for one block, what happens on each date. */
type Events = (block: PathBlock) => (date: number, rows: Rows) => void;

function simulateDates(
  { process }: LognormalRate,
  dates: readonly number[],
  events: Events,
  { controlMean, scale }: { readonly controlMean: number; readonly scale: number },
  settings: MonteCarloSettings,
  fewestSteps: number = 1,
): Valuation {
  const paths = processPaths(process, dates, settings.steps, settings.steps === undefined ? fewestSteps : 1);
  const sample = (block: PathBlock): Row[] => {
    const [payoff, control, discount] = [block.row(), block.row(), block.row()];
    const act = events(block);
    const { area } = paths.walk(block, (date: number, { state, integral }: ProcessPath<Row>): void => {
      block.exp(discount, 0, -1, integral);
      act(date, { payoff, control, discount, state });
    });
    return [payoff, control, area];
  };
  // Without volatility the control is a constant, and rounding would be all that is fitted.
  const moves = process.volatility > 1e-6 && peakVariance(process, dates[dates.length - 1]) > 0;
  const controlMeans = moves ? [controlMean, 0] : [];
  const valuation = valuationOf(simulate({ drivers: [paths.draws], controlMeans, scale, sample }, settings));
  return { ...valuation, details: { ...valuation.details, steps: paths.steps.length } };
}

/** About how far the cash flows' value moves by `time`: the interest that they forgo, times the rate's log deviation. */
function typicalMove(
  { process }: LognormalRate,
  curve: Discounting,
  { expiry, cashflows }: Pick<CashflowOption, "expiry" | "cashflows">,
  time: number,
): number {
  const interest = cashflows.reduce(
    (sum, flow) => sum + Math.abs(flow.amount) * (curve.discount(expiry) - curve.discount(flow.time)),
    0,
  );
  return Math.abs(interest) * Math.min(1, process.volatility * Math.sqrt(stateVariance(process, time)));
}

/** The model's discount factors at some `dates`, from one pass. */
function curveOn(model: LognormalRate, dates: readonly number[]): Discounting {
  const rising = dates.toSorted((x, y) => x - y);
  const factors = model.discounts(rising);
  const byTime = new Map(rising.map((time, i) => [time, factors[i]]));
  return { discount: (time: number): number => byTime.get(time) as number };
}

/**
 * With controls on, each option is simulated on the side that is out of the money, and parity gives the `known` rest.
 * `forward` is today's value of the cash flows less the strikes: of the swap, for a cap.
 */
function outOfTheMoney(
  model: LognormalRate,
  strip: readonly WeightedOption[],
  settings: MonteCarloSettings,
): { signs: number[]; known: number; forward: number; scale: number } {
  const curve = curveOn(model, stripDates(strip));
  let [known, forward, scale] = [0, 0, 0];
  const signs = strip.map(({ weight, option }) => {
    const parity = presentValue(curve, option.cashflows) - option.strike * curve.discount(option.expiry);
    const flipped = settings.controlVariates !== false && signOf(option) * parity > 0;
    forward += weight * parity;
    scale += Math.abs(weight) * typicalMove(model, curve, option, option.cashflows[0].time);
    if (flipped) known += weight * Math.abs(parity);
    return flipped ? -signOf(option) : signOf(option);
  });
  return { signs, known, forward, scale };
}

/** Monte Carlo for a list of European options. Paths stop at each expiry and read the cash flows' value from the lattice. */
export function lognormalMonteCarlo(
  model: LognormalRate,
  strip: readonly WeightedOption[],
  settings: MonteCarloSettings = {},
): Valuation {
  const sorted = strip.toSorted((x, y) => x.option.expiry - y.option.expiry);
  const dates = sorted.map(({ option }) => option.expiry);
  const { signs, known, forward, scale } = outOfTheMoney(model, sorted, settings);
  const exercises = tabulated(model.process, dates, stripDates(strip), (grid) =>
    sorted.map(({ option }) => exerciseValueOf(grid, option)),
  );
  const events: Events = (block) => {
    const exercise = block.row();
    return (date, { payoff, control, discount, state }) => {
      const [values, states, exerciseAt] = [block.values(exercise), block.values(state), exercises[date]];
      for (let i = 0; i < PATHS_PER_BLOCK; i++) values[i] = exerciseAt(states[i]);
      block.addProduct(control, sorted[date].weight, exercise, discount);
      block.positivePart(exercise, 0, signs[date], exercise);
      block.addProduct(payoff, sorted[date].weight, exercise, discount);
    };
  };
  const valuation = simulateDates(model, dates, events, { controlMean: forward, scale }, settings);
  return { ...valuation, price: known + valuation.price };
}

/** Monte Carlo for options on the compounded overnight rate. It uses no lattice but for its control. */
export function lognormalOvernightMonteCarlo(
  model: LognormalRate,
  strip: readonly WeightedOption[],
  settings: MonteCarloSettings = {},
): Valuation {
  const dates = strip
    .flatMap(({ option }, index) => [
      { time: option.expiry, index, opens: true },
      { time: option.cashflows[0].time, index, opens: false },
    ])
    .sort((x, y) => x.time - y.time);
  const { signs, known, forward, scale } = outOfTheMoney(model, strip, settings);
  const events: Events = (block) => {
    const exercises = strip.map(() => block.row());
    return (date, { payoff, control, discount }) => {
      const { index, opens } = dates[date];
      const [{ weight, option }, exercise] = [strip[index], exercises[index]];
      block.addScaled(exercise, opens ? -option.strike : option.cashflows[0].amount, discount);
      if (opens) return;
      block.addScaled(control, weight, exercise);
      block.positivePart(exercise, 0, signs[index], exercise);
      block.addScaled(payoff, weight, exercise);
    };
  };
  const times = dates.map(({ time }) => time);
  const valuation = simulateDates(model, times, events, { controlMean: forward, scale }, settings, STEPS_A_COMPOUNDING);
  return { ...valuation, price: known + valuation.price };
}

/** Monte Carlo for a Bermudan option, which each path exercises where the lattice says that it should. */
export function lognormalBermudanMonteCarlo(
  model: LognormalRate,
  option: BermudanOption | ExerciseSchedule,
  settings: MonteCarloSettings = {},
): Valuation {
  const exercises = exercisesOf(option);
  const dates = exercises.map(({ time }) => time);
  const rights = exercises.flatMap((exercise, date) => rightsOn(exercise).map(() => date));
  const tables = tabulated(
    model.process,
    rights.flatMap((date) => [dates[date], dates[date]]),
    paymentTimes(exercises),
    (grid) =>
      latticeInduction(model.process, grid, exercises, UNMATCHED)
        .decisions.flat()
        .flatMap(({ payoff, gain }) => [payoff, gain]),
  );
  const events: Events = (block) => {
    const alive = block.values(block.row(1));
    return (date, rows) => {
      const [payoffs, discounts, states] = [rows.payoff, rows.discount, rows.state].map(block.values);
      if (date === dates.length - 1) block.affine(rows.control, 0, 1, rows.discount);
      for (let k = rights.indexOf(date); rights[k] === date; k++) {
        const [payoff, gain] = [tables[2 * k], tables[2 * k + 1]];
        for (let i = 0; i < PATHS_PER_BLOCK; i++)
          if (alive[i] === 1 && gain(states[i]) > 0) {
            payoffs[i] = discounts[i] * payoff(states[i]);
            alive[i] = 0;
          }
      }
    };
  };
  const last = dates[dates.length - 1];
  const curve = curveOn(model, paymentTimes(exercises));
  const scale = typicalMove(model, curve, { expiry: dates[0], cashflows: exercises[0].cashflows }, last);
  return simulateDates(model, dates, events, { controlMean: curve.discount(last), scale }, settings);
}
