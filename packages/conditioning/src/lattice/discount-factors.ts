// The lattice run forward, which gives the discount factors of many dates in one pass.
import { normalPdf } from "@x/special-fns";
import { type LognormalProcess, medianLevel } from "../process/lognormal-process.js";
import { stateVariance } from "../process/noise.js";
import { type Accrual, GRID_REACH, gridOf, type Run, runsOf, stepsPerPeriodOf, WIDEST_SPACING } from "./layout.js";
import { chargeWork, type Refinement, refineLatticeValues } from "./refinement.js";
import { halfSteps } from "./roll-back.js";
import { scratch } from "./scratch.js";
import { gatherEnds, spreadFromNodes, spreadFromStates, transition } from "./transition.js";

/** Today's prices of 1 paid in each state, on one date. */
export interface StatePrices {
  readonly states: Float64Array;
  readonly masses: Float64Array;
}

/** Below this a discount factor is found to an absolute accuracy, not a relative one. */
const SMALL_FACTOR: number = 1e-11;

export function nodes(half: number, spacing: number): Float64Array {
  const states = scratch(2 * half + 1);
  for (let k = -half; k <= half; k++) states[half + k] = k * spacing;
  return states;
}

export function pricesToday(process: LognormalProcess, refinement: Refinement): StatePrices {
  const deviation = Math.sqrt(stateVariance(process, 0));
  if (deviation === 0) return { states: scratch(1), masses: scratch(1).fill(1) };
  const spacing = Math.min(deviation / 2, WIDEST_SPACING / process.volatility);
  const half = Math.ceil((GRID_REACH * deviation) / spacing);
  chargeWork(refinement, 1, 2 * half + 1);
  const states = nodes(half, spacing);
  return { states, masses: states.map((state) => (normalPdf(state / deviation) * spacing) / deviation) };
}

/** Carries state prices over a run, and appends the discount factor of each of its dates that has an amount. */
function carry(
  accrual: Accrual,
  refinement: Refinement,
  run: Run,
  before: StatePrices,
  factors: number[],
): StatePrices {
  const { process } = accrual;
  const stepsPerPeriod = stepsPerPeriodOf(accrual, refinement, run);
  const step = (run.to - run.from) / (stepsPerPeriod * run.amounts.length);
  const move = transition(gridOf(process, refinement, run, stepsPerPeriod, Number.POSITIVE_INFINITY));
  const discountNodes = halfSteps(accrual, move, step / 2);
  const { spacing, half, reach } = move;
  let masses = scratch(2 * (half + reach) + 1);
  let spare = scratch(masses.length);
  const exposure = (medianLevel(process, run.from) * step) / 2;
  for (let i = 0; i < before.states.length; i++)
    before.masses[i] *= Math.exp(-exposure * Math.exp(process.volatility * before.states[i]));
  spreadFromStates(move, before.states, before.masses, masses);
  for (let k = 1; ; k++) {
    const time = run.from + k * step;
    const onDate = k % stepsPerPeriod === 0;
    gatherEnds(move, masses);
    discountNodes(time, masses, 0, !onDate);
    if (onDate) {
      let factor = 0;
      for (let i = reach; i <= reach + 2 * half; i++) factor += masses[i];
      if (run.amounts[k / stepsPerPeriod - 1] !== 0) factors.push(factor);
      if (k === stepsPerPeriod * run.amounts.length) break;
      discountNodes(time, masses, 0, false);
    }
    spreadFromNodes(move, masses, spare);
    const done = spare;
    spare = masses;
    masses = done;
  }
  return { states: nodes(half, spacing), masses: masses.subarray(reach, reach + 2 * half + 1) };
}

/**
 * E exp(−∫ process) up to each of the `times`, which must not fall: discount factors for a short rate, and survival
 * probabilities for a hazard rate. `tolerance` and `error` are relative, for factors above 1e-11.
 * @example lognormalDiscounts(lognormalProcess(0.04, { volatility: 0.25 }), [1, 2, 5]).values
 */
export function lognormalDiscounts(
  process: LognormalProcess,
  times: readonly number[],
  tolerance: number = 1e-9,
): { readonly values: number[]; readonly error: number } {
  const { curve } = process;
  if (curve) return { values: times.map((time) => curve.discount(time)), error: 0 };
  const accrual: Accrual = { process, constantRate: 0, flow: 0 };
  const dates = times.map((time) => ({ time, amount: 1 }));
  const { runs } = runsOf(0, times.at(-1) ?? 0, dates, process.breaks);
  const factorsAt = (refinement: Refinement): number[] => {
    const factors = [1];
    runs.reduce((before, run) => carry(accrual, refinement, run, before, factors), pricesToday(process, refinement));
    return factors;
  };
  const { values, error } = refineLatticeValues(tolerance, factorsAt, (factor) => Math.max(factor, SMALL_FACTOR));
  let index = 0;
  const factorAt = (time: number, i: number): number => {
    if (time > (i === 0 ? 0 : times[i - 1])) index++;
    return Math.min(1, Math.max(0, values[index]));
  };
  return { values: times.map(factorAt), error };
}
