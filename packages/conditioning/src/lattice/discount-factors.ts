// The lattice run forward, which gives the discount factors of many dates in one pass.
import { normalPdf } from "@x/special-fns";
import { type LognormalProcess, medianLevel, stateVariance } from "../process/lognormal-process.js";
import { GRID_REACH, layoutOf, runsOf, WIDEST_SPACING } from "./layout.js";
import { chargeWork, type Refinement, refineLatticeValues } from "./refinement.js";
import { type Accrual, halfSteps, type Run } from "./roll-back.js";
import { scratch } from "./scratch.js";
import { gatherEnds, spreadFromNodes, spreadFromStates, transition } from "./transition.js";

/** Today's prices of 1 paid in each state, on one date. */
interface StatePrices {
  readonly states: Float64Array;
  readonly masses: Float64Array;
}

/** Below this a discount factor is found to an absolute accuracy, not a relative one. */
const SMALL_FACTOR: number = 1e-11;

function nodes(half: number, spacing: number): Float64Array {
  const states = scratch(2 * half + 1);
  for (let k = -half; k <= half; k++) states[half + k] = k * spacing;
  return states;
}

function pricesToday(process: LognormalProcess, refinement: Refinement): StatePrices {
  if (process.start === "known") return { states: scratch(1), masses: scratch(1).fill(1) };
  const deviation = Math.sqrt(stateVariance(process, 0));
  const spacing = Math.min(deviation / 2, WIDEST_SPACING / process.volatility);
  const half = Math.ceil((GRID_REACH * deviation) / spacing);
  chargeWork(refinement, 1, 2 * half + 1);
  const states = nodes(half, spacing);
  return { states, masses: states.map((state) => (normalPdf(state / deviation) * spacing) / deviation) };
}

/** Carries state prices over a run, and appends the discount factor of each of its dates. */
function carry(
  accrual: Accrual,
  refinement: Refinement,
  run: Run,
  before: StatePrices,
  factors: number[],
): StatePrices {
  const { process } = accrual;
  const { stepsPerPeriod, step, spacing, half } = layoutOf(accrual, refinement, run, true);
  const move = transition(process.meanReversion, step, spacing, half);
  const discountNodes = halfSteps(accrual, move, step / 2);
  const { reach } = move;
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
      factors.push(factor);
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
  const accrual: Accrual = { process, constantRate: 0, flow: 0 };
  const dates = times.map((time) => ({ time, amount: 0 }));
  const { runs } = runsOf(0, times.at(-1) ?? 0, dates);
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
